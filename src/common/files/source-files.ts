// From a recorded path to the files on this machine that it may mean.
import { dirname, isAbsolute, join, posix, resolve } from 'node:path';
import { foldersUpFrom, isFile, isInside, withForwardSlashes } from './folders';
import { readTextFile } from './text-file';

export interface Whereabouts {
  tracePath: string;
  /** The folder that the program ran in, if the trace says. */
  recordedRoot?: string;
  /** The file's text when it was traced, if the trace has it. */
  recordedText?: string;
  workspaceFolders: string[];
  /** From the start of a recorded path to a folder, absolute or from a workspace folder. */
  mappings: Record<string, string>;
  /** The workspace's files that have this base name. */
  filesNamed(name: string): Promise<string[]>;
}

export interface Found {
  files: string[];
  /** There is one file, and more than its base name speaks for it. */
  isCertain: boolean;
}

const WINDOWS_PATH = /^[a-z]:[\\/]|^\\\\/i;
/** Looking at a network share's path would already connect to it. */
const NETWORK_PATH = /^[\\/]{2}/;

function portable(path: string): string {
  return path.replaceAll('\\', '/');
}

/** Dune builds and runs among copies of the sources. */
function outsideBuild(path: string): string {
  return path.replace(/(^|[\\/])_build[\\/](\.sandbox[\\/][^\\/]+[\\/])?[^\\/]+[\\/]/, '$1');
}

export async function findSource(recorded: string, where: Whereabouts): Promise<Found> {
  const { recordedRoot = '', workspaceFolders, tracePath } = where;
  const isRooted = WINDOWS_PATH.test(recorded) || recorded.startsWith('/');
  const path = portable(recorded);
  const whole = isRooted ? path : posix.join(portable(recordedRoot), path);
  const isOpen = (file: string): boolean => workspaceFolders.some((one) => isInside(one, file));
  const existing = (paths: string[]): string[] => [
    ...new Set(paths.flatMap((one) => [outsideBuild(one), one].find(isFile) ?? [])),
  ];

  const mapped = existing([whole, path].flatMap((one) => mappedPaths(one, where)));
  if (mapped.length > 0) return narrowed(mapped, where);

  // A trace may have been copied along with its project, so only the workspace is trusted at first.
  const named = isRooted ? recorded : recordedRoot;
  const isLocal = isAbsolute(named) && !NETWORK_PATH.test(named);
  const bases = isRooted ? [] : [...foldersUpFrom(dirname(tracePath))];
  const near = existing([
    ...(isLocal ? [resolve(whole)] : []),
    ...bases.map((base) => join(base, path)),
  ]);
  const own = near.find(isOpen);
  if (own) return { files: [own], isCertain: true };
  const atTop = isRooted ? [] : existing(workspaceFolders.map((folder) => join(folder, path)));
  if (atTop.length > 0) return narrowed(atTop, where);

  const alike = await withSameEnding(outsideBuild(whole), outsideBuild(path), where);
  if (alike.isCertain || near.length === 0) return alike;
  return { files: near.slice(0, 1), isCertain: true };
}

function mappedPaths(path: string, { mappings, workspaceFolders }: Whereabouts): string[] {
  const fold = (text: string): string => (WINDOWS_PATH.test(path) ? text.toLowerCase() : text);
  const [best] = Object.entries(mappings)
    .map(([from, to]) => ({ from: portable(from).replace(/\/*$/, '/'), to: String(to) }))
    .filter(({ from }) => fold(path).startsWith(fold(from)))
    .sort((a, b) => b.from.length - a.from.length);
  if (!best) return [];
  const to = best.to.replace(/^\$\{workspaceFolder\}/, '.');
  const folders = isAbsolute(to) ? [to] : workspaceFolders.map((folder) => join(folder, to));
  return folders.map((folder) => join(folder, path.slice(best.from.length)));
}

async function withSameEnding(whole: string, path: string, where: Whereabouts): Promise<Found> {
  const steps = whole.split('/').reverse();
  const sharedSteps = (file: string): number => {
    const own = withForwardSlashes(file).split('/').reverse();
    const differing = steps.findIndex((step, i) => step !== own[i]);
    return differing < 0 ? steps.length : differing;
  };
  const all = (await where.filesNamed(steps[0]!)).filter((file) => outsideBuild(file) === file);
  const same = all.filter((file) => isUnchanged(file, where));
  const pool = same.length > 0 ? same : all;
  const most = Math.max(0, ...pool.map(sharedSteps));
  const files = pool.filter((file) => sharedSteps(file) === most).sort();
  const hasGrounds = same.length > 0 || most >= Math.min(2, path.split('/').length);
  return { files, isCertain: files.length === 1 && hasGrounds };
}

function narrowed(files: string[], where: Whereabouts): Found {
  const same = files.length > 1 ? files.filter((file) => isUnchanged(file, where)) : [];
  const left = same.length > 0 ? same : files;
  return { files: left, isCertain: left.length === 1 };
}

function isUnchanged(file: string, { recordedText }: Whereabouts): boolean {
  const plain = (text: string): string => text.replace(/^\uFEFF|\r/g, '');
  return (
    recordedText !== undefined && isFile(file) && plain(readTextFile(file)) === plain(recordedText)
  );
}
