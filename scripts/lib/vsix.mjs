import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { root, tool } from './commands.mjs';
import { toExtensionPage } from './extension-page.mjs';

export const vsixPath = path.join(root, 'typetrace.vsix');

/** vsce takes the page only from a file inside the project. It is there just while vsce runs. */
const PAGE_DRAFT = 'dist/extension-page.md';

/**
 * Packages what has been built. `baseUrl` is an https address that serves this checkout's files.
 * With it, the extension's page is the whole README, and takes its pictures and links from there.
 */
export function packageExtension({ baseUrl } = {}) {
  if (baseUrl) {
    runVsce(['--baseContentUrl', baseUrl]);
    return vsixPath;
  }
  const read = (file) => readFileSync(path.join(root, file), 'utf8');
  const [walkthrough] = JSON.parse(read('package.json')).contributes.walkthroughs;
  writeFileSync(path.join(root, PAGE_DRAFT), toExtensionPage(read('README.md'), walkthrough.title));
  try {
    // vsce refuses a page in which a relative link or picture is left.
    runVsce(['--readme-path', PAGE_DRAFT]);
  } finally {
    rmSync(path.join(root, PAGE_DRAFT));
  }
  return vsixPath;
}

function runVsce(pageFlags) {
  const flags = ['--no-dependencies', '--allow-missing-repository', ...pageFlags];
  tool('@vscode/vsce/vsce', ['package', ...flags, '--out', vsixPath], { stdio: 'pipe' });
}
