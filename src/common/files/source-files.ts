// Finds the source file that a recorded path means on this machine. The trace may have been
// recorded in another folder, in a container or on another system, so the path cannot simply be
// opened.
import { dirname, isAbsolute, join, posix, resolve } from 'node:path';
import { foldersUpFrom, isFile, isInside, withForwardSlashes } from './folders';
import { readTextFile } from './text-file';

export interface SourceSearch {
  tracePath: string;
  /** The folder that the program ran in, if the trace says. */
  recordedRoot?: string;
  /** The file's text when it was traced, if the trace has it. */
  recordedText?: string;
  workspaceFolders: string[];
  /**
   * From a prefix of recorded paths to a folder, which is absolute or relative to the workspace.
   */
  mappings: Record<string, string>;
  /** Lists the workspace's files that have this base name. */
  filesNamed(name: string): Promise<string[]>;
}

export interface FoundSources {
  files: string[];
  /** There is exactly one file, and it matches by more than its base name. */
  isCertain: boolean;
}

const WINDOWS_PATH = /^[a-z]:[\\/]|^\\\\/i;
/** We never look at such a path, since even checking that it exists would connect to the share. */
const NETWORK_PATH = /^[\\/]{2}/;
/** Such as `_build/default/`, where dune builds and runs among copies of the sources. */
const DUNE_BUILD_FOLDER = /(^|[\\/])_build[\\/](\.sandbox[\\/][^\\/]+[\\/])?[^\\/]+[\\/]/;

/**
 * Tries these places in order:
 * - where the user's mappings lead;
 * - the recorded place, and the path from each folder above the trace, if that is in the workspace;
 * - the path from each workspace folder;
 * - the workspace's files whose paths end most like the recorded one;
 * - the places of the second step that are outside the workspace.
 */
export async function findSource(recorded: string, search: SourceSearch): Promise<FoundSources> {
  const { recordedRoot = '', workspaceFolders, tracePath } = search;
  const wasAbsolute = WINDOWS_PATH.test(recorded) || recorded.startsWith('/');
  const path = withPosixSlashes(recorded);
  const fullPath = wasAbsolute ? path : posix.join(withPosixSlashes(recordedRoot), path);

  const mapped = existingSources([...mappedPaths(fullPath, search), ...mappedPaths(path, search)]);
  if (mapped.length > 0) return preferUnchanged(mapped, search);

  const recordedStart = wasAbsolute ? recorded : recordedRoot;
  const isLocal = isAbsolute(recordedStart) && !NETWORK_PATH.test(recordedStart);
  const aboveTrace = wasAbsolute ? [] : [...foldersUpFrom(dirname(tracePath))];
  const nearby = existingSources([
    ...(isLocal ? [resolve(fullPath)] : []),
    ...aboveTrace.map((folder) => join(folder, path)),
  ]);
  // The project may have been copied along with its trace. The recorded place is then the wrong
  // copy.
  const inWorkspace = nearby.find((file) =>
    workspaceFolders.some((folder) => isInside(folder, file)),
  );
  if (inWorkspace) return { files: [inWorkspace], isCertain: true };

  const fromWorkspace = wasAbsolute
    ? []
    : existingSources(workspaceFolders.map((folder) => join(folder, path)));
  if (fromWorkspace.length > 0) return preferUnchanged(fromWorkspace, search);

  const bySuffix = await findBySuffix(outsideDuneBuild(fullPath), outsideDuneBuild(path), search);
  if (bySuffix.isCertain || nearby.length === 0) return bySuffix;
  return { files: nearby.slice(0, 1), isCertain: true };
}

/**
 * Unlike `withForwardSlashes`, this converts on every system, as the path may be from another one.
 */
function withPosixSlashes(path: string): string {
  return path.replaceAll('\\', '/');
}

function outsideDuneBuild(path: string): string {
  return path.replace(DUNE_BUILD_FOLDER, '$1');
}

/** The paths that are files, with dune's copy of a file replaced by the original if that exists. */
function existingSources(paths: string[]): string[] {
  return [...new Set(paths.flatMap((path) => [outsideDuneBuild(path), path].find(isFile) ?? []))];
}

/** Applies the mapping that has the longest matching prefix. */
function mappedPaths(path: string, { mappings, workspaceFolders }: SourceSearch): string[] {
  const foldCase = (text: string): string => (WINDOWS_PATH.test(path) ? text.toLowerCase() : text);
  const [best] = Object.entries(mappings)
    .map(([from, to]) => ({ from: withPosixSlashes(from).replace(/\/*$/, '/'), to: String(to) }))
    .filter(({ from }) => foldCase(path).startsWith(foldCase(from)))
    .sort((a, b) => b.from.length - a.from.length);
  if (!best) return [];
  const to = best.to.replace(/^\$\{workspaceFolder\}/, '.');
  const folders = isAbsolute(to) ? [to] : workspaceFolders.map((folder) => join(folder, to));
  return folders.map((folder) => join(folder, path.slice(best.from.length)));
}

/** The workspace's files that share the most trailing segments with `fullPath`. */
async function findBySuffix(
  fullPath: string,
  path: string,
  search: SourceSearch,
): Promise<FoundSources> {
  const segments = fullPath.split('/').reverse();
  const sharedSegments = (file: string): number => {
    const fileSegments = withForwardSlashes(file).split('/').reverse();
    const firstDifferent = segments.findIndex((segment, i) => segment !== fileSegments[i]);
    return firstDifferent < 0 ? segments.length : firstDifferent;
  };
  const sameName = (await search.filesNamed(segments[0]!)).filter(
    (file) => outsideDuneBuild(file) === file,
  );
  const unchanged = sameName.filter((file) => isUnchanged(file, search));
  const candidates = unchanged.length > 0 ? unchanged : sameName;
  const mostShared = Math.max(0, ...candidates.map(sharedSegments));
  const files = candidates.filter((file) => sharedSegments(file) === mostShared).sort();
  // The name alone is not enough. The text must match, or else the folder, if one was recorded.
  const hasEvidence = unchanged.length > 0 || mostShared >= Math.min(2, path.split('/').length);
  return { files, isCertain: files.length === 1 && hasEvidence };
}

/** Of several files, keeps those that still have the recorded text, if any do. */
function preferUnchanged(candidates: string[], search: SourceSearch): FoundSources {
  const unchanged =
    candidates.length > 1 ? candidates.filter((file) => isUnchanged(file, search)) : [];
  const files = unchanged.length > 0 ? unchanged : candidates;
  return { files, isCertain: files.length === 1 };
}

function isUnchanged(file: string, { recordedText }: SourceSearch): boolean {
  if (recordedText === undefined || !isFile(file)) return false;
  const normalize = (text: string): string => text.replace(/^\uFEFF|\r/g, '');
  return normalize(readTextFile(file)) === normalize(recordedText);
}
