import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { it } from 'node:test';
import { NODES } from '../support/nodes';
import * as price from '../support/price-project';
import { GREET_TREE, linksOf, PRINTING_FILES } from '../support/printing-project';
import {
  placesIn,
  projectWith,
  runBothWays,
  takeCoverageReport,
  treesOf,
} from '../support/toolchains';
import { withTrace } from '../support/tree';

const { BABEL_CONFIG, DISCOUNT_TREE, LINES, PRICE, REFUSED_TREE, TOTAL_TREE, tsconfigWith } = price;
const JEST = ['node_modules/jest/bin/jest.js', '--cacheDirectory', 'cache'];

const TRANSFORMS = {
  'babel-jest': { '\\.ts$': ['babel-jest', BABEL_CONFIG] },
  'ts-jest': { '\\.ts$': 'ts-jest' },
  '@swc/jest': { '\\.ts$': '@swc/jest' },
};

const SUITE = `import { discount, total } from './price';
import { greet } from './greet';
import { tax } from './tax';
jest.mock('./tax', () => ({ tax: () => 'mocked' }));

test('takes ten percent off', async () => {
  jest.useFakeTimers();
  expect(total(${LINES}, await discount(true))).toBe(900);
  expect(tax()).toBe('mocked');
  greet('hunter2');
});
test('fails', () => { total(${LINES}, 200); });
`;

const LINKS = [
  'src/greet.ts:5',
  'src/price.ts:11:9',
  'src/price.ts:6:32',
  'src/price.test.ts:12:28',
];

function jestProject(set, config, files = {}, executable = undefined) {
  const base = {
    'jest.config.json': { roots: ['src'], ...config },
    'tsconfig.json': tsconfigWith({ types: ['jest'] }),
    ...PRINTING_FILES,
    'src/price.ts': PRICE,
    'src/tax.ts': "export const tax = () => 'real';",
    'src/price.test.ts': SUITE,
  };
  return projectWith(set, { ...base, ...files }, executable);
}

for (const [i, set] of ['jest-29', 'jest-30'].entries()) {
  for (const [j, [name, transform]] of Object.entries(TRANSFORMS).entries()) {
    // Between them, the runs take each transformer through both environments and both providers.
    const [testEnvironment, coverageProvider] = (i + j) % 2 ? ['jsdom', 'v8'] : ['node', 'babel'];
    const { version, executable } = NODES[(i + j) % NODES.length];
    it(`${set} with ${name}, ${testEnvironment} and ${coverageProvider} coverage on Node ${version}`, async () => {
      const config = { transform, testEnvironment, coverageProvider, coverageReporters: ['json'] };
      const p = jestProject(set, config, {}, executable);
      const { plain, traced } = runBothWays(p, [...JEST, '--coverage'], {
        read: () => takeCoverageReport(p),
      });
      assert.match(traced.stderr, /1 failed, 1 passed/);
      assert.deepEqual(await treesOf(p), [
        [DISCOUNT_TREE, TOTAL_TREE, GREET_TREE, REFUSED_TREE].join('\n'),
      ]);
      assert.deepEqual(await linksOf(p), LINKS);
      assert.match(traced.stdout, /hello hunter2/);
      assert.ok(placesIn(plain).includes('price.ts:6:32'), plain.stderr);
      assert.deepEqual(placesIn(traced), placesIn(plain));
      assert.deepEqual(traced.read, plain.read);
    });
  }

  it(`${set} runs ES modules`, async () => {
    const transform = { '\\.ts$': ['ts-jest', { useESM: true }] };
    const p = jestProject(
      set,
      { transform, extensionsToTreatAsEsm: ['.ts'] },
      {
        'tsconfig.json': tsconfigWith({
          module: 'esnext',
          moduleResolution: 'bundler',
          types: ['jest'],
        }),
        'src/price.test.ts': `import { total } from './price';\ntest('fails', () => { total(${LINES}, 200); });`,
      },
    );
    const { plain, traced } = runBothWays(p, ['--experimental-vm-modules', ...JEST]);
    assert.deepEqual(await treesOf(p), [REFUSED_TREE]);
    assert.ok(placesIn(plain).includes('price.ts:6:32'), plain.stderr);
    assert.deepEqual(placesIn(traced), placesIn(plain));
  });
}

it('Jest workers leave complete traces, and put nothing of ours in the cache', async () => {
  const test = `import { log } from 'typetrace'; import { total } from './price';
    import { greet } from './greet';
    test('x', () => { log('starting'); total(${LINES}, 10); greet('hunter2'); });`;
  const files = { 'src/price.test.ts': test, 'src/other.test.ts': test };
  const p = jestProject('jest-30', { transform: TRANSFORMS['@swc/jest'] }, files);
  const { stderr } = p.run(['--', 'node', ...JEST, '--maxWorkers=2']);
  assert.match(stderr, /2 passed/);
  assert.match(stderr, /hello hunter2\s+at .*\(src.greet\.ts:5:11\)/);
  // One worker may be quick enough to take both files.
  const tree = `starting\n${TOTAL_TREE}\n${GREET_TREE}`;
  assert.equal((await treesOf(p)).join('\n'), `${tree}\n${tree}`);
  for (const name of p.traces()) {
    assert.equal(
      await withTrace(p.path(`.typetrace/${name}`), ({ run }) => run.isUnfinished),
      false,
    );
  }
  const cached = readdirSync(p.path('cache'), { recursive: true }).filter((name) =>
    /price_/.test(name),
  );
  assert.ok(cached.length > 0);
  for (const name of cached)
    assert.doesNotMatch(readFileSync(p.path(`cache/${name}`), 'utf8'), /__typetrace/);
});

it('Jest writes inline snapshots and reports locations in a marked test as it does untraced', async () => {
  const test = `// @trace-file track all
test('snaps', () => { for (const n of [1]) expect({ n }).toMatchInlineSnapshot(); });
if (Date.now()) test('placed', () => {});\n`;
  const p = jestProject(
    'jest-30',
    { transform: TRANSFORMS['babel-jest'] },
    { 'src/price.test.ts': test },
  );
  const read = () => {
    const written = readFileSync(p.path('src/price.test.ts'), 'utf8');
    p.write('src/price.test.ts', test);
    return written;
  };
  const flags = ['--ci=false', '--json', '--testLocationInResults'];
  const { plain, traced } = runBothWays(p, [...JEST, ...flags], { read });
  const locations = ({ stdout }) =>
    JSON.parse(stdout).testResults[0].assertionResults.map(({ location }) => location);
  assert.match(plain.read, /"n": 1/);
  assert.equal(traced.read, plain.read);
  assert.ok(locations(plain).at(-1).column > 1);
  assert.deepEqual(locations(traced), locations(plain));
  assert.match((await treesOf(p))[0], /iteration\n +n = 1/);
});

it('ts-jest reports a type error in a marked file, and Jest with no transform traces JavaScript', async () => {
  const broken = PRICE.replace('const gross: number', 'const gross: string');
  const p = jestProject(
    'jest-29',
    { transform: TRANSFORMS['ts-jest'] },
    {
      'src/price.ts': broken,
      'src/plain.test.js':
        "/** @trace all */ const same = (n) => n; test('x', () => { same(1); });",
    },
  );
  const { status, stderr } = p.typetrace(['run', '--', 'node', ...JEST, '--runInBand'], {
    env: { NO_COLOR: '1' },
  });
  assert.equal(status, 1);
  assert.match(stderr, /TS2322/);
  assert.deepEqual(await treesOf(p), ['same => 1\n  n = 1']);
});
