import assert from 'node:assert/strict';
import { it } from 'node:test';
import { createLocator } from '../../src/common/files/edit-map';
import { Project } from '../support/project';
import { HeadlessExplorer } from '../support/session';

const SOURCE = `/** @trace track */
function count(n: number): number {
  let odd: number = 0;
  for (let i = 0; i < n; i++) {
    const square: number = i * i;
    if (square % 2) odd += one(i);
    else continue;
  }
  return odd;
}
/** @trace */
function one(n: number): number {
  return 1;
}
count(0);
count(4);
count(20000);
`;
const project = new Project({ 'a.ts': SOURCE });
project.run(['--out', 't.db', 'a.ts']);

/** Since the run, two lines have been inserted at the top of the source. */
async function open() {
  const explorer = await HeadlessExplorer.open(project.path('t.db'));
  const { sourceIndex } = explorer.session;
  // The first question starts the scan.
  sourceIndex.paths();
  await explorer.settle();
  return { sourceIndex, file: { path: 'a.ts', locate: createLocator(SOURCE, `\n\n${SOURCE}`) } };
}

it("shows a call's last values, or those of the selected iteration", async () => {
  const { sourceIndex, file } = await open();
  const shown = (address) => {
    const { values, untaken } = sourceIndex.call(file, address, []);
    return [
      ...values.map(({ line, text }) => `${line}: ${text}`).sort(),
      ...untaken.map(({ startLine }) => `not ${startLine}`),
    ];
  };
  const root = (position) => ({ scope: 0, positions: [position] });
  assert.deepEqual(shown(root(0)), ['4: n = 0 => 0', '5: odd = 0', 'not 6']);
  assert.deepEqual(shown(root(1)), [
    '4: n = 4 => 2',
    '5: odd = 0 → 2',
    '6: i = 3',
    '7: square = 9',
    '8: odd = 2',
  ]);
  const third = sourceIndex.values(file, 'square', { line: 8, column: 9 }).samples[2].address;
  assert.deepEqual(shown(third), [
    '4: n = 4 => 2',
    '5: odd = 0 → 2',
    '6: i = 2',
    '7: square = 4',
    'not 8',
  ]);
  // A call that is too long to read whole still shows its result and its last write.
  assert.deepEqual(
    shown(root(2)).filter((line) => !/^[67]/.test(line)),
    ['4: n = 20000 => 10000', '5: odd = 0 → 10000', '8: odd = 10000'],
  );
});

it('reports no untaken branch in a call that is too long to read whole', async () => {
  const source = `/** @trace track */
    function sum(n: number): number {
      let total = 0;
      for (let i = 0; i < n; i++) total += i;
      if (n > 100) total = -1;
      return total;
    }
    sum(5);
    sum(5000);`;
  project.write('late.ts', source);
  project.run(['--out', 'late.db', 'late.ts']);
  const { sourceIndex } = (await HeadlessExplorer.open(project.path('late.db'))).session;
  const file = { path: 'late.ts', locate: createLocator(source, source) };
  const untakenLines = (position) =>
    sourceIndex
      .call(file, { scope: 0, positions: [position] }, [])
      .untaken.map(({ startLine }) => startLine);
  assert.deepEqual(untakenLines(0), [5]);
  // Here the branch on line 5 did run, but after the entries that are read.
  assert.deepEqual(untakenLines(1), []);
});

it("lists a name's first and last values, in the function around it", async () => {
  const { sourceIndex, file } = await open();
  const textsAt = (name, line) =>
    sourceIndex.values(file, name, { line, column: 20 })?.samples.map(({ text }) => text);
  assert.deepEqual(textsAt('n', 6), ['0', '4', '20000']);
  assert.deepEqual(textsAt('n', 15).slice(6, 10), ['9', '11', '19985', '19987']);
  assert.deepEqual(textsAt('count', 17), ['0', '2', '10000']);
  assert.equal(textsAt('square', 15), undefined);
  assert.deepEqual(
    sourceIndex.functions(file).map(({ name, calls, range }) => [name, calls, range.startLine]),
    [
      ['count', 3, 4],
      ['one', 10002, 14],
    ],
  );
});

it('steps through every call of a function, both ways', async () => {
  const { sourceIndex, file } = await open();
  const cursorInOne = [file, { line: 15, column: 0 }];
  const stepFrom = (scope, direction) => sourceIndex.step(direction, { scope, positions: [] });

  // 800 calls are enough to cross from one batch into the next.
  const calls = [sourceIndex.step('next', undefined, cursorInOne)];
  while (calls.length < 800) calls.push(stepFrom(calls.at(-1), 'next'));
  assert.equal(new Set(calls).size, 800);
  assert.deepEqual(
    calls.slice(1).map((call) => stepFrom(call, 'previous')),
    calls.slice(0, -1),
  );

  const lastCall = sourceIndex.step('previous', undefined, cursorInOne);
  assert.ok(lastCall > calls.at(-1));
  assert.equal(stepFrom(lastCall, 'next'), undefined);

  const caller = stepFrom(calls[1], 'out');
  assert.equal(stepFrom(caller, 'into'), calls[0]);
});

it('says that its counts are partial until the trace has been read', async () => {
  project.write('long.ts', `${SOURCE}count(300000);`);
  project.run(['--out', 'long.db', 'long.ts']);
  const explorer = await HeadlessExplorer.open(project.path('long.db'));
  const { sourceIndex } = explorer.session;
  const file = { path: 'long.ts', locate: createLocator(SOURCE, SOURCE) };
  const partial = () => [
    sourceIndex.functions(file)[0].isPartial,
    sourceIndex.values(file, 'odd', { line: 3, column: 7 }).isPartial,
  ];
  while (sourceIndex.functions(file).length === 0) sourceIndex.scan.work();
  assert.deepEqual(partial(), [true, true]);
  await explorer.settle();
  assert.deepEqual(partial(), [false, false]);
});
