// Links that open one entry of a trace from outside the editor. `scope` and `at` are its `Address`:
//   vscode://typetrace.typetrace/entry?file=.typetrace/main_1.db&scope=12&at=0.3
import { isAbsolute, join } from 'node:path';
import * as vscode from 'vscode';
import { isFile, portableRelative } from '../../common/files/folders';
import type { Address } from '../../common/model/address';
import { InputError } from '../../common/model/input-error';
import { showingFailure } from '../notifications';
import { workspaceFolders } from '../workspace';
import type { OpenExplorers } from './open-explorers';

const EXTENSION_ID = 'typetrace.typetrace';

const SCOPE_ID = /^\d+$/;
const POSITIONS = /^(\d+(\.\d+)*)?$/;
/** Such a path is refused, because merely checking that it exists would connect to the share. */
const NETWORK_PATH = /^[\\/]{2}/;

export function registerEntryLinks(explorers: OpenExplorers): vscode.Disposable {
  return vscode.window.registerUriHandler({
    handleUri: (link) =>
      showingFailure(async () => {
        const { trace, address } = parseLink(link);
        await explorers.open(trace, {
          column: vscode.ViewColumn.Active,
          action: { do: 'reveal', address },
        });
      }),
  });
}

/** A trace in the workspace gets a relative path, so that the link works in another checkout. */
export function linkToEntry(trace: vscode.Uri, { scope, positions }: Address): string {
  const folder = vscode.workspace.getWorkspaceFolder(trace)?.uri.fsPath;
  const file = folder ? portableRelative(folder, trace.fsPath) : trace.fsPath;
  const parameters = new URLSearchParams({ file, scope: String(scope), at: positions.join('.') });
  const readableQuery = parameters.toString().replaceAll('%2F', '/');
  // VS Code decodes the query once before `parseLink` decodes it again.
  const query = readableQuery.replaceAll('%', '%25');
  return `${vscode.env.uriScheme}://${EXTENSION_ID}/entry?${query}`;
}

function parseLink({ query }: vscode.Uri): { trace: vscode.Uri; address: Address } {
  const { file = '', scope = '', at = '' } = Object.fromEntries(new URLSearchParams(query));
  if (!SCOPE_ID.test(scope) || !POSITIONS.test(at) || NETWORK_PATH.test(file)) {
    throw new InputError('This is not a link to an entry of a trace.');
  }
  const candidates = isAbsolute(file)
    ? [file]
    : workspaceFolders().map((folder) => join(folder, file));
  const path = candidates.find(isFile);
  if (!path) throw new InputError(`The link's trace, ${file}, is not in this workspace.`);
  const positions = at ? at.split('.').map(Number) : [];
  return { trace: vscode.Uri.file(path), address: { scope: Number(scope), positions } };
}
