// Makes `"file.ml":12:4` a link in log files and terminals.
import { join } from 'node:path';
import * as vscode from 'vscode';
import type { Location } from '../../common/model/location';
import { QUOTED_LOCATION, quotedLocation } from '../../common/model/quoted-locations';
import { workspaceFolders } from '../workspace';
import { command, commandUri, reporting } from '../notifications';
import { showSource } from './show-source';

const LOGS = [
  { language: 'log' },
  { language: 'plaintext' },
  { pattern: '**/*.{log,txt,out,expected}' },
];
const MAX_LINKS = 20_000;
const TOOLTIP = 'Go to the source';

function open(location: Location, tracePath: string): Promise<void> {
  return showSource(location, { tracePath }, { takeFocus: true });
}

function provideDocumentLinks(document: vscode.TextDocument): vscode.DocumentLink[] {
  const links: vscode.DocumentLink[] = [];
  for (const match of document.getText().matchAll(QUOTED_LOCATION)) {
    const range = new vscode.Range(
      document.positionAt(match.index),
      document.positionAt(match.index + match[0].length),
    );
    const target = vscode.Uri.parse(
      commandUri('openLocation', quotedLocation(match), document.uri.fsPath),
    );
    if (links.push({ range, target, tooltip: TOOLTIP }) === MAX_LINKS) break;
  }
  return links;
}

const terminalLinks: vscode.TerminalLinkProvider<vscode.TerminalLink & { location: Location }> = {
  provideTerminalLinks: ({ line }) =>
    Array.from(line.matchAll(QUOTED_LOCATION), (match) => ({
      startIndex: match.index,
      length: match[0].length,
      tooltip: TOOLTIP,
      location: quotedLocation(match),
    })),
  handleTerminalLink({ location }) {
    // With several folders, none is the terminal's own, and the user is asked if more than one fits.
    const [only, second] = workspaceFolders();
    return reporting(() => open(location, join(only && !second ? only : '/', 'terminal')));
  },
};

export function registerLocationLinks(): vscode.Disposable {
  return vscode.Disposable.from(
    command('openLocation', open),
    vscode.languages.registerDocumentLinkProvider(LOGS, { provideDocumentLinks }),
    vscode.window.registerTerminalLinkProvider(terminalLinks),
  );
}
