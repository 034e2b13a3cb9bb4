// Tools that hook Node's own loaders, and compile each file as it is loaded.
import assert from 'node:assert/strict';
import { it } from 'node:test';
import { NODES } from '../support/nodes';
import * as price from '../support/price-project';
import { ROOT } from '../support/project';
import { linksOf } from '../support/printing-project';
import { placesIn, projectWith, runBothWays, treesOf } from '../support/toolchains';

const { BABEL_CONFIG, LINES, PRICE, REFUSED_TREE, TOTAL_TREE, tsconfigWith } = price;
const TS_NODE = 'node_modules/ts-node/dist/bin.js';
const TSX = 'node_modules/tsx/dist/cli.mjs';
const [OLDEST, , NEWEST] = NODES;

const main = (from) => `import { total } from '${from}';
try { total(${LINES}, 200); } catch (error) { console.log((error as Error).stack); }`;

const project = (files, executable) => {
  const base = {
    'tsconfig.json': tsconfigWith({}),
    'src/price.ts': PRICE,
    'src/main.ts': main('./price'),
  };
  return projectWith('compilers-1', { ...base, ...files }, executable);
};

const AS_MODULES = {
  'package.json': { type: 'module' },
  'tsconfig.json': tsconfigWith({ module: 'nodenext' }),
  'src/main.ts': main('./price.js'),
};

for (const { version, executable } of [OLDEST, NEWEST]) {
  for (const [name, args, files] of [
    ['ts-node', [TS_NODE, 'src/main.ts']],
    [
      'the ESM loader of ts-node',
      ['--loader', 'ts-node/esm/transpile-only', 'src/main.ts'],
      AS_MODULES,
    ],
    ['tsx', [TSX, 'src/main.ts']],
    ['tsx with ES modules', [TSX, 'src/main.ts'], AS_MODULES],
    [
      '@babel/register',
      ['-r', './babel.cjs', 'src/main.ts'],
      {
        'babel.config.json': BABEL_CONFIG,
        'babel.cjs': "require('@babel/register')({ extensions: ['.ts'], cache: false });",
      },
    ],
  ]) {
    it(`${name} on Node ${version} records, and keeps the untraced stack trace`, async () => {
      const p = project(files, executable);
      const { plain, traced } = runBothWays(p, args);
      assert.deepEqual(await treesOf(p), [REFUSED_TREE]);
      assert.equal((await linksOf(p))[0], 'src/price.ts:11:9');
      assert.match(plain.stdout, /price\.ts:\d+/);
      assert.deepEqual(placesIn(traced), placesIn(plain));
    });
  }

  for (const type of ['commonjs', 'module']) {
    it(`Playwright's runner on Node ${version} records in a package of type ${type}`, async () => {
      const spec = `import { test, expect } from '@playwright/test';
import { total } from './src/price';
/** @trace track */
if (test) test('fails', async ({ baseURL }) => { expect(baseURL).toBe(undefined); total(${LINES}, 200); });`;
      const p = project({ 'package.json': { type }, 'price.spec.ts': spec }, executable);
      const args = ['node_modules/@playwright/test/cli.js', 'test', '--reporter=list'];
      const { plain, traced } = runBothWays(p, args);
      assert.match(plain.stdout, /price\.spec\.ts:4:\d+ › fails/);
      assert.deepEqual(placesIn(traced), placesIn(plain));
      assert.match(
        (await treesOf(p)).join('\n'),
        /\(anonymous\) !\n {2}total !\n.*\n {4}percentOff = 200/,
      );
    });
  }
}

it('ts-node checks the types of a marked file, and runs its custom transformers on it', async () => {
  const p = project({
    'src/main.ts': `import { total } from './price';\nconsole.log(total(${LINES}, 10));`,
    'register.js': `
      const ts = require('typescript');
      const before = (context) => function visit(node) {
        const isHundred = ts.isNumericLiteral(node) && node.text === '100';
        return isHundred ? ts.factory.createNumericLiteral(50) : ts.visitEachChild(node, visit, context);
      };
      require('ts-node').register({ transformers: { before: [before] } });`,
  });
  const args = ['run', '--', 'node', '-r', './register.js', 'src/main.ts'];
  assert.equal(p.typetrace(args).stdout, '800\n');
  assert.equal(await p.tree(), TOTAL_TREE.replace('900', '800'));
  p.write('src/price.ts', PRICE.replace('const gross: number', 'const gross: string'));
  assert.match(p.typetrace(args).stderr, /TS2322/);
});

it('Mocha gives its files to ts-node, which finds their type errors', async () => {
  const test = `declare const it: any; import { total } from './price';\nit('x', () => total(${LINES}, 10));`;
  const p = project({ 'src/a.test.ts': test });
  const args = [
    'run',
    '--',
    'node',
    `${ROOT}/node_modules/mocha/bin/mocha.js`,
    '-r',
    p.path('node_modules/ts-node/register'),
    'src/a.test.ts',
  ];
  assert.equal(p.typetrace(args).status, 0);
  assert.equal(await p.tree(), TOTAL_TREE);
  p.write('src/a.test.ts', test.replace('10)', "'10')"));
  assert.match(p.typetrace(args).stderr, /TS2345/);
});

it('tsx compiles a marked file under the tsconfig that it is given', async () => {
  const p = project({
    'tsconfig.json': { files: [] },
    'app.json': tsconfigWith({ experimentalDecorators: true, paths: { '@/*': ['./src/*'] } }),
    'src/tag.ts':
      'export const tag = (target: object, key: string) => console.log(typeof target, key);',
    'src/main.ts': `import { tag } from '@/tag';
      class Till { @tag label = ''; /** @trace */ twice(n: number): number { return n * 2; } }
      new Till().twice(4);`,
  });
  const { traced } = runBothWays(p, [TSX, '--tsconfig', 'app.json', 'src/main.ts']);
  assert.equal(traced.stdout, 'object label\n');
  assert.deepEqual(await treesOf(p), ['Till.twice => 8\n  this = Till { label: "" }\n  n = 4']);
});

it('nodemon records the program again after an edit', async () => {
  const source = (percent) => `import { total } from './price';\ntotal(${LINES}, ${percent});`;
  const p = project({
    'src/main.ts': source(10),
    // It edits the program when that has ended for the first time, and quits the second time.
    'watch.js': `
      const nodemon = require('nodemon')({ script: 'src/main.ts', ext: 'ts', exec: 'node ${TS_NODE} -T' });
      const edit = () => require('fs').writeFileSync('src/main.ts', ${JSON.stringify(source(20))});
      let editing;
      // The watcher may not be ready for the first edit.
      nodemon.on('exit', () => (editing ? process.exit() : (editing = setInterval(edit, 2000))));
      nodemon.on('restart', () => clearInterval(editing));`,
  });
  p.run(['--', 'node', 'watch.js']);
  const heads = (await treesOf(p)).map((tree) => tree.split('\n')[0]);
  assert.deepEqual(heads, ['total => 800', 'total => 900']);
});

for (const { version, executable } of NODES.slice(1)) {
  it(`mock.module of node:test replaces and restores a marked module on Node ${version}`, async () => {
    const test = `import { mock, test } from 'node:test'; import assert from 'node:assert';
      test('mocks', async () => {
        const mocked = mock.module('./src/price.ts', { namedExports: { total: () => 42 } });
        assert.equal((await import('./src/price.ts')).total(), 42);
        mocked.restore();
        assert.equal((await import('./src/price.ts')).total(${LINES}, 10), 900);
      });`;
    const p = project({ 'package.json': { type: 'module' }, 'a.test.ts': test }, executable);
    const { traced } = runBothWays(p, ['--experimental-test-module-mocks', '--test', 'a.test.ts']);
    assert.match(traced.stdout, /pass 1/);
    assert.deepEqual(await treesOf(p), [TOTAL_TREE]);
  });
}

const COVERED = `/** @trace all */
function sign(n) {
  const zero = 0;
  if (n < zero) return -1;
  if (n === zero) {
    return 0;
  }
  return 1;
}
function unused() {}
`;

for (const [{ version, executable }, ending, flags = []] of [
  [OLDEST, 'mjs'],
  [OLDEST, 'cjs'],
  [NEWEST, 'mts'],
  [NEWEST, 'cts'],
  [NEWEST, 'ts', ['--import', 'tsx', '--enable-source-maps']],
]) {
  it(`node:test on Node ${version} reports the same coverage of a .${ending} file as untraced`, async () => {
    const [exported, imported] = ending.startsWith('c')
      ? ['exports.sign = sign;', `const { sign } = require('./sign.${ending}');`]
      : ['export { sign };', `import { sign } from './sign.${ending}';`];
    const files = {
      [`sign.${ending}`]: COVERED + exported,
      [`a.test.${ending}`]: `${imported} sign(1); sign(-1);`,
    };
    const p = project(files, executable);
    const args = [
      ...flags,
      '--test',
      '--experimental-test-coverage',
      '--test-reporter=tap',
      `a.test.${ending}`,
    ];
    const { plain, traced } = runBothWays(p, args);
    const report = ({ stdout }) => stdout.slice(stdout.indexOf('# start of coverage report'));
    assert.match(report(plain), /all files/);
    assert.equal(report(traced), report(plain));
    assert.match((await treesOf(p))[0], /^sign => 1\n/);
  });
}
