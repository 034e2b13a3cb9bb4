// Which documents the extension works on. A "script" is a TypeScript or JavaScript file, and a
// "source" is a script or an OCaml file. Both must be files on disk.
import type * as vscode from 'vscode';
import { hasOcamlMarker, isOcamlPath } from '../annotate/ocaml/marker';
import { isSourcePath, mayHaveTraceCode } from '../recording/transform/source-kind';

export const SCRIPT_SELECTOR = [
  { scheme: 'file', pattern: '**/*.{ts,tsx,mts,cts,js,jsx,mjs,cjs}' },
];

/** Selects by file name, since VS Code has no language id for OCaml unless an extension adds it. */
export const SOURCE_SELECTOR = [...SCRIPT_SELECTOR, { scheme: 'file', pattern: '**/*.ml' }];

export function isScript({ scheme, fsPath }: vscode.Uri): boolean {
  return scheme === 'file' && isSourcePath(fsPath);
}

export function isOcaml({ scheme, fsPath }: vscode.Uri): boolean {
  return scheme === 'file' && isOcamlPath(fsPath);
}

export function isSource(uri: vscode.Uri): boolean {
  return isScript(uri) || isOcaml(uri);
}

/** Whether the text seems to have a marker or a log. It is not parsed, so this is cheap to ask. */
export function isMarked(document: vscode.TextDocument): boolean {
  if (isOcaml(document.uri)) return hasOcamlMarker(document.getText());
  return isScript(document.uri) && mayHaveTraceCode(document.getText());
}
