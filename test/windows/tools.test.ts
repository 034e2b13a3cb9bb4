// Other people's tools, started as people start them on Windows.
import assert from 'node:assert/strict';
import path from 'node:path';
import { it } from 'node:test';
import { windowsPackages } from '../../scripts/lib/windows-tools.mjs';
import { Project, ROOT } from '../support/project';

const DOUBLED = 'double => 4\n  n = 2';
const FILES = {
  'package.json': { type: 'module' },
  'double.ts': '/** @trace */ export function double(n: number): number { return 2 * n; }',
  'main.ts': "import { double } from './double'; console.log(double(2));",
  'a.test.ts': `
    import { expect, it } from 'vitest';
    import { double } from './double';
    it('doubles', () => expect(double(2)).toBe(4));`,
};
const PLUGIN = `
  import { createRequire } from 'node:module';
  const { typetrace } = createRequire(${JSON.stringify(path.join(ROOT, 'package.json'))})('typetrace/vite');
  export default { plugins: [typetrace()] };`;

/** Wine cannot make links, so a project finds the packages in the folder above it. */
const withPackages = (files) =>
  new Project(files, process.execPath, path.dirname(windowsPackages()));
const tool = (file) => path.join(windowsPackages(), file);
const withLowerCaseDrive = (file) => file[0].toLowerCase() + file.slice(1);

it('a .cmd shim gets its arguments as they are, and its exit code is kept', async () => {
  const p = new Project({
    ...FILES,
    'tool.ts':
      "import './main'; console.log(JSON.stringify(process.argv.slice(2))); process.exitCode = 3;",
    'tool.cmd': '@node "%~dp0\\tool.ts" %*\r\n',
  });
  const { stdout, status } = p.typetrace(['run', '--', 'tool', 'a b', 'c']);
  assert.deepEqual([stdout, status], ['4\n["a b","c"]\n', 3]);
  assert.equal(await p.tree(), DOUBLED);
});

it('a command that does not exist is bad input', () => {
  const { status, stderr } = new Project().typetrace(['run', '--', 'no-such-command']);
  assert.deepEqual(
    [status, stderr],
    [2, 'typetrace: Cannot run no-such-command: no such command.\n'],
  );
});

const JEST_FILES = {
  'double.js': '/** @trace all */ exports.double = function double(n) { return 2 * n; };',
  'a.test.js': "it('doubles', () => expect(require('./double').double(2)).toBe(4));",
};

for (const [name, files, test] of [
  ['Jest', JEST_FILES, 'jest'],
  ['Vitest', FILES, 'vitest run'],
]) {
  it(`npm test with ${name} and no plugin records, when it is started in c:\\`, async () => {
    const p = withPackages({ ...files, 'package.json': { scripts: { test } } });
    const { stderr } = p.run(['--', 'npm', 'test'], { cwd: withLowerCaseDrive(p.dir) });
    // A reason would follow this line, if the run took a marker for one that had not recorded.
    assert.match(stderr, /typetrace: wrote \.typetrace\/npm_1\.db\n$/);
    assert.equal(await p.tree(), DOUBLED);
  });
}

it('Vitest with the plugin passes and records when it is started in c:\\', async () => {
  const p = withPackages({ ...FILES, 'vite.config.mjs': PLUGIN });
  // As npm does, find Vitest from the current folder, and so under its drive letter.
  const vitest = path.relative(p.dir, tool('vitest/vitest.mjs'));
  p.run(['--', 'node', vitest, 'run'], { cwd: withLowerCaseDrive(p.dir) });
  assert.equal(await p.tree(), DOUBLED);
});

it("Vite's builds for Node, as ES module and as CommonJS, run and record", async () => {
  const outputs = "[{ format: 'es' }, { format: 'cjs', entryFileNames: 'main.cjs' }]";
  const config = PLUGIN.replace('plugins:', `build: { rollupOptions: { output: ${outputs} } }, $&`);
  const p = withPackages({ ...FILES, 'vite.config.mjs': config });
  const built = p.node([tool('vite/bin/vite.js'), 'build', '--ssr', 'main.ts']);
  assert.equal(built.status, 0, built.stderr);
  for (const file of ['dist/main.js', 'dist/main.cjs']) {
    const { stdout, stderr } = p.node([file]);
    assert.equal(stdout, '4\n', stderr);
  }
  assert.deepEqual(await Promise.all(p.traces().map((name) => p.tree(name))), [DOUBLED, DOUBLED]);
});
