import path from 'node:path';
import { root, tool } from './commands.mjs';

export const vsixPath = path.join(root, 'typetrace.vsix');

/** Packages what has been built. */
export function packageExtension() {
  const flags = ['--no-dependencies', '--allow-missing-repository', '--no-rewrite-relative-links'];
  tool('@vscode/vsce/vsce', ['package', ...flags, '--out', vsixPath], { stdio: 'pipe' });
  return vsixPath;
}
