import { Cases } from '../support/cases';

const cases = new Cases({
  'tsconfig.json': { compilerOptions: { jsx: 'react', jsxFactory: 'h' } },
});

cases.traces(
  'debug records what is annotated, and nothing else',
  `
  /** @trace */
  function area(w: number, h: number, unit = 'cm'): number {
    const scaled: number = w * 2;
    const other = h + 1;
    return scaled * other;
  }
  function unmarked(n: number): number { return n; }
  unmarked(area(3, 3));`,
  `
  area => 24
    w = 3
    h = 3
    scaled => 6`,
);

cases.traces(
  'a nested function is a scope if it has a return type',
  `
  // @trace
  function outer() {
    const typed = (n: number): number => n + 1;
    const untyped = (n: number) => { const kept: number = n; return kept; };
    return typed(1) + untyped(5);
  }
  outer();`,
  `
  outer
    typed => 2
      n = 1
    kept => 5`,
);

cases.traces(
  'destructuring records each name, and calls nest under their binding',
  `
  // @trace-file
  function pair({ a, b: [c] }: { a: number; b: number[] }, ...rest: string[]): [number, number] {
    return [a, c];
  }
  export const [x, y]: number[] = pair({ a: 1, b: [2] }, 'r');`,
  `
  [x, y]
    pair => [1, 2]
      a = 1
      c = 2
      rest = ["r"]
    x => 1
    y => 2`,
);

cases.traces(
  'markers stand before declarations, properties, arguments, overloads and statements',
  `
  /** Adds one. @trace */
  export const inc = (n: number) => n + 1;
  const object = { /** @trace */ method(n: number) {}, other(n: number) {} };
  /** @trace */
  function over(n: string): string;
  function over(n: unknown): unknown { return n; }
  function untraced() {
    // @trace track
    if (inc(1)) object.method(2);
    const ignored: number = 1;
  }
  untraced();
  object.other(3);
  ['a'].map(/** @trace */ (s: string) => over(s));`,
  `
  inc
    n = 1
  if (inc(1)): true
    method
      n = 2
  (anonymous)
    s = "a"
    over => "a"
      n = "a"`,
);

cases.traces(
  'track records every function, branch, loop and iteration',
  `
  /** @trace track */
  function run(xs: number[]) {
    for (const x of xs) {
      if (x === 1) continue;
      else if (x === 2) xs.find(() => true);
      else break;
    }
    let n = 0;
    do n = n ? 2 : 1; while (n < 2);
    switch (n) {
      case 1:
      case 2: n++;
      default: n++;
    }
    try { throw 'up'; } catch {}
  }
  run([1, 2, 3, 4]);`,
  `
  run
    xs = [1, 2, 3, 4]
    for
      iteration
        x = 1
        if (x === 1): true
      iteration
        x = 2
        else if (x === 2): true
          (anonymous)
      iteration
        x = 3
        else if (x === 2): false
    while
      iteration
        if (n): false
      iteration
        if (n): true
    switch (n): case 1, case 2
    switch (n): default
    <exception> = "up"
    catch`,
);

cases.traces(
  'diagn records logs under their function, and off records nothing',
  `
  // @trace-file diagn
  import { log } from 'typetrace';
  function silent(n: number): number { return n; }
  function talks(n: number): number { const m: number = n; log('saw', m); return m; }
  /** @trace off */
  function off(n: number): number { log('never'); return n; }
  off(talks(silent(1)));`,
  `
  talks
    saw 1`,
);

cases.traces(
  'a level is inherited, and the run level chooses among them',
  `
  /** @trace 3 */
  function detail(n: number): number {
    /** @trace track */
    const inherits: number = n;
    /** @trace 2 */
    const important: number = n;
    return n;
  }
  /** @trace 2 */
  function summary(n: number): number { return detail(n); }
  summary(1);`,
  `
  summary => 1
    n = 1
    important => 1`,
  { level: 2 },
);

cases.traces(
  'all, skip, types and show choose which values are recorded, and how they read',
  `
  /** @trace all skip=b,d */
  function everything(a, b: number) { const c = a, d: number = b; for (const e of [1]); return c; }
  /** @trace types */
  function typed(a: Array<number>): string { const b: 1 | 2 = 1; return 's'; }
  /** @trace show */
  function flat(a: string[]) {}
  everything(1, 2);
  typed([]);
  flat(['x'.repeat(45), 'y'.repeat(45)]);`,
  `
  everything => 1
    a = 1
    c => 1
    e = 1
  typed: string => "s"
    a: Array<number> = []
    b: 1 | 2 => 1
  flat
    a = ["${'x'.repeat(45)}", "${'y'.repeat(45)}"]`,
);

cases.traces(
  'maxDepth, maxChildren and nan throw',
  `
  const attempt = (work) => { try { work(); } catch (error) { console.log(error.name); } };
  /** @trace maxDepth=2 */
  function down() { down(); }
  /** @trace track maxChildren=2 */
  function spin() { while (true); }
  /** @trace nan */
  function ratio(a: number): number { const r: number = a / 0; return r; }
  /** @trace nan */
  function root(): number { return Math.sqrt(-1); }
  [down, spin, () => ratio(1), root].forEach(attempt);`,
  `
  down !
    down !
      <exception> = TraceLimitError: down (case-8.mts:3) is nested deeper than its maxDepth=2.
  spin !
    while !
      iteration
      iteration
      <exception> = TraceLimitError: while (case-8.mts:5) has more children than maxChildren=2.
  ratio !
    a = 1
    r => Infinity !
      <exception> = TraceLimitError: r (case-8.mts:7) is Infinity, and its marker says nan.
  root => NaN !
    <exception> = TraceLimitError: root (case-8.mts:9) is NaN, and its marker says nan.`,
  { prints: Array(4).fill('TraceLimitError').join('\n') },
);

cases.traces(
  'in JavaScript, JSDoc types are the annotations',
  `
  /**
   * @trace
   * @param {number} a
   * @returns {number}
   */
  function add(a, b) {
    /** @type {number} */
    const sum = a + b;
    const other = sum;
    return other;
  }
  /** @trace @type {(s: string) => string} */
  const same = (s) => s;
  same(String(add(1, 2)));`,
  `
  add => 3
    a = 1
    sum => 3
  same => "3"
    s = "3"`,
  { ending: 'cjs' },
);

cases.traces(
  'in TSX, branches are recorded, and a marker in JSX text is not a marker',
  `
  const h = (tag, props, ...children) => [tag, ...children];
  /** @trace track */
  function Badge({ on }: { on: boolean }): unknown {
    return <p>// @trace is text here{on ? <b /> : null}</p>;
  }
  Badge({ on: true });`,
  `
  Badge => ["p", "// @trace is text here", ["b"]]
    on = true
    if (on): true`,
  { ending: 'tsx' },
);

cases.traces(
  'an exception is recorded where it is thrown, and marks what it unwinds',
  `
  // @trace-file
  function inner(what: unknown): number { throw what; }
  function middle(what: unknown): number { const n: number = inner(what); return n; }
  function outer(what: unknown): string {
    try { middle(what); } catch { const after: number = 1; }
    return 'caught';
  }
  const error = new RangeError('same');
  outer(error);
  outer('text');
  try { inner(error); } catch {}`,
  `
  outer => "caught"
    what = RangeError: same
    middle !
      what = RangeError: same
      n !
        inner !
          what = RangeError: same
          <exception> = RangeError: same
    after => 1
  outer => "caught"
    what = "text"
    middle !
      what = "text"
      n !
        inner !
          what = "text"
          <exception> = "text"
    after => 1
  inner !
    what = RangeError: same
    <exception> = RangeError: same`,
);

cases.traces(
  'the recorded result is the one that the function really returns, after any finally',
  `
  // @trace-file
  function overridden(): number { try { return 1; } finally { return 2; } }
  function abandoned(): unknown { for (;;) try { return 1; } finally { break; } }
  function nothing(): void {}
  overridden(), abandoned(), nothing();`,
  `
  overridden => 2
  abandoned => undefined
  nothing`,
);

const FILTERED = `
  // @trace-file
  class Shop { buy(n: number): number { const tax: number = helper(n); return tax; } }
  function helper(n: number): number { return n; }
  new Shop().buy(1);`;

cases.traces('include keeps the functions that match', FILTERED, 'helper => 1\n  n = 1', {
  include: ['\\.mts/helper$'],
});

cases.traces('exclude drops a method, but not what it calls', FILTERED, 'helper => 1\n  n = 1', {
  exclude: ['/buy$'],
});

cases.traces(
  'a condition reads as one short line, without its comments',
  `
  /** @trace track */
  function sign(n: number, url = '') {
    if (
      n > 0 && // Zero has no sign.
      url !== 'http://a' /* nor this */
    ) {}
    if (n === 1111111111 || n === 2222222222 || n === 3333333333 || n === 4444444444) {} else {}
    return (n < 0) ? -1 : n > 0 ? 1 : 0;
  }
  sign(1);`,
  `
  sign
    n = 1
    if (n > 0 && url !== 'http://a'): true
    if (n === 1111111111 || n === 2222222222 || n === 3333333333 ||…): false
    else if (n > 0): true`,
);

cases.traces(
  'outside a function, the filters know a branch as then, else or its case',
  `
  // @trace-file track
  for (const kept of [true, false]) if (kept) {} else {}
  switch (1) { case 1: ; case 2: ; }`,
  `
  if (kept): true
  switch (1): case 2`,
  { include: ['/then$', '/case 2$', 'kept\\)'] },
);

cases.traces(
  'keepLast shows the last children of each scope',
  `
  /** @trace */
  function count(): string { for (let i = 0; i < 5000; i++) { const n: number = i; } return 'end'; }
  count();`,
  `
  count => "end"
    … 4998 earlier entries not kept
    n => 4998
    n => 4999`,
  { keepLast: 3 },
);
