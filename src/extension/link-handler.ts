import * as vscode from 'vscode';
import { messageOf } from '../model/input-error';
import { openInExplorer } from './explorer';
import { pendingLinks, readLink } from './links';
import { showError } from './messages';

export function registerLinks(): vscode.Disposable {
  return vscode.window.registerUriHandler({
    async handleUri(link) {
      try {
        const { trace, address } = readLink(link);
        pendingLinks.set(trace.fsPath, address);
        await openInExplorer(trace, vscode.ViewColumn.Active);
      } catch (error) {
        showError(messageOf(error));
      }
    },
  });
}
