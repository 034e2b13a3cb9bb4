import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import fc from 'fast-check';
import { Series } from '../../src/reading/analysis/numbers/series';
import { linearScale, logScale } from '../../webview/numbers/plot-scale';
import { writePpx } from '../support/ppx-writer';
import { fixture, Project } from '../support/project';
import { HeadlessExplorer } from '../support/session';

/** Steps to the next NaN or infinity `count` times, and describes each stop. */
async function origins(path, kind, count, step = 1) {
  const explorer = await HeadlessExplorer.open(path, { valuesFirst: false });
  await explorer.search({ nonFinite: kind });
  return Array.from({ length: count }, (_, i) => {
    explorer.do({ do: 'nextMatch', slot: 0, step, fromTop: i === 0 });
    const { number, name } = explorer.session.details(explorer.cursor.selected).origin;
    return `${name} ${number}`;
  });
}

describe('numbers that are not finite', () => {
  const project = new Project({
    'a.ts': `// @trace-file
      async function slow(says: string): Promise<void> { await null; const late: number = 0 / 0; }
      function fast(n: number): void {
        const deep: object = { list: [1, { x: n / 0 }] };
        const cut: object = new Float32Array(5000).fill(NaN, 4999);
      }
      function pad(n: number): void {}
      slow('NaN');
      fast(1);
      for (let n = 0; n < 5000; n++) pad(n);`,
  });
  project.run(['--out', 't.db', 'a.ts']);
  const ALL = ['deep.list[1].x Infinity', 'cut[4999] NaN', 'late NaN'];

  it('are visited in order of execution, wrapping around at the end', async () => {
    assert.deepEqual(await origins(project.path('t.db'), 'any', 4), [...ALL, ALL[0]]);
    assert.deepEqual(await origins(project.path('t.db'), 'any', 4, -1), [
      ...ALL.toReversed(),
      ALL[2],
    ]);
    assert.deepEqual(await origins(project.path('t.db'), 'nan', 1), [ALL[1]]);
  });

  it("are recognised in OCaml's spellings, but not inside strings", async () => {
    const texts = [
      '"nan"',
      '(banana "INF")',
      'a nan bread',
      '(1. -NAN)',
      '{ M.w = [infinity] }',
      '((b NAN))',
      '-INF',
      'nan',
    ];
    const path = writePpx([{ name: 'f', children: texts.map((text) => ({ name: 'x', text })) }]);
    assert.deepEqual(await origins(path, 'any', 5), [
      'x[1] NaN',
      'x.w[0] Infinity',
      'x.b NaN',
      'x -Infinity',
      'x NaN',
    ]);
    const gradient = fixture('ppx/3.1.0/gradient/gradient_1.db');
    assert.deepEqual(
      [await origins(gradient, 'any', 1), await origins(gradient, 'nan', 1)],
      [['loss Infinity'], ['next_w NaN']],
    );
  });
});

it('downsampling keeps every spike and every lone NaN', () => {
  // There is at most one spike in each thousand samples, so no two share a bucket.
  const spike = fc.record({ thousand: fc.nat(30), value: fc.constantFrom(1e9, -1e9, NaN) });
  const spikeLists = fc.uniqueArray(spike, { selector: ({ thousand }) => thousand });
  const property = fc.property(spikeLists, fc.nat(999), (spikes, offset) => {
    const planted = new Map(spikes.map(({ thousand, value }) => [1000 * thousand + offset, value]));
    const series = new Series();
    for (let nth = 0; nth < 31_000; nth++) {
      series.add(planted.get(nth) ?? Math.sin(nth), 1, () => nth);
    }
    const { samples } = series;
    assert.ok(samples.length <= 3 * 1024);
    assert.ok(samples.every(({ nth, position }) => nth === position));
    for (const [plantedNth, value] of planted) {
      const sample = samples.find(({ nth }) => nth === plantedNth);
      assert.equal(sample?.value, Number.isNaN(value) ? 'NaN' : value);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 20 });
});

it('a plot follows one site in both runs of a comparison, although its line has moved', async () => {
  const source = (rate) => `// @trace-file
    function step(n: number): void { const state: object = { id: n, loss: n * ${rate} }; }
    function other(): void { const state: object = { loss: 99 }; }
    for (let n = 0; n < 3; n++) step(n), other();`;
  const project = new Project();
  for (const text of [source(1), `\n\n\n${source(2)}`]) {
    project.write('a.ts', text);
    project.run(['a.ts']);
  }
  const explorer = await HeadlessExplorer.open(project.path('.typetrace/a_2.db'), {}, null);
  const { subject, paths } = explorer.session.plottableAt(2);
  assert.deepEqual(paths, [['id'], ['loss']]);
  await explorer.file.compare({ ignore: '', pins: [] });
  await explorer.settle();
  const plot = () => explorer.session.plot({ ...subject, path: paths[1] }).curves;
  // The first request starts the scans.
  plot();
  await explorer.settle();
  assert.deepEqual(
    plot().map(({ samples }) => samples.map(({ value }) => value)),
    [
      [0, 2, 4],
      [0, 1, 2],
    ],
  );
  const { scope, position } = plot()[0].samples[2];
  explorer.do({ do: 'reveal', address: { scope, positions: [position] } });
  assert.equal(explorer.selected, 'state => { id: 2, loss: 4 }');
});

it('scales have round ticks, for any range', () => {
  assert.deepEqual(linearScale(-3, 12, 4).ticks, [0, 5, 10]);
  assert.deepEqual(logScale(0.5, 2000, 4).ticks, [1, 10, 100, 1000]);
  assert.equal(linearScale(-1e308, 1e308, 4).share(0), 0.5);
  assert.equal(linearScale(0, 0, 4).share(0), 0.5);
  assert.equal(logScale(1, 10, 4).share(0), NaN);
});
