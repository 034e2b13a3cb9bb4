// Globs and filters are matched against paths with forward slashes. But on Windows people type
// backslashes, and so does their shell's completion. These functions make such patterns work too.
import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { isFile, portableRelative, withUpperCaseDrive } from '../files/folders';
import { isRegExp } from './schema';
import type { Settings } from './settings';

const IS_WINDOWS = process.platform === 'win32';

/** The paths in `include` and `exclude` are relative to `folder`. */
export function withWindowsPaths(settings: Settings, folder: string): Settings {
  const filters = (patterns: string[]): string[] =>
    patterns.map((pattern) => filterFor(pattern, folder));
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
  // In a glob that may have escapes, only a backslash before a letter, digit or `_` is a separator.
  const separator = mayEscape ? /\\(?=[\p{L}\p{N}_])/gu : /\\/g;
  return withUpperCaseDrive(glob.replace(separator, '/'));
}

/**
 * A filter is a regular expression, so the `\s` in `src\shop.ts` means a space, and it keeps that
 * meaning. But if the filter is also a path that exists, perhaps followed by a function's name as
 * in `src\shop.ts\add`, the result matches that path too.
 */
export function filterFor(pattern: string, folder: string): string {
  // In `\.ts` and `src\.` the backslash is an escape, though Windows would take each for a folder's
  // path.
  if (!IS_WINDOWS || !pattern.includes('\\') || /^\\|\\\.+$/.test(pattern)) return pattern;
  const path = resolve(folder, pattern);
  const exists = existsSync(path);
  if (!exists && !isFile(dirname(path))) return pattern;
  const escaped = portableRelative(folder, path).replace(/[$()*+.?[\]^{|}]/g, '\\$&');
  const asPath = `^${escaped}${exists && escaped ? '/' : ''}`;
  return isRegExp(pattern) ? `${pattern}|${asPath}` : asPath;
}
