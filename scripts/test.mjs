// `npm test` runs every step but `slow` and `real`; `npm test -- lint unit` only those named.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { root, run, tool } from './lib/commands.mjs';
import { runInHostSuite } from './lib/in-host.mjs';
import { ensureOcaml } from './lib/ocaml.mjs';
import { packageExtension } from './lib/vsix.mjs';
import { testUnderWine } from './lib/windows-tests.mjs';
import { canHaveWine } from './lib/wine.mjs';

const TEST_FLAGS = ['--test', '--test-reporter=spec', '--test-concurrency=2'];

/** The tests of other folders that also run under Wine. The rest would take too long there. */
const ALSO_UNDER_WINE = ['run-files', 'signals'].map((name) => `test/programs/${name}.test.ts`);

function testsIn(...folders) {
  return folders.flatMap((folder) =>
    readdirSync(path.join(root, folder))
      .filter((name) => name.endsWith('.test.ts'))
      .map((name) => path.join(folder, name)),
  );
}

function nodeTests(...folders) {
  run(process.execPath, ['--import', 'tsx', ...TEST_FLAGS, ...testsIn(...folders)]);
}

const STEPS = {
  lint() {
    tool('eslint/bin/eslint.js', ['--max-warnings=0', '.']);
    tool('prettier/bin/prettier.cjs', ['--check', '--log-level=warn', '.']);
  },
  types() {
    // The model and the runtime's core are checked a second time, without Node's types.
    const projects = ['.', 'src/common/model', 'src/recording/runtime', 'webview', 'examples'];
    for (const project of projects) tool('typescript/bin/tsc', ['-p', project]);
  },
  layers: () => tool('dependency-cruiser/bin/dependency-cruise.mjs', ['src', 'webview']),
  unit: () => nodeTests('test/unit', 'examples/tiny-net'),
  programs: () => nodeTests('test/programs'),
  windows: () =>
    process.platform === 'win32'
      ? nodeTests('test/windows')
      : testUnderWine([...testsIn('test/windows'), ...ALSO_UNDER_WINE], TEST_FLAGS),
  real: () => nodeTests('test/real-code'),
  host: runInHostSuite,
  ui() {
    packageExtension();
    tool('@playwright/test/cli.js', ['test', '--config', 'test/ui/playwright.config.mjs']);
  },
  toolchains: () => nodeTests('test/toolchains'),
  slow: () => nodeTests('test/slow'),
};

const hasWindows = process.platform === 'win32' || canHaveWine();
const leftOut = [...['slow', 'real'], ...(hasWindows ? [] : ['windows'])];
const usual = Object.keys(STEPS).filter((name) => !leftOut.includes(name));
const named = process.argv.slice(2);
const unknown = named.find((name) => !Object.hasOwn(STEPS, name));
if (unknown) throw new Error(`No step "${unknown}". The steps: ${Object.keys(STEPS).join(', ')}.`);

/**
 * Only in a run of all the steps. If it fails, the step that needs it tries again, and says why.
 */
function installInBackground(script) {
  if (named.length > 0) return undefined;
  return once(spawn(process.execPath, [script], { cwd: root, stdio: 'ignore' }), 'exit');
}

run(process.execPath, ['esbuild.mjs']);
if (!ensureOcaml()) console.error('Without ocamlc and dune, the tests that need them are skipped.');
if (!hasWindows) console.error('Without Wine, the step "windows" is left out.');
const editorInstalled = installInBackground('scripts/install-editor.mjs');
let toolchainsInstalled;
for (const name of named.length > 0 ? named : usual) {
  const start = performance.now();
  console.log(`\n== ${name}`);
  try {
    if (name === 'host') {
      await editorInstalled;
      toolchainsInstalled = installInBackground('scripts/install-toolchains.mjs');
    }
    if (name === 'toolchains') await toolchainsInstalled;
    await STEPS[name]();
  } catch (error) {
    console.error(`== ${name} failed: ${error.message}`);
    process.exit(1);
  }
  console.log(`== ${name} passed in ${Math.round((performance.now() - start) / 1000)} s`);
}
