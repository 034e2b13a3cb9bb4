import * as vscode from 'vscode';
import { messageOf } from '../../model/input-error';
import { openInExplorer } from './editor';
import { readLink } from './links';
import { showError } from '../messages';

export function registerLinks(): vscode.Disposable {
  return vscode.window.registerUriHandler({
    async handleUri(link) {
      try {
        const { trace, address } = readLink(link);
        await openInExplorer(trace, {
          column: vscode.ViewColumn.Active,
          order: { do: 'reveal', address },
        });
      } catch (error) {
        showError(messageOf(error));
      }
    },
  });
}
