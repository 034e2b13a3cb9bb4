import assert from 'node:assert/strict';
import { it } from 'node:test';
import { barAt, clamped, nsAt, zoomed } from '../../webview/flame/viewport';
import { writePpx } from '../support/ppx-writer';
import { Project } from '../support/project';
import { HeadlessExplorer } from '../support/session';

const call = (name, from, to, ...children) => ({ name, from, to, children });

/** Each bar as `row name from-to ×count`. */
const drawn = ({ bars }) =>
  bars
    .map(({ row, name, fromNs, toNs, count }) => `${row} ${name} ${fromNs}-${toNs} ×${count}`)
    .sort();

const CALLS = [
  call(
    'main',
    0,
    100,
    call('fetch', 10, 50),
    call('fetch', 20, 60, call('parse', 30, 40)),
    call('walk', 70, 90, call('walk', 75, 85)),
  ),
];

it('a scope that overlaps its sibling gets a lane of its own', async () => {
  const explorer = await HeadlessExplorer.open(writePpx(CALLS));
  const flame = await explorer.flame();
  assert.deepEqual(flame.laneRows, [0, 3, 5]);
  assert.deepEqual(drawn(flame), [
    '0 main 0-100 ×1',
    '1 fetch 10-50 ×1',
    '1 walk 70-90 ×1',
    '2 walk 75-85 ×1',
    '3 fetch 20-60 ×1',
    '4 parse 30-40 ×1',
  ]);
});

it('left-heavy merges calls by their path, the longest first', async () => {
  const explorer = await HeadlessExplorer.open(writePpx(CALLS));
  const secondFetch = 3;
  const flame = await explorer.flame({ order: 'leftHeavy', selectedScope: secondFetch });
  assert.deepEqual(drawn(flame), [
    '0 main 0-100 ×1',
    '1 fetch 0-80 ×2',
    '1 walk 80-100 ×1',
    '2 parse 0-10 ×1',
    '2 walk 80-90 ×1',
  ]);
  assert.deepEqual(
    flame.bars.filter((bar) => bar.isSelected).map((bar) => bar.name),
    ['fetch'],
  );
});

it('total time counts recursion once, and self time counts overlapping children once', async () => {
  const explorer = await HeadlessExplorer.open(writePpx(CALLS));
  await explorer.flame();
  const rows = explorer.session
    .functions('totalNs', true)
    .map(({ name, calls, totalNs, selfNs }) => [name, calls, totalNs, selfNs]);
  assert.deepEqual(rows, [
    ['main', 1, 100, 30],
    ['fetch', 2, 80, 70],
    ['walk', 2, 20, 20],
    ['parse', 1, 10, 10],
  ]);
});

it('a long trace is merged when zoomed out, loses no call, and is exact when zoomed in', async () => {
  const project = new Project({
    'a.ts': `// @trace-file
      function step(n: number): void { const inner: number = n; }
      function main(): void { for (let n = 0; n < 400_000; n++) step(n); }
      main();`,
  });
  project.run(['--out', 't.db', 'a.ts']);
  const explorer = await HeadlessExplorer.open(project.path('t.db'));
  const { bars } = await explorer.flame({ widthPx: 500 });
  const steps = bars.filter(({ row }) => row === 1);
  assert.ok(steps.length < 500);
  assert.equal(
    steps.reduce((sum, { count }) => sum + count, 0),
    400_000,
  );

  explorer.do({ do: 'reveal', address: { scope: 1, positions: [300_000] } });
  const [{ scope, startNs, elapsedNs }] = explorer.rows(explorer.cursor.selected, 1);
  const near = await explorer.flame({ span: [startNs + 1, startNs + elapsedNs - 1] });
  assert.deepEqual(
    near.bars.map((bar) => [bar.row, bar.name, bar.scope]),
    [
      [0, 'main', 1],
      [1, 'step', scope],
      [2, 'inner', scope + 2],
    ],
  );

  // The binding `inner` is not a function, and its time is a part of the self time of `step`.
  const functions = explorer.session.functions('name', false);
  assert.deepEqual(
    functions.map(({ name }) => name),
    ['main', 'step'],
  );
  const [main, step] = functions;
  assert.equal(step.selfNs, step.totalNs);
  assert.equal(main.selfNs, main.totalNs - step.totalNs);
});

it('the viewport zooms about a point, stays in the trace, and finds a thin bar', () => {
  const viewport = { span: [1000, 3000], topRow: 0, widthCssPx: 200, heightCssPx: 100 };
  assert.equal(nsAt({ ...viewport, span: zoomed(viewport.span, 1500, 0.25) }, 50), 1500);
  assert.deepEqual(
    [clamped([500, 1500], [1000, 3000]), clamped([0, 9000], [1000, 3000])],
    [[1000, 2000], null],
  );
  const bars = [{ row: 1, fromNs: 2000, toNs: 2001 }];
  assert.deepEqual(
    [barAt(viewport, bars, 101.5, 40), barAt(viewport, bars, 101.5, 20)],
    [bars[0], undefined],
  );
});
