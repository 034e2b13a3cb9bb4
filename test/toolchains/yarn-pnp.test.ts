// Yarn's Plug'n'Play has no node_modules: packages stay in archives, behind hooks of Yarn's own.
import assert from 'node:assert/strict';
import path from 'node:path';
import { describe, it } from 'node:test';
import { installTool } from '../../scripts/lib/tools.mjs';
import { NODES } from '../support/nodes';
import { CLI, Project } from '../support/project';

const tools = installTool('yarn-4.18.1', ['@yarnpkg/cli-dist@4.18.1']);
const YARN = path.join(tools, 'node_modules/@yarnpkg/cli-dist/bin/yarn.js');
const env = { YARN_ENABLE_IMMUTABLE_INSTALLS: 'false', YARN_ENABLE_TELEMETRY: 'false' };

/** Yarn packs a `file:` dependency as it does one from a registry, so this needs no network. */
function installed(type, executable) {
  const files = {
    '.yarnrc.yml': 'enableGlobalCache: false\nenableNetwork: false\nglobalFolder: .yarn/global\n',
    'yarn.lock': '',
    'package.json': {
      type,
      scripts: { typed: 'node src/main.ts', plain: 'node src/plain.js' },
      dependencies: { sizes: 'file:./vendor/sizes' },
    },
    'vendor/sizes/package.json': { name: 'sizes', version: '1.0.0' },
    'vendor/sizes/index.js': 'exports.two = 2;',
    'vendor/sizes/index.d.ts': 'export const two: number; export const enum Size { Big = 3 }',
    'vendor/sizes/base.json': { compilerOptions: { target: 'es2020', lib: ['es5'] } },
    'tsconfig.json': { extends: 'sizes/base.json', compilerOptions: { module: 'nodenext' } },
    'src/double.ts': '/** @trace */ export function double(n: number): number { return 2 * n; }',
    'src/main.ts': `
      import { two, Size } from 'sizes';
      import { double } from './double.js';
      class Box { unset?: number; }
      console.log(double(two), Size.Big, Object.keys(new Box()));`,
    'src/plain.js': `
      ${type === 'module' ? "import { two } from 'sizes';" : "const { two } = require('sizes');"}
      /** @trace all */ function double(n) { return 2 * n; }
      console.log(double(two));`,
  };
  const p = new Project(files, executable);
  const { status, stdout } = p.node([YARN, 'install'], { env });
  assert.equal(status, 0, stdout);
  return p;
}

for (const { version, executable } of NODES) {
  describe(`Yarn's Plug'n'Play on Node ${version}`, () => {
    for (const type of ['commonjs', 'module']) {
      it(`runs a ${type} package, directly and through Yarn`, async () => {
        const p = installed(type, executable);
        for (const [name, words, expected] of [
          ['script', ['src/main.ts'], '4 3 []\n'],
          ['plain', ['--', 'node', YARN, 'plain'], '4\n'],
          ['typed', ['--', 'node', YARN, 'typed'], '4 3 []\n'],
        ]) {
          const { stdout, stderr } = p.run(['--name', name, ...words], { env });
          assert.equal(stdout, expected, name);
          assert.equal(stderr, `typetrace: wrote .typetrace/${name}_1.db\n`);
          assert.equal(await p.tree(`${name}_1.db`), 'double => 4\n  n = 2');
        }
      });
    }
  });
}

it('runs a script when Yarn has started Typetrace itself', async () => {
  const p = installed('commonjs');
  const { stdout, stderr } = p.node([YARN, 'node', CLI, 'run', 'src/main.ts'], { env });
  assert.equal(stdout, '4 3 []\n', stderr);
  assert.equal(await p.tree(), 'double => 4\n  n = 2');
});
