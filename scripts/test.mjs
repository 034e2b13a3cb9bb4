// `npm test` runs every step but `slow` and `real`; `npm test -- lint unit` only those named.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { root, run, tool } from './lib/commands.mjs';
import { runInHostSuite } from './lib/in-host.mjs';
import { ensureOcaml } from './lib/ocaml.mjs';
import { packageExtension } from './lib/vsix.mjs';

function nodeTests(...folders) {
  const files = folders.flatMap((folder) =>
    readdirSync(path.join(root, folder))
      .filter((name) => name.endsWith('.test.ts'))
      .map((name) => path.join(folder, name)),
  );
  const flags = ['--import', 'tsx', '--test', '--test-reporter=spec', '--test-concurrency=2'];
  run(process.execPath, [...flags, ...files]);
}

function uiTests(flag) {
  packageExtension();
  tool('@playwright/test/cli.js', [
    'test',
    '--config',
    'test/ui/playwright.config.mjs',
    flag,
    '@slow',
  ]);
}

const STEPS = {
  lint() {
    tool('eslint/bin/eslint.js', ['--max-warnings=0', '.']);
    tool('prettier/bin/prettier.cjs', ['--check', '--log-level=warn', '.']);
  },
  types() {
    for (const project of ['.', 'src/model', 'webview', 'examples'])
      tool('typescript/bin/tsc', ['-p', project]);
  },
  layers: () => tool('dependency-cruiser/bin/dependency-cruise.mjs', ['src', 'webview']),
  unit: () => nodeTests('test/unit', 'examples/tiny-net'),
  programs: () => nodeTests('test/programs'),
  real: () => nodeTests('test/real-code'),
  host: runInHostSuite,
  ui: () => uiTests('--grep-invert'),
  slow() {
    nodeTests('test/slow');
    uiTests('--grep');
  },
};

const usual = Object.keys(STEPS).filter((name) => name !== 'slow' && name !== 'real');
const named = process.argv.slice(2);
const unknown = named.find((name) => !Object.hasOwn(STEPS, name));
if (unknown) throw new Error(`No step "${unknown}". The steps: ${Object.keys(STEPS).join(', ')}.`);

run(process.execPath, ['esbuild.mjs']);
if (!ensureOcaml()) console.error('Without ocamlc and dune, the tests that need them are skipped.');
// If this fails, the step that needs the editor tries again, and says why.
const installer =
  named.length === 0 &&
  spawn(process.execPath, ['scripts/install-editor.mjs'], { cwd: root, stdio: 'ignore' });
const editorInstalled = installer && once(installer, 'exit');
for (const name of named.length > 0 ? named : usual) {
  const start = performance.now();
  console.log(`\n== ${name}`);
  try {
    if (name === 'host') await editorInstalled;
    await STEPS[name]();
  } catch (error) {
    console.error(`== ${name} failed: ${error.message}`);
    process.exit(1);
  }
  console.log(`== ${name} passed in ${Math.round((performance.now() - start) / 1000)} s`);
}
