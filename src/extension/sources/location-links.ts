// Turns a location as ppx_minidebug prints it, `"file.ml":12:4`, into a link in logs and terminals.
import { join } from 'node:path';
import * as vscode from 'vscode';
import type { Location } from '../../common/model/location';
import { QUOTED_LOCATION, quotedLocation } from '../../common/model/quoted-locations';
import { commandUri, registerCommand } from '../commands';
import { rangeBetween } from '../editor-ranges';
import { showingFailure } from '../notifications';
import { workspaceFolders } from '../workspace';
import { showSource } from './show-source';
import type { SourceFinder } from './source-finder';

const LOG_SELECTOR = [
  { language: 'log' },
  { language: 'plaintext' },
  { pattern: '**/*.{log,txt,out,expected}' },
];
const MAX_LINKS_PER_DOCUMENT = 20_000;
const TOOLTIP = 'Go to the source';

interface TerminalLocationLink extends vscode.TerminalLink {
  location: Location;
}

export function registerLocationLinks(sources: SourceFinder): vscode.Disposable {
  function openLocation(location: Location, logPath: string): Promise<void> {
    return showSource(sources, location, { tracePath: logPath }, { takeFocus: true });
  }

  return vscode.Disposable.from(
    registerCommand('openLocation', openLocation),
    vscode.languages.registerDocumentLinkProvider(LOG_SELECTOR, { provideDocumentLinks }),
    vscode.window.registerTerminalLinkProvider({
      provideTerminalLinks,
      handleTerminalLink: ({ location }: TerminalLocationLink) =>
        showingFailure(() => openLocation(location, terminalLogPath())),
    }),
  );
}

function provideDocumentLinks(document: vscode.TextDocument): vscode.DocumentLink[] {
  const links: vscode.DocumentLink[] = [];
  for (const match of document.getText().matchAll(QUOTED_LOCATION)) {
    const range = rangeBetween(document, match.index, match.index + match[0].length);
    const target = commandUri('openLocation', quotedLocation(match), document.uri.fsPath);
    links.push({ range, target: vscode.Uri.parse(target), tooltip: TOOLTIP });
    if (links.length === MAX_LINKS_PER_DOCUMENT) break;
  }
  return links;
}

function provideTerminalLinks({ line }: vscode.TerminalLinkContext): TerminalLocationLink[] {
  return Array.from(line.matchAll(QUOTED_LOCATION), (match) => ({
    startIndex: match.index,
    length: match[0].length,
    tooltip: TOOLTIP,
    location: quotedLocation(match),
  }));
}

/**
 * Sources are looked for from a log's folder, so a terminal counts as a log in the workspace
 * folder. With several folders it counts as in none of them, and the user is asked if several files
 * fit.
 */
function terminalLogPath(): string {
  const folders = workspaceFolders();
  return join(folders.length === 1 ? folders[0]! : '/', 'terminal');
}
