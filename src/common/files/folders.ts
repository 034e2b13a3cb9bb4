import { statSync } from 'node:fs';
import { dirname, isAbsolute, relative, sep } from 'node:path';

/** `folder`, then each folder above it. */
export function* foldersUpFrom(folder: string): Generator<string> {
  for (let at = folder; ; at = dirname(at)) {
    yield at;
    if (at === dirname(at)) return;
  }
}

export function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    return false;
  }
}

export function withForwardSlashes(path: string): string {
  return path.split(sep).join('/');
}

/** VS Code writes `c:\`, where Windows and most tools write `C:\`. To Node those are two modules. */
export function withUpperCaseDrive(path: string): string {
  return sep === '/' ? path : path.replace(/^[a-z]:(?=[\\/])/, (drive) => drive.toUpperCase());
}

/** The path from `folder` to `path`, with forward slashes on every system. */
export function portableRelative(folder: string, path: string): string {
  return withForwardSlashes(relative(folder, path));
}

export function isInside(folder: string, path: string): boolean {
  const steps = portableRelative(folder, path);
  return steps.split('/')[0] !== '..' && !isAbsolute(steps);
}
