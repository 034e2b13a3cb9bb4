// vscode://typetrace.typetrace/entry?file=…&scope=…&at=…
import { isAbsolute, join } from 'node:path';
import * as vscode from 'vscode';
import { isFile, portableRelative } from '../../common/files/folders';
import type { Address } from '../../common/model/address';
import { InputError } from '../../common/model/input-error';
import { workspaceFolders } from '../workspace';

const EXTENSION_ID = 'typetrace.typetrace';

/** A file in the workspace is named from there, so that the link works in another checkout. */
export function linkTo(trace: vscode.Uri, { scope, positions }: Address): string {
  const folder = vscode.workspace.getWorkspaceFolder(trace)?.uri.fsPath;
  const file = folder ? portableRelative(folder, trace.fsPath) : trace.fsPath;
  const query = new URLSearchParams({ file, scope: String(scope), at: positions.join('.') });
  // VS Code decodes the query once before we get it.
  const escaped = query.toString().replaceAll('%2F', '/').replaceAll('%', '%25');
  return `${vscode.env.uriScheme}://${EXTENSION_ID}/entry?${escaped}`;
}

export function readLink({ query }: vscode.Uri): { trace: vscode.Uri; address: Address } {
  const { file = '', scope = '', at = '' } = Object.fromEntries(new URLSearchParams(query));
  // Looking at a network share's path would already connect to it.
  if (!/^\d+$/.test(scope) || !/^(\d+(\.\d+)*)?$/.test(at) || /^[\\/]{2}/.test(file)) {
    throw new InputError('This is not a link to an entry of a trace.');
  }
  const path = (isAbsolute(file) ? [file] : workspaceFolders().map((one) => join(one, file))).find(
    isFile,
  );
  if (!path) throw new InputError(`The link's trace, ${file}, is not in this workspace.`);
  const positions = at ? at.split('.').map(Number) : [];
  return { trace: vscode.Uri.file(path), address: { scope: Number(scope), positions } };
}
