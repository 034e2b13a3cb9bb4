import { randomBytes } from 'node:crypto';
import * as vscode from 'vscode';
import { DIST_FOLDER } from '../../common/bundles/dist';
import type { DistFile } from '../../common/bundles/manifest';

/** Loads the explorer's page into `webview`. Nothing from a trace is ever part of this HTML. */
export function loadExplorerPage(webview: vscode.Webview): void {
  const dist = vscode.Uri.file(DIST_FOLDER);
  const urlOf = (name: DistFile): string =>
    webview.asWebviewUri(vscode.Uri.joinPath(dist, name)).toString();
  const nonce = randomBytes(16).toString('hex');
  const { cspSource } = webview;
  const policy = [
    "default-src 'none'",
    `style-src ${cspSource}`,
    `font-src ${cspSource}`,
    `script-src 'nonce-${nonce}'`,
  ].join('; ');
  webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [dist] };
  webview.html = `<!DOCTYPE html>
    <html lang="en">
      <head>
        <meta charset="utf-8">
        <meta http-equiv="Content-Security-Policy" content="${policy}">
        <link rel="stylesheet" href="${urlOf('webview.css')}">
        <title>Trace</title>
      </head>
      <body><script nonce="${nonce}" src="${urlOf('webview.js')}"></script></body>
    </html>`;
}
