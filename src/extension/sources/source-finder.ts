// Finds the file that a path in a trace stands for. The trace may be from another folder or
// machine, so this goes by the workspace, the setting `pathMappings` and the user's answers.
import { realpath } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import * as vscode from 'vscode';
import { isInside } from '../../common/files/folders';
import { findSource, type FoundSources } from '../../common/files/source-files';
import { InputError } from '../../common/model/input-error';
import type { Remote } from '../../common/model/protocol';
import type { SourceLookups } from '../../reading/server/source-lookups';
import { workspaceFolders } from '../workspace';

const MAX_FILES_WITH_SAME_NAME = 200;
const GLOB_SYNTAX = /[*?[\]{},!\\]/g;

/** The trace or log file that a recorded path was read from. */
export interface PathOrigin {
  tracePath: string;
  /** Missing for a link in a log file or a terminal, which has no open trace behind it. */
  server?: Remote<SourceLookups>;
}

/** Remembers the user's answers for as long as the window is open. */
export class SourceFinder {
  /** The file that the user picked when several fitted. See `choiceKey`. */
  private readonly pickedFiles = new Map<string, string>();
  /** The folders outside the workspace from which the user has agreed to open a file. */
  private readonly allowedFolders = new Set<string>();

  /** Whether the recorded path certainly stands for `file`. This never asks the user. */
  async resolvesTo(recordedPath: string, origin: PathOrigin, file: vscode.Uri): Promise<boolean> {
    // The path may be from another system, so either separator counts.
    const recordedName = recordedPath.split(/[\\/]/).at(-1);
    if (recordedName !== basename(file.fsPath)) return false;
    const { files, isCertain } = await this.candidatesFor(recordedPath, origin);
    return isCertain && vscode.Uri.file(files[0]!).fsPath === file.fsPath;
  }

  /**
   * Returns the file to open for a recorded path, or nothing if the user declines. The user is
   * asked to pick if the match is uncertain, and to confirm if the file is outside the workspace.
   */
  async resolve(recordedPath: string, origin: PathOrigin): Promise<string | undefined> {
    const { files, isCertain } = await this.candidatesFor(recordedPath, origin);
    if (files.length === 0) {
      throw new InputError(
        `The source file ${recordedPath} is missing: it is not in the workspace, nor in a folder above ` +
          'the trace. The setting "typetrace.pathMappings" can say where it is.',
      );
    }
    const file = isCertain ? files[0] : await pickFile(recordedPath, files);
    if (!file) return undefined;
    if (!isCertain) this.pickedFiles.set(choiceKey(recordedPath, origin), file);
    return (await this.mayOpen(file)) ? file : undefined;
  }

  private async candidatesFor(recordedPath: string, origin: PathOrigin): Promise<FoundSources> {
    const { tracePath, server } = origin;
    const settings = vscode.workspace.getConfiguration('typetrace', vscode.Uri.file(tracePath));
    const recorded = await server?.recorded(recordedPath);
    const found = await findSource(recordedPath, {
      ...recorded,
      tracePath,
      workspaceFolders: workspaceFolders(),
      mappings: settings.get('pathMappings') ?? {},
      filesNamed,
    });
    const picked = this.pickedFiles.get(choiceKey(recordedPath, origin));
    return picked && found.files.includes(picked) ? { files: [picked], isCertain: true } : found;
  }

  /** A trace can name any path, and a symbolic link in the workspace can lead out of it. */
  private async mayOpen(file: string): Promise<boolean> {
    const path = await resolveLinks(file);
    const folders = await Promise.all(workspaceFolders().map(resolveLinks));
    const isInWorkspace = folders.some((folder) => isInside(folder, path));
    if (isInWorkspace || this.allowedFolders.has(dirname(path))) return true;

    const confirmation = await vscode.window.showWarningMessage(
      'This entry points to a file outside the workspace. Open it?',
      { modal: true, detail: path },
      'Open',
    );
    if (!confirmation) return false;
    this.allowedFolders.add(dirname(path));
    return true;
  }
}

/** The key has the trace's folder and not its name, so that one answer serves later runs too. */
function choiceKey(recordedPath: string, { tracePath }: PathOrigin): string {
  return `${dirname(tracePath)}\0${recordedPath}`;
}

async function pickFile(recordedPath: string, files: string[]): Promise<string | undefined> {
  const items = files.map((file) => ({
    label: basename(file),
    description: vscode.workspace.asRelativePath(file),
    file,
  }));
  const picked = await vscode.window.showQuickPick(items, {
    title: `Which file is ${recordedPath}?`,
    matchOnDescription: true,
    ignoreFocusOut: true,
  });
  return picked?.file;
}

/** The workspace's files with this base name. */
async function filesNamed(name: string): Promise<string[]> {
  // A character that means something in a glob is matched by `?`, and the exact name checked after.
  const matches = await vscode.workspace.findFiles(
    `**/${name.replace(GLOB_SYNTAX, '?')}`,
    '**/{node_modules,_build,_opam}/**',
    MAX_FILES_WITH_SAME_NAME,
  );
  return matches.map(({ fsPath }) => fsPath).filter((file) => basename(file) === name);
}

function resolveLinks(path: string): Promise<string> {
  return realpath(path).catch(() => path);
}
