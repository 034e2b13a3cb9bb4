// Globs and filters are matched against paths with forward slashes. On Windows people type
// backslashes, and their shell completes them, so those are understood too.
import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { isFile, portableRelative, withUpperCaseDrive } from '../files/folders';
import { isRegExp } from './schema';
import type { Settings } from './settings';

const IS_WINDOWS = process.platform === 'win32';

/** `folder` is where the paths in `include` and `exclude` start from. */
export function withWindowsPaths(settings: Settings, folder: string): Settings {
  const filters = (patterns: string[]): string[] => patterns.map((one) => filterFor(one, folder));
  const { auto, include, exclude } = settings;
  return {
    ...settings,
    auto: auto.map(globFor),
    include: filters(include),
    exclude: filters(exclude),
  };
}

/** `src\*.js` becomes `src/*.js`. In `app/\[id\].js` the backslashes are escapes, and stay. */
export function globFor(glob: string): string {
  if (!IS_WINDOWS) return glob;
  const mayEscape = /\/|\\[\])}]/.test(glob);
  return withUpperCaseDrive(glob.replace(mayEscape ? /\\(?=[\p{L}\p{N}_])/gu : /\\/g, '/'));
}

/**
 * A filter is a regular expression, in which `src\shop.ts` has `\s` for a space. It keeps that
 * meaning. If it also spells a path that exists, perhaps with a name after it, it matches that too.
 */
export function filterFor(pattern: string, folder: string): string {
  // In `\.ts` and `src\.` the backslash is an escape, though Windows would find a folder.
  if (!IS_WINDOWS || !pattern.includes('\\') || /^\\|\\\.+$/.test(pattern)) return pattern;
  const path = resolve(folder, pattern);
  const exists = existsSync(path);
  if (!exists && !isFile(dirname(path))) return pattern;
  const escaped = portableRelative(folder, path).replace(/[$()*+.?[\]^{|}]/g, '\\$&');
  const asPath = `^${escaped}${exists && escaped ? '/' : ''}`;
  return isRegExp(pattern) ? `${pattern}|${asPath}` : asPath;
}
