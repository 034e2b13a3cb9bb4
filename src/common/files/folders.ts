import { readdirSync, statSync, type Dirent } from 'node:fs';
import { dirname, isAbsolute, relative, sep } from 'node:path';

/** Yields `folder`, and then each folder above it up to the root. */
export function* foldersUpFrom(folder: string): Generator<string> {
  for (let current = folder; ; current = dirname(current)) {
    yield current;
    if (current === dirname(current)) return;
  }
}

export function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    return false;
  }
}

/** What a folder holds, or nothing if the folder is missing or cannot be read. */
export function listFolder(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

export function withForwardSlashes(path: string): string {
  return path.split(sep).join('/');
}

/**
 * VS Code writes `c:\`, and most tools write `C:\`. Node would load a module once for each
 * spelling.
 */
export function withUpperCaseDrive(path: string): string {
  return sep === '/' ? path : path.replace(/^[a-z]:(?=[\\/])/, (drive) => drive.toUpperCase());
}

/** The path from `folder` to `path`, with forward slashes on every system. */
export function portableRelative(folder: string, path: string): string {
  return withForwardSlashes(relative(folder, path));
}

export function isInside(folder: string, path: string): boolean {
  const relativePath = portableRelative(folder, path);
  return relativePath.split('/')[0] !== '..' && !isAbsolute(relativePath);
}
