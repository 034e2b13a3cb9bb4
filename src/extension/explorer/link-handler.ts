import * as vscode from 'vscode';
import { openInExplorer } from './custom-editor';
import { readLink } from './entry-links';
import { reporting } from '../notifications';

export function registerLinks(): vscode.Disposable {
  return vscode.window.registerUriHandler({
    handleUri: (link) =>
      reporting(async () => {
        const { trace, address } = readLink(link);
        await openInExplorer(trace, {
          column: vscode.ViewColumn.Active,
          order: { do: 'reveal', address },
        });
      }),
  });
}
