// Which writes are recorded, and how they read. writes-behaviour.test.ts checks that recording them
// changes nothing.
import assert from 'node:assert/strict';
import { it } from 'node:test';
import { Cases } from '../support/cases';
import { Project } from '../support/project';

const cases = new Cases();

cases.traces(
  'every operator that writes to a recorded name',
  `
  /** @trace */
  function f(n: number, big: bigint, text: any): void {
    let late: number | undefined, plain = 0;
    n = 1, n += 2, n **= 2, n++, --n, big++, text--, plain++;
    late ??= 1, late ??= 2, late ||= 3, late &&= 4;
    [n, plain, late = 7] = [5, 6];
    ({ n, a: [late], ...text } = { n: 8, a: [9] });
    for (n of [1, 2]);
    for (text in { key: 0 });
    for ([n, late] of [[3, 4]]);
  }
  f(0, 1n, '5');`,
  `
  f
    n = 0
    big = 1n
    text = "5"
    n = 1
    n = 3
    n = 9
    n = 10
    n = 9
    big = 2n
    text = 4
    late = 1
    late = 4
    n = 5
    late = 7
    n = 8
    late = 9
    text = {}
    n = 1
    n = 2
    text = "key"
    n = 3
    late = 4`,
);

cases.traces(
  'a name means the variable that is in scope',
  `
  /** @trace */
  function f(): void {
    let x: number;
    { let x = 0; x = 1; }
    ((x) => (x = 2))(0);
    try { throw 0; } catch (x) { x = 3; }
    for (let x = 0; x < 1; x++);
    (function () { x = 4; if (false) { var x; } })();
    switch (0) { case 0: let x; x = 5; }
    [0].forEach((unrecorded: number) => (unrecorded = x = 6));
    hoisted = 7;
    { var hoisted: number; }
    try { throw 0; } catch (e: any) { e = 8; }
  }
  f();`,
  `
  f
    <exception> = 0
    x = 6
    hoisted = 7
    e = 0
    e = 8`,
);

cases.traces(
  "a variable's own marker is enough, wherever it is written",
  `
  function bump() { count++; }
  /** @trace */
  let count: number = 0;
  let unmarked: number = 0;
  /** @trace off */
  function quiet() { count++; }
  /** @trace diagn */
  function logsOnly() { count++; }
  /** @trace */
  function marked(): void { unmarked++, bump(); }
  class Item { id = ++count; constructor(n = count++) {} }
  bump(), quiet(), logsOnly(), marked(), new Item();`,
  `
  count => 0
  count = 1
  marked
    count = 4
  count = 5
  count = 6`,
);

cases.traces(
  'properties and elements, with the keys that were used',
  `
  const mark = Symbol('mark');
  /** @trace show */
  function f(i, j): void {
    const grid: any = [[0, 0], [0, 0]], plain = [0];
    grid[i][j] = 7;
    grid[i++][i--]!++;
    (grid as any).name = plain[0] = 'g';
    grid['two words'] = grid[mark] = grid[String(null)] = grid[[1]][0] = 1;
    grid.name ||= 'no';
    [grid[0][i], grid[0][j]] = [grid[0][j], grid[0][i]];
  }
  f(0, 1);`,
  `
  f
    grid => (float64)[2 2] min 0, max 0, mean 0: [[0, 0], [0, 0]]
    grid[0][1] = 7
    grid[0][1] = 8
    grid.name = "g"
    grid[<unreadable>][0] = 1
    grid.null = 1
    grid[Symbol(mark)] = 1
    grid["two words"] = 1
    grid[0][0] = 8
    grid[0][1] = 0`,
);

cases.traces(
  'this, super and private fields',
  `
  class Base { set size(n) {} }
  class Account extends Base {
    #balance = 0;
    #log = [];
    set #limit(n) {}
    /** @trace show */
    run(): void {
      this.#balance = 5, this.#balance++, this.#log[0] = 1, super.size = 2, this.size = 3;
      [this.#balance, this.#limit, this.size] = Array.of(0, 1, 2);
      [this.#limit, this.size] = [3, 4];
      this.#log.length = 0;
    }
    /** @trace skip=this */
    quiet(): void { this.#balance = 1; }
  }
  new Account().run(), new Account().quiet();`,
  `
  Account.run
    this = Account { #balance: 0, #log: [] }
    this.#balance = 5
    this.#balance = 6
    this.#log[0] = 1
    super.size = 2
    this.size = 3
    this.#balance = 0
    this.#limit = <unreadable>
    this.size = <unreadable>
    this.#limit = 3
    this.size = 4
    this.#log.length = 0
  Account.quiet`,
);

cases.traces(
  'all adds the rest, and skip leaves out a name',
  `
  let outer = 0;
  const box = () => ({});
  /** @trace all skip=hidden */
  function f() { let hidden; outer++, (box().x = 1), (hidden = {}), (hidden.x = 2); }
  f();`,
  `
  f
    outer = 1
    box().x = 1`,
);

cases.traces(
  'a write inside what is called, iterated over or destructured',
  `
  class Parser {
    at = 0;
    /** @trace show skip=words */
    next(words, item): void {
      let groups: any, i: number, run: any;
      groups = {}, i = 0;
      (groups[item.type] ??= []).push(1), (groups[item.type] ??= []).push(2);
      (run = () => {})();
      words[i++].trim(), words[this.at++].trim(), this.at--;
      const [letter] = words[--i];
      for (const letter of words[i++]);
    }
  }
  new Parser().next(['a'].concat('b'), { type: 'fruit' });`,
  `
  Parser.next
    this = Parser { at: 0 }
    groups = {}
    i = 0
    groups.fruit = []
    run = [Function run]
    i = 1
    this.at = 1
    this.at = 0
    i = 0
    i = 1`,
);

cases.traces(
  'a write that throws is not recorded',
  `
  /** @trace show */
  function f(frozen: any): void { try { frozen.x = 1; } catch {} }
  f(Object.freeze({}));`,
  `
  f
    frozen = {}
    <exception> = TypeError: Cannot add property x, object is not extensible`,
);

cases.traces(
  'secrets are hidden by any name on the way to them',
  `
  /** @trace show */
  function f(key, user, apiKey): void {
    let password: string, p: string, o: any;
    password = 'a', p = user.password, ({ password: p } = user);
    o = { inner: {} };
    o.secret = 'b', o[key] = 'c', o.inner[apiKey] = 1;
    o.name = 'password', o.value = 'd';
  }
  f('authorization', { password: 'e' }, 'f');`,
  `
  f
    password = <redacted>
    p = <redacted>
    p = <redacted>
    o = { inner: {} }
    o.secret = <redacted>
    o.authorization = <redacted>
    o.inner[<redacted>] = 1
    o.name = "password"
    o.value = <redacted>`,
);

cases.traces(
  'maxChildren and nan do not look at writes',
  `
  /** @trace maxChildren=1 nan */
  function f(n: number): void { n++, n++, (n = NaN); }
  f(0);`,
  `
  f
    n = 0
    n = 1
    n = 2
    n = NaN`,
);

/** The lines for the writes that are kept as they happen. */
const firstWrites = (line, count = 100) =>
  Array.from({ length: count }, (_, i) => line(i + 1)).join('\n  ');

cases.traces(
  'past 100 writes in a call, the last is kept with a count, before what follows the loop',
  `
  /** @trace */
  function f(times): number {
    let sum: number;
    sum = 0;
    for (let i = 0; i < times; i++) sum++;
    const half: number = sum / 2;
    return half;
  }
  f(1000), f(101);`,
  `
  f => 500
    sum = 0
  ${firstWrites((n) => `  sum = ${n}`)}
    sum = 1000 (899 skipped)
    half => 500
  f => 50.5
    sum = 0
  ${firstWrites((n) => `  sum = ${n}`, 101)}
    half => 50.5`,
);

cases.traces(
  'the limit covers a callback, and holds when the call throws',
  `
  /** @trace */
  function f(): void {
    let n: number;
    const step = (_, i) => { n = i + 1; if (n === 300) throw 'stop'; };
    Array(999).fill(0).forEach(step);
  }
  try { f(); } catch {}`,
  `
  f !
  ${firstWrites((n) => `  n = ${n}`)}
    n = 300 (199 skipped)
    <exception> = "stop"`,
);

cases.traces(
  'a held write comes before a later one to its variable, and shows an object as it was',
  `
  /** @trace show */
  function f(): void {
    let row: number[];
    const fill = (_, i) => { row = [i + 1]; row.push(0); };
    Array.from({ length: 150 }, fill);
    row = [];
  }
  f();`,
  `
  f
  ${firstWrites((n) => `  row = [${n}]`)}
    row = [150] (49 skipped)
    row = []`,
);

cases.traces(
  'the first infinity and the first NaN are kept past the limit',
  `
  /** @trace */
  let x: number;
  const at = (i) => (i < 200 ? i : i < 300 ? Infinity : NaN);
  Array.from({ length: 400 }, (_, i) => (x = at(i + 1)));`,
  `
  ${firstWrites((n) => `x = ${n}`)}
  x = Infinity (99 skipped)
  x = NaN (99 skipped)
  x = NaN (99 skipped)`,
);

cases.traces(
  'track keeps every write',
  `
  /** @trace track */
  let n: number;
  for (let i = 1; i <= 150; i++) n = i;`,
  `
  ${firstWrites((n) => `n = ${n}`, 150)}`,
);

cases.traces(
  'callbacks that run after their call has ended are each a call of their own',
  `
  let tick;
  /** @trace */
  function start(): void {
    let n: number;
    tick = (i) => (n = i);
    for (let i = 1; i <= 150; i++) Promise.resolve(i).then(tick);
  }
  start();`,
  `
  start
  ${firstWrites((n) => `  n = ${n}`, 150)}`,
);

for (const [ending, code] of Object.entries({
  'process.exit': 'process.exit()',
  'log.flush and a kill': "log.flush(), process.kill(process.pid, 'SIGKILL')",
})) {
  it(`the held write survives ${ending} inside its loop`, async () => {
    const project = new Project({
      'a.ts': `
        import { log } from 'typetrace';
        /** @trace */
        function spin(n: number): void { for (;;) if (++n === 500) ${code}; }
        spin(0);`,
    });
    project.typetrace(['run', 'a.ts']);
    assert.match(await project.tree(), /n = 100\n {2}n = 500 \(399 skipped\)$/);
  });
}
