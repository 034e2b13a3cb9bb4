// Which file a recorded path leads to, by the workspace, the settings and what the user has said.
import { realpath } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import * as vscode from 'vscode';
import { isInside } from '../../common/files/folders';
import { findSource, type Found } from '../../common/files/source-files';
import { InputError } from '../../common/model/input-error';
import type { Remote } from '../../common/model/protocol';
import { workspaceFolders } from '../workspace';
import type { SourceLookups } from '../../reading/server/source-lookups';

/** Where a recorded path was read. */
export interface Origin {
  /** The trace or the log. */
  tracePath: string;
  lookups?: Remote<SourceLookups>;
}

const MAX_NAMESAKES = 200;

/** By the trace's folder and the recorded path, so that one answer serves later runs too. */
const chosen = new Map<string, string>();
const allowedFolders = new Set<string>();

const keyOf = (path: string, { tracePath }: Origin): string => `${dirname(tracePath)}\0${path}`;

async function filesNamed(name: string): Promise<string[]> {
  const glob = `**/${name.replace(/[*?[\]{},!\\]/g, '?')}`;
  const found = await vscode.workspace.findFiles(
    glob,
    '**/{node_modules,_build,_opam}/**',
    MAX_NAMESAKES,
  );
  return found.map(({ fsPath }) => fsPath).filter((file) => basename(file) === name);
}

async function candidatesFor(path: string, origin: Origin): Promise<Found> {
  const { tracePath, lookups } = origin;
  const settings = vscode.workspace.getConfiguration('typetrace', vscode.Uri.file(tracePath));
  const found = await findSource(path, {
    ...(await lookups?.recorded(path)),
    tracePath,
    workspaceFolders: workspaceFolders(),
    mappings: settings.get('pathMappings') ?? {},
    filesNamed,
  });
  const answer = chosen.get(keyOf(path, origin));
  return answer && found.files.includes(answer) ? { files: [answer], isCertain: true } : found;
}

/** Asks nothing. */
export async function leadsTo(path: string, origin: Origin, file: vscode.Uri): Promise<boolean> {
  if (path.split(/[\\/]/).at(-1) !== basename(file.fsPath)) return false;
  const { files, isCertain } = await candidatesFor(path, origin);
  return isCertain && vscode.Uri.file(files[0]!).fsPath === file.fsPath;
}

/** Asks which, if several files fit, and whether, if it is outside the workspace. */
export async function chooseFile(path: string, origin: Origin): Promise<string | undefined> {
  const { files, isCertain } = await candidatesFor(path, origin);
  if (files.length === 0) {
    throw new InputError(
      `The source file ${path} is missing: it is not in the workspace, nor in a folder above ` +
        'the trace. The setting "typetrace.pathMappings" can say where it is.',
    );
  }
  const items = files.map((file) => ({
    label: basename(file),
    description: vscode.workspace.asRelativePath(file),
    file,
  }));
  const options = {
    title: `Which file is ${path}?`,
    matchOnDescription: true,
    ignoreFocusOut: true,
  };
  const file = isCertain ? files[0] : (await vscode.window.showQuickPick(items, options))?.file;
  if (file && !isCertain) chosen.set(keyOf(path, origin), file);
  return file && (await mayOpen(file)) ? file : undefined;
}

/** A trace can name any path, and a symbolic link can lead anywhere. */
async function mayOpen(file: string): Promise<boolean> {
  const real = (path: string): Promise<string> => realpath(path).catch(() => path);
  const [path, ...folders] = await Promise.all([real(file), ...workspaceFolders().map(real)]);
  if (folders.some((folder) => isInside(folder, path)) || allowedFolders.has(dirname(path)))
    return true;
  const question = 'This entry points to a file outside the workspace. Open it?';
  const answer = await vscode.window.showWarningMessage(
    question,
    { modal: true, detail: path },
    'Open',
  );
  if (answer) allowedFolders.add(dirname(path));
  return answer !== undefined;
}
