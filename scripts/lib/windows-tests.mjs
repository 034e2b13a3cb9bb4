// Runs test files, and so all that they start, on Windows' Node under Wine.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { root, toolsDir } from './commands.mjs';
import { WINDOWS_NODES, windowsNode, windowsNpm, windowsPackages } from './windows-tools.mjs';
import { ensureWine, runUnderWine, windowsPath } from './wine.mjs';

/**
 * This is two folders deep, like the tests and the scripts, so their paths to the root still work.
 */
const BUNDLES = path.join(root, 'test-results/wine');

/**
 * tsx needs esbuild's own executable, which does not run under Wine, so the tests are compiled
 * here.
 */
async function compile(files) {
  await build({
    absWorkingDir: root,
    entryPoints: files,
    outdir: BUNDLES,
    entryNames: '[name]',
    outExtension: { '.js': '.cjs' },
    bundle: true,
    packages: 'external',
    platform: 'node',
    define: { 'import.meta.url': 'bundleUrl' },
    banner: { js: "const bundleUrl = require('node:url').pathToFileURL(__filename).href;" },
  });
  return files.map((file) => windowsPath(path.join(BUNDLES, `${path.basename(file, '.ts')}.cjs`)));
}

/** `flags` are for Node's test runner. */
export async function testUnderWine(files, flags) {
  ensureWine();
  Object.values(WINDOWS_NODES).forEach(windowsNode);
  windowsPackages();
  const env = {
    TYPETRACE_TOOLS_DIR: windowsPath(toolsDir),
    WINEPATH: windowsPath(windowsNpm()),
    npm_config_update_notifier: 'false',
  };
  const log = path.join(BUNDLES, 'output.txt');
  const args = [...flags, ...(await compile(files))];
  const code = await runUnderWine(windowsNode(WINDOWS_NODES.usual), args, { env, log });
  console.log(readFileSync(log, 'utf8'));
  if (code !== 0) throw new Error(`The tests under Wine ended with exit code ${code}.`);
}
