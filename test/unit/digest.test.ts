import assert from 'node:assert/strict';
import { it } from 'node:test';
import { locator } from '../../src/common/files/edit-map';
import { Project } from '../support/project';
import { Exploring } from '../support/session';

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

async function open() {
  const exploring = await Exploring.open(project.path('t.db'));
  const { digest } = exploring.session;
  digest.paths();
  await exploring.settle();
  // Two lines have been put above it since.
  return { digest, file: { path: 'a.ts', locate: locator(SOURCE, `\n\n${SOURCE}`) } };
}

it("shows a call's last values, or those of the selected iteration", async () => {
  const { digest, file } = await open();
  const shown = (address) => {
    const { values, untaken } = digest.call(file, address, []);
    return [
      ...values.map(({ line, text }) => `${line}: ${text}`).sort(),
      ...untaken.map(({ startLine }) => `not ${startLine}`),
    ];
  };
  const root = (position) => ({ scope: 0, positions: [position] });
  assert.deepEqual(shown(root(0)), ['4: n = 0 => 0', '5: odd = 0', 'not 6']);
  assert.deepEqual(shown(root(1)), ['4: n = 4 => 2', '5: odd = 0', '6: i = 3', '7: square = 9']);
  const third = digest.values(file, 'square', { line: 8, column: 9 }).samples[2].address;
  assert.deepEqual(shown(third), [
    '4: n = 4 => 2',
    '5: odd = 0',
    '6: i = 2',
    '7: square = 4',
    'not 8',
  ]);
  // Too long to read whole, so nothing is said not to have run.
  assert.deepEqual(
    shown(root(2)).filter((line) => !/^[67]/.test(line)),
    ['4: n = 20000 => 10000', '5: odd = 0'],
  );
});

it("lists a name's first and last values, in the function around it", async () => {
  const { digest, file } = await open();
  const textsAt = (name, line) =>
    digest.values(file, name, { line, column: 20 })?.samples.map(({ text }) => text);
  assert.deepEqual(textsAt('n', 6), ['0', '4', '20000']);
  assert.deepEqual(textsAt('n', 15).slice(6, 10), ['9', '11', '19985', '19987']);
  assert.deepEqual(textsAt('count', 17), ['0', '2', '10000']);
  assert.equal(textsAt('square', 15), undefined);
  assert.deepEqual(
    digest.functions(file).map(({ name, calls, range }) => [name, calls, range.startLine]),
    [
      ['count', 3, 4],
      ['one', 10002, 14],
    ],
  );
});

it('steps through every call of a function, both ways', async () => {
  const { digest, file } = await open();
  const walk = (direction, limit) => {
    const calls = [digest.step(direction, undefined, [file, { line: 15, column: 0 }])];
    while (calls.length < limit)
      calls.push(digest.step(direction, { scope: calls.at(-1), positions: [] }));
    return calls;
  };
  // Far enough to cross from one block into the next.
  const calls = walk('next', 800);
  assert.equal(new Set(calls).size, 800);
  calls
    .slice(1)
    .forEach((scope, i) =>
      assert.equal(digest.step('previous', { scope, positions: [] }), calls[i]),
    );
  assert.equal(digest.step('next', { scope: walk('previous', 1)[0], positions: [] }), undefined);
  const caller = digest.step('out', { scope: calls[1], positions: [] });
  assert.equal(digest.step('into', { scope: caller, positions: [] }), calls[0]);
});

it('says that its counts are partial until the trace has been read', async () => {
  project.write('long.ts', `${SOURCE}count(300000);`);
  project.run(['--out', 'long.db', 'long.ts']);
  const exploring = await Exploring.open(project.path('long.db'));
  const { digest } = exploring.session;
  const file = { path: 'long.ts', locate: locator(SOURCE, SOURCE) };
  const partial = () => [
    digest.functions(file)[0].isPartial,
    digest.values(file, 'odd', { line: 3, column: 7 }).isPartial,
  ];
  while (digest.functions(file).length === 0) digest.scan.work();
  assert.deepEqual(partial(), [true, true]);
  await exploring.settle();
  assert.deepEqual(partial(), [false, false]);
});
