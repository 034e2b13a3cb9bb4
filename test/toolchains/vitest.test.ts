// Vitest with no plugin and no config.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { it } from 'node:test';
import { NODES } from '../support/nodes';
import { DISCOUNT_TREE, LINES, PRICE, REFUSED_TREE, TOTAL_TREE } from '../support/price-project';
import { GREET_TREE, linksOf, PRINTING_FILES } from '../support/printing-project';
import {
  placesIn,
  projectWith,
  runBothWays,
  takeCoverageReport,
  treesOf,
} from '../support/toolchains';
import { withTrace } from '../support/tree';

const VITEST = ['node_modules/vitest/vitest.mjs', 'run', '--no-cache'];

const SUITE = `import { expect, test, vi } from 'vitest';
import { discount, total } from './price';
import { greet } from './greet';
import { tax } from './tax';
vi.mock('./tax', () => ({ tax: () => 'mocked' }));

test('takes ten percent off', async () => {
  vi.useFakeTimers();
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
  'src/price.test.ts:13:23',
];

const vitestProject = (set, suite = SUITE) =>
  projectWith(set, {
    'package.json': { type: 'module' },
    ...PRINTING_FILES,
    'src/price.ts': PRICE,
    'src/tax.ts': "export const tax = () => 'real';",
    'src/price.test.ts': suite,
  });

for (const [set, pool, provider, environment = 'node'] of [
  ['vitest-4', 'forks', 'v8'],
  ['vitest-4', 'threads', 'istanbul', 'jsdom'],
  ['vitest-4', 'vmForks', 'istanbul'],
  ['vitest-4', 'vmThreads', 'v8'],
  ['vitest-5', 'forks', 'v8'],
  ['vitest-5', 'vmThreads', 'v8'],
  ['vitest-3', 'forks', 'v8'],
  ['vitest-3', 'threads', 'v8'],
]) {
  it(`${set} in the pool ${pool}, with ${environment} and ${provider} coverage`, async () => {
    const p = vitestProject(set);
    // Vitest 5 needs a later Node than 20.
    if (set === 'vitest-5') p.executable = NODES.at(-1).executable;
    const coverage = ['enabled', `provider=${provider}`, 'reporter=json', 'reportOnFailure'];
    const flags = [`--pool=${pool}`, `--environment=${environment}`, '--printConsoleTrace'];
    const read = () => takeCoverageReport(p);
    const args = [...VITEST, ...flags, ...coverage.map((flag) => `--coverage.${flag}`)];
    const { plain, traced } = runBothWays(p, args, { read });
    assert.match(traced.stdout, /1 failed \| 1 passed/);
    assert.deepEqual(await treesOf(p), [
      [DISCOUNT_TREE, TOTAL_TREE, GREET_TREE, REFUSED_TREE].join('\n'),
    ]);
    assert.deepEqual(await linksOf(p), LINKS);
    assert.ok(placesIn(plain).includes('greet.ts:5:11'), plain.stdout);
    const isUnfinished = ({ run }) => run.isUnfinished;
    assert.equal(await withTrace(p.path(`.typetrace/${p.traces()[0]}`), isUnfinished), false);
    assert.ok(placesIn(plain).includes('price.ts:6:32'), plain.stderr);
    assert.deepEqual(placesIn(traced), placesIn(plain));
    assert.deepEqual(traced.read, plain.read);
  });
}

it('Vitest writes an inline snapshot into a marked test as it does untraced', async () => {
  const suite = `// @trace-file track all
import { expect, test } from 'vitest';
const first = await (async () => 1)();
test('snaps', ({}) => { for (const n of [first]) expect({ n }).toMatchInlineSnapshot(); });\n`;
  const p = vitestProject('vitest-4', suite);
  const read = () => {
    const written = readFileSync(p.path('src/price.test.ts'), 'utf8');
    p.write('src/price.test.ts', suite);
    return written;
  };
  const { plain, traced } = runBothWays(p, [...VITEST, '--update'], { read });
  assert.match(plain.read, /"n": 1/);
  assert.equal(traced.read, plain.read);
  assert.match((await treesOf(p))[0], /^first => 1\n[^]*iteration\n +n = 1/);
});

it('Vitest records logs though Typetrace is not installed in the project', async () => {
  const suite = `import { test } from 'vitest'; import { log } from 'typetrace'; test('x', () => log('here'));`;
  const p = vitestProject('vitest-4', suite);
  p.run(['--', 'node', ...VITEST]);
  assert.deepEqual(await treesOf(p), ['here']);
});
