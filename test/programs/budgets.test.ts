// A hot site with large values is cut short, and a trace with no size cap leaves room on the disk.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { describe, it } from 'node:test';
import { noticesOf } from '../../src/common/model/run-notices';
import { CLI, Project } from '../support/project';
import { onLinux } from '../support/systems';
import { walk, withTrace } from '../support/tree';

const HOT = `
  import { createTracer } from 'typetrace';
  const row = (id) => ({ id, tags: { a: [id] } });
  const context = Object.fromEntries(Array.from({ length: 50 }, (_, id) => ['row' + id, row(id)]));
  /** @trace */
  function step(large: object, small: object): void {}
  /** @trace */
  function rare(large: object): void {}
  function work() {
    for (let i = 0; i < 500; i++) step(context, row(i));
    rare(context);
  }
  work();
  const tracers = {
    again: {},
    lifted: { valueBudget: 0 },
    deep: { maxValueDepth: 6, valueBudget: 10 },
    wide: { maxValueWidth: 100 },
    tiny: { valueBudget: 100 },
  };
  for (const [name, options] of Object.entries(tracers)) {
    createTracer({ ...options, out: name + '.db' }).run(work);
  }`;

/** The texts of a trace's values by their names, and what the trace says of its run. */
function read(path) {
  return withTrace(path, (trace) => {
    const texts = { large: [], small: [] };
    for (const { entry } of walk(trace)) texts[entry.name]?.push(trace.value(entry.id).text());
    return { ...texts, run: trace.run };
  });
}

const isCut = (text) => text.includes('over budget');

describe('a hot site with large values', () => {
  const p = new Project({ 'a.ts': HOT });
  const { stderr } = p.run(['--out', 'main.db', 'a.ts']);

  it('is recorded in full at first, and then ever more shallowly', async () => {
    const { large, run } = await read(p.path('main.db'));
    const [{ fullValues }] = run.overBudget;
    assert.ok(fullValues >= 50, `only ${fullValues} values are whole`);
    assert.equal(large.findIndex(isCut), fullValues);
    const steps = [...new Set(large)].map((text) => text.replace(/, row1:.*/, ''));
    assert.deepEqual(steps, [
      '{ row0: { id: 0, tags: { a: [0] } }',
      '{ row0: { id: 0, tags: { … over budget } }',
      '{ row0: { … over budget }',
      '{ … over budget }',
    ]);
  });

  it('leaves small values, and other sites with the same value, whole', async () => {
    const { large, small } = await read(p.path('main.db'));
    assert.deepEqual([small.length, small.some(isCut)], [500, false]);
    assert.equal(large.at(-1), large[0]);
  });

  it('is cut at the same places in another run', async () => {
    const [first, second] = [await read(p.path('main.db')), await read(p.path('again.db'))];
    assert.deepEqual(second.large, first.large);
  });

  it('is named by the run and by the trace, with the way to lift the cut', async () => {
    const { run } = await read(p.path('main.db'));
    const [notice] = noticesOf(run);
    assert.match(notice, /at large \(a\.ts:6\), because .* --value-budget 0/);
    assert.equal(stderr.split(notice).length, 2, stderr);
  });

  it('keeps its first values whole, even if one is larger than the budget', async () => {
    assert.equal((await read(p.path('tiny.db'))).large.findIndex(isCut), 3);
  });

  it('is not cut with no budget, or with bounds that the user has set', async () => {
    const flagged = p.run(['--out', 'flag.db', '--max-value-depth', '6', 'a.ts']);
    assert.doesNotMatch(flagged.stderr, /value-budget.*a\.ts:6/);
    for (const name of ['lifted', 'deep', 'wide', 'flag']) {
      const { large, run } = await read(p.path(`${name}.db`));
      assert.deepEqual([large.length, new Set(large).size, run.overBudget], [501, 1, undefined]);
    }
  });
});

it('counts the long strings in an object, but never cuts a string by itself', async () => {
  const p = new Project({
    'a.ts': `
      import { log } from 'typetrace';
      /** @trace */
      function step(page: object, text: string): void { log(text, text); }
      const text = 'x'.repeat(9800);
      for (let i = 0; i < 300; i++) step({ text }, text);`,
  });
  p.run(['--out', 't.db', 'a.ts']);
  const { run } = await read(p.path('t.db'));
  assert.deepEqual(run.overBudget, [{ name: 'page', path: 'a.ts', line: 4, fullValues: 200 }]);
});

describe('a trace with many costly sites', () => {
  const costly = Array.from({ length: 12 }, () => '/** @trace */ (large: object) => {}');
  const p = new Project({
    'a.ts': `
      import { createTracer } from 'typetrace';
      const numbers = (length) => Array.from({ length }, (_, i) => i);
      /** @trace */
      function late(medium: number[], small: number[]): void {}
      function work(costly) {
        for (const step of costly) for (let i = 0; i < 250; i++) step(numbers(100));
        for (let i = 0; i < 300; i++) late(numbers(9), numbers(7));
      }
      const costly = [${costly.join(', ')}];
      work(costly);
      createTracer({ out: 'calm.db' }).run(() => work(costly.slice(0, 2)));`,
  });
  const cutSites = (name) =>
    withTrace(p.path(name), ({ run }) =>
      run.overBudget.map(({ name, fullValues }) => `${name} ${fullValues}`),
    );

  it('is stricter once they have together spent ten budgets', async () => {
    p.run(['--out', 'crowded.db', 'a.ts']);
    // A large value has 101 items, and a medium one has 10.
    assert.deepEqual(await cutSites('calm.db'), ['large 199', 'large 199']);
    const crowded = await cutSites('crowded.db');
    assert.deepEqual([crowded.length, ...crowded.slice(0, 2)], [13, 'large 20', 'large 20']);
    assert.equal(crowded.at(-1), 'medium 200');
  });
});

onLinux(() => {
  // A disk of 4 MB that only these processes see. Not every system lets a user mount one.
  const inOwnDisk = (script, ...args) => [
    '-rm',
    'sh',
    '-c',
    `mount -t tmpfs -o size=4m none disk && ${script}`,
    'sh',
    ...args,
  ];
  const p = new Project({
    'disk/.keep': '',
    'a.ts': `
      import { statfsSync } from 'node:fs';
      import { log } from 'typetrace';
      for (let i = 0; i < 300_000; i++) log('a line that is like no other', i);
      log.flush();
      const { bavail, bsize } = statfsSync('disk');
      console.log(bavail * bsize);`,
  });
  const skip = spawnSync('unshare', inOwnDisk('true'), p.options()).status !== 0;

  it('stops recording, with a notice, before the disk is full', { skip }, async () => {
    const command = [process.execPath, CLI, 'run', '--out', 'disk/t.db', 'a.ts'];
    const { stdout, stderr, status } = p.exec(
      'unshare',
      inOwnDisk('"$@" && cp disk/t.db .', ...command),
    );
    assert.equal(status, 0, stderr);
    assert.match(stderr, /recording has stopped: only .*MB of the disk was left/);
    const freeMb = Number(stdout) / 2 ** 20;
    assert.ok(freeMb > 1.5 && freeMb < 2.1, `${freeMb} MB were left`);
    await withTrace(p.path('t.db'), (trace) => {
      assert.match(trace.run.stopped, /of the disk was left/);
      assert.ok(trace.childCount(0) > 10_000);
      assert.equal(trace.run.exitCode, 0);
    });
  });
});
