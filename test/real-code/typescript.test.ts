import assert from 'node:assert/strict';
import { readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { it } from 'node:test';
import { Project, ROOT } from '../support/project';

const MAIN = `
  const ts = require('./compiler.js');
  const source = require('node:fs').readFileSync('input.txt', 'utf8');
  const compilerOptions = { target: 'ES2017', module: 'CommonJS', sourceMap: true };
  console.log(ts.transpileModule(source, { compilerOptions }), ts.transpileDeclaration(source, {}));`;

it('the TypeScript compiler, all under `track all`, compiles a file to the same output', (test) => {
  const p = new Project({
    'compiler.js': readFileSync(require.resolve('typescript')),
    'input.txt': readFileSync(path.join(ROOT, 'src/recording/runtime/activation.ts')),
    'main.js': MAIN,
  });
  const plain = p.node(['main.js']).stdout;
  const flags = ['--auto', 'compiler.js', '--auto-words', 'track all', '--max-value-depth', '0'];
  const traced = p.run([...flags, '--max-string-length', '40', 'main.js']).stdout;
  const { size } = statSync(p.path('.typetrace/main_1.db'));
  test.diagnostic(`${size} bytes of trace`);
  assert.match(plain, /class Activation/);
  assert.equal(traced, plain);
  assert.ok(size > 1e7);
});
