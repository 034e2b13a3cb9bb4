// Inline values, hovers, plots and `history` follow a variable through its writes.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { createLocator } from '../../src/common/files/edit-map';
import { historyOf } from '../../src/reading/analysis/history';
import { plottableAt } from '../../src/reading/analysis/numbers/plottable';
import { Project } from '../support/project';
import { HeadlessExplorer } from '../support/session';
import { childrenOf } from '../support/tree';

const SOURCE = `// @trace-file
function total(xs: number[]): number {
  let sum: number = 0;
  for (const x of xs) sum += x;
  console.log('total', sum);
  xs.pop();
  return sum;
}
function viaCallback(xs: number[]): void {
  let sum: number = 10;
  let late: number;
  xs.forEach(/** @trace */ function add(x: number) {
    let own: number = x;
    own++;
    late = sum += x;
  });
}
function fill(grid: number[][]): void {
  for (let i = 0; i < 2; i++) grid[i][0] = i + 7;
}
class Account {
  #balance = 0;
  deposit(n: number): void {
    this.#balance += n;
  }
  withdraw(n: number): void {
    this.#balance -= n;
  }
}
class Other {
  #balance = 0;
  reset(): void {
    this.#balance = -1;
  }
}
function hot(): void {
  let steps: number = 0;
  for (let i = 0; i < 1000; i++) steps++;
  steps = -steps;
}
/** @trace track */
function long(): void {
  let count: number = 0;
  let rare: number = 0;
  for (let i = 1; i <= 2000; i++) {
    count++;
    if (i % 1400 === 1) rare = i;
  }
}
let runs: number = 0;
total([2, 40]);
viaCallback([1, 2]);
fill([[0], [0, 0]]);
const account = new Account();
account.deposit(5);
new Other().reset();
account.withdraw(2);
hot();
long();
runs += 3;
`;
const project = new Project({ 'a.ts': SOURCE });
project.run(['--out', 't.db', 'a.ts']);

const file = { path: 'a.ts', locate: createLocator(SOURCE, SOURCE) };
const opened = HeadlessExplorer.open(project.path('t.db')).then(async (explorer) => {
  // The first question starts the scan.
  explorer.session.sourceIndex.paths();
  await explorer.settle();
  return explorer;
});

/** Follows names down from the top level. `sum#1` is the second child that is named `sum`. */
function addressOf(trace, ...names) {
  let [scope, address] = [0, undefined];
  for (const step of names) {
    const [name, nth = 0] = step.split(/#(?=\d)/);
    const children = [...childrenOf(trace, scope).entries()];
    const [position, entry] = children.filter(([, child]) => child.name === name)[nth];
    address = { scope, positions: [position] };
    scope = entry.children;
  }
  return address;
}

describe('inline values', () => {
  async function shown(...names) {
    const { sourceIndex, trace } = (await opened).session;
    const { values } = sourceIndex.call(file, addressOf(trace, ...names), []);
    return values.sort((a, b) => a.line - b.line).map(({ line, text }) => `${line}: ${text}`);
  }

  it("have a variable's last value, what was printed, and what the call changed", async () => {
    assert.deepEqual(await shown('total'), [
      '2: xs = [2, 40] => 42',
      '3: sum = 0 → 42',
      '4: sum = 42',
      '5: printed total 42',
      '8: xs changed: [1] removed 40',
    ]);
  });

  it("have a method's this after its arguments, where a long one hides nothing", async () => {
    assert.equal((await shown('Account.deposit'))[0], '23: n = 5, this = Account { #balance: 0 }');
  });

  it('have the selected write in place of the last', async () => {
    assert.deepEqual((await shown('total', 'sum#1')).slice(1, 3), [
      '3: sum = 0 → 42',
      '4: sum = 2',
    ]);
    assert.equal((await shown('total', 'sum'))[1], '3: sum = 0 → 42');
  });

  it('have one write for a site whose target varies', async () => {
    assert.equal((await shown('fill'))[1], '19: grid[1][0] = 8');
  });

  it("have what a callback wrote, but not the callback's own variables", async () => {
    assert.deepEqual((await shown('viaCallback')).slice(1), [
      '10: sum = 10 → 13',
      '15: sum = 13, late = 13',
    ]);
  });

  it('have the last of many writes, or say that they may not', async () => {
    assert.deepEqual(await shown('hot'), [
      '37: steps = 0 → -1000',
      '38: steps = 1000',
      '39: steps = -1000',
    ]);
    const [count, rare, , countWrite, rareWrite] = await shown('long');
    assert.deepEqual(
      [count, rare, countWrite, rareWrite],
      [
        '43: count = 0 → 2000',
        '44: rare = 0 → …',
        '46: count = 2000',
        '47: rare = 1 (perhaps not the last)',
      ],
    );
  });

  it('treat the top level of a file as one call', async () => {
    assert.deepEqual(await shown('runs'), ['50: runs = 0 → 3', '60: runs = 3']);
    assert.deepEqual(await shown('runs#1'), await shown('runs'));
  });
});

it('a hover lists the writes of the variable that is in scope', async () => {
  const { sourceIndex } = (await opened).session;
  const textsAt = (name, line) =>
    sourceIndex.values(file, name, { line, column: 12 })?.samples.map(({ text }) => text);
  assert.deepEqual(textsAt('sum', 7), ['0', '2', '42']);
  assert.deepEqual(textsAt('sum', 15), ['10', '11', '13']);
  assert.deepEqual(textsAt('late', 11), ['11', '13']);
  assert.equal(textsAt('late', 19), undefined);
  assert.deepEqual(textsAt('grid', 19).slice(1), [
    'grid[0][0] = 7',
    'grid[1][0] = 8',
    'changed: [[0], [0, 0]] → [[7], [8, 0]]',
  ]);
  assert.deepEqual(textsAt('this.#balance', 27), ['3']);
  assert.deepEqual(textsAt('steps', 38).slice(-2), ['1000 (899 earlier writes not kept)', '-1000']);
});

it('a plot follows a variable, a field through its class, or a site whose target varies', async () => {
  const explorer = await opened;
  const { session } = explorer;
  async function curve(...names) {
    const { subject } = plottableAt(session.trace, addressOf(session.trace, ...names));
    // The first request starts the scan.
    session.plot(subject);
    await explorer.settle();
    const [{ samples, skippedWrites }] = session.plot(subject).curves;
    return { values: samples.map(({ value }) => value), skippedWrites, samples };
  }
  assert.deepEqual((await curve('total', 'sum')).values, [0, 2, 42]);
  assert.deepEqual((await curve('total', 'sum#2')).values, [0, 2, 42]);
  assert.deepEqual((await curve('viaCallback', 'add', 'sum')).values, [10, 11, 13]);
  assert.deepEqual((await curve('Account.deposit', 'this.#balance')).values, [0, 5, 3]);
  assert.deepEqual((await curve('fill', 'grid[0][0]')).values, [7, 8]);
  const { values, skippedWrites, samples } = await curve('hot', 'steps');
  assert.deepEqual([values.slice(-3), skippedWrites], [[100, 1000, -1000], 899]);
  const places = samples.slice(-3).map(({ nth, followsGap }) => (followsGap ? `gap, ${nth}` : nth));
  assert.deepEqual(places, [100, 'gap, 1000', 1001]);
});

it('history has the first value and each write that reaches the subject', async () => {
  const { trace } = (await opened).session;
  const history = (subject, within) =>
    [...historyOf(trace, subject, { within })].map(({ target, text }) =>
      target ? `${target} = ${text}` : text,
    );
  assert.deepEqual(history('sum', 'total'), ['0', '2', '42']);
  assert.deepEqual(history('sum', 'viaCallback'), ['10', '11', '13']);
  assert.deepEqual(history('xs', 'total'), ['[2, 40]', '[2]']);
  assert.deepEqual(history('grid[1][0]'), ['0', '8']);
  assert.deepEqual(history('grid[1]'), ['[0, 0]', 'grid[1][0] = 8', '[8, 0]']);
  assert.deepEqual(history('grid[i][0]'), ['grid[0][0] = 7', 'grid[1][0] = 8']);
  assert.deepEqual(history('this.#balance', 'withdraw'), ['5', '3']);
});
