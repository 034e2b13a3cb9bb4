// Each program is run traced and untraced, and must print the same.
import assert from 'node:assert/strict';
import { Cases } from '../support/cases';
import { walk, withTrace } from '../support/tree';

const cases = new Cases();
const SLOPPY = { ending: 'cjs' };
const TYPESCRIPT = { ending: 'mts' };

cases.behavesAlike(
  'this before super(), and parameter properties',
  `
  class A { constructor(public n: number) {} }
  class B extends A { constructor(k: number) { if (k) super(k); else super(-1); } }
  class C extends A { own = 1; constructor(readonly c: number) { const d: number = c; super(d); } }
  class D extends A { constructor() { return { other: true } as any; } }
  console.log(new B(0), new C(1), new D());`,
  TYPESCRIPT,
);

cases.behavesAlike(
  'a later const on an early return, and defaults evaluated once',
  `
  let count = 0;
  function early(stop) { if (stop) return 'early'; const later = 1; return later; }
  function defaults(a = ++count, { b = ++count } = {}, c = () => a) { var a = 9; return [a, b, c()]; }
  console.log(early(true), early(false), defaults(), count);`,
);

cases.behavesAlike(
  "our names and globals do not clash with the program's",
  `
  function f(undefined, require, Symbol, Promise, Object, $t, _, e) {
    const found = typeof $tt + typeof result + typeof error;
    return [undefined, require, Symbol, Promise, Object, $t, _, e, found];
  }
  const before = Object.keys(globalThis).join();
  console.log(f(1, 2, 3, 4, 5, 6, 7, 8), before === Object.keys(globalThis).join());`,
  SLOPPY,
);

cases.behavesAlike(
  'hoisting, with functions that share a name with a var, a parameter or each other',
  `
  console.log(top());
  function top() { return [inner(), typeof later]; function inner() { return 1; } var later = 2; }
  function withVar() { const was = typeof x; var x = 1; function x() {} return [was, x]; }
  function twice() { 'use strict'; return f.name + f(); function f() { return 1; } function f() { return 2; } }
  function withParameter(p) { function p() {} return typeof arguments[0]; }
  function inBlock() { const a = f(); { function f() { return 2; } } return [a, f()]; function f() { return 1; } }
  function annexB(on) { if (on) function g() {} return typeof g; }
  console.log(withVar(), twice(), withParameter(1), inBlock(), annexB(true), annexB(false));`,
  SLOPPY,
);

cases.behavesAlike(
  'a variable named let, HTML comments and octal literals',
  `
  function f(x) {
    var let = 1, seen = [], y = 0;
    if (x) let
    { seen.push('block'); }
    if (!x) let // a comment
    y = 1
    for (var key in { a: 1, b: 2 }) let /* two
    lines */ seen.push(key)
    if (x); else let
    {}
    if (x) seen.push(010, '\\101') <!-- y
    let
    declared = 2
    return [seen, y, declared];
  }
  console.log(f(true), f(false));`,
  SLOPPY,
);

cases.behavesAlike(
  'arguments, this and new.target',
  `
  function mapped(a) { a = 2; return [arguments[0], arguments.length, (() => arguments[1])()]; }
  function Made() { return { direct: new.target === Made, callee: arguments.callee.name }; }
  const o = { m() { return (true ? this.n : 0)(); }, n() { 'use strict'; return this; } };
  console.log(mapped(1, 5), new Made(), o.m());`,
  SLOPPY,
);

cases.behavesAlike(
  'name and length',
  `
  const arrow = (a, b = 1) => a, Named = class {}, { picked = () => {} } = {};
  class K { field = (a) => a; static #hidden = function (a, b) {}; static hidden = K.#hidden; }
  function returned() { return function () {}; }
  const chosen = true ? () => {} : null, parenthesised = (() => (class {}))();
  function* yields() { yield () => {}; }
  const awaited = await (() => {});
  const all = [arrow, Named, picked, new K().field, K.hidden, returned(), chosen, parenthesised];
  console.log([...all, awaited, ...yields()].map((f) => f.name + '/' + f.length));`,
);

cases.behavesAlike(
  'a shebang and "use strict"',
  `
  #!/usr/bin/env node
  'use strict'
  function f() { return this }
  console.log(f(), (function () { return this })())`,
  SLOPPY,
);

cases.behavesAlike(
  '"use strict" in a function of a sloppy file',
  `
  function strict() { "other"; 'use strict'
    return this }
  function only() { 'use strict' }
  function sloppy() { return typeof this }
  console.log(strict(), only(), sloppy());`,
  SLOPPY,
);

cases.behavesAlike(
  'labels and fall-through',
  `
  const seen = [];
  a: b: for (let i = 0; i < 3; i++) c: for (const j of [0, 1, 2]) {
    switch (i + j) {
      case 0: seen.push('zero');
      default: seen.push('default');
      case 1: let scoped = j; seen.push(scoped); break;
      case 2: continue b;
      case 3: continue c;
    }
    d: { if (i) break d; seen.push(() => i); }
  }
  console.log(seen.map((one) => (one.call ? one() : one)));`,
);

cases.behavesAlike(
  'code without semicolons or spaces',
  `
  let n = 0
  const a = n++
  ;[1].forEach(x => n += x)
  const b = n++
  (console.log)(a, b)
  function f() { return n++
    [0] }
  function* g() {
    n = 1
    yield
    (n++)
    yield n
  }
  function bare() { if (n) return
    else n++ }
  class C { x = () => n++
    ['y'] = 1 }
  if(!n)n--;else{n++}do{n++}while(n<0)n++
  function tight(x){switch(x){case"a":return"b"}return[x]}
  console.log(f(), [...g()], bare(), new C().y, n, tight("a"), tight(1))`,
);

cases.behavesAlike(
  'comma expressions and parenthesised bodies',
  `
  const pair = (x) => (x++, { x }), curried = (a) => (b) => (a, b), object = () => ({});
  function comma(x) { return x++, x; }
  for (var i = 0, has = ('a' in { a: 1 }) ? 1 : 2; i < 1; i++);
  console.log(pair(1), curried(1)(2), object(), comma(1), has);`,
);

cases.behavesAlike(
  'generators with return, throw and delegation',
  `
  const steps = [];
  const spied = { [Symbol.iterator]: () => new Proxy({ next: (...args) => ({ value: args.length }) },
    { get: (target, key) => (steps.push(key), target[key]) }) };
  function* inner() { try { return yield 1; } catch (e) { yield 'caught ' + e; } finally { yield 'cleanup'; } }
  function* outer(source) { const got = yield* source; return got; }
  for (const end of ['next', 'throw', 'return']) {
    const g = outer(inner());
    console.log(g.next(), g[end]('x'), g.next(), g.next(), inner().return(1));
  }
  const g = outer(spied);
  console.log(g.next(), g.return(2), steps);`,
);

cases.behavesAlike(
  'finally overriding a result or an exception',
  `
  function a() { try { return 1; } finally { return 2; } }
  function b() { try { throw 1; } finally { return 2; } }
  function c() { try { try { return 1; } finally { throw 2; } } catch (e) { var e = 3; } return e; }
  function d() { let n = 1; try { return n; } finally { n = f(); } function f() { return 2; } }
  console.log(a(), b(), c(), d());`,
);

cases.behavesAlike(
  'the order of microtasks, ticks and timers',
  `
  const order = [];
  const tick = (n) => n < 14 && Promise.resolve().then(() => { order.push(n); tick(n + 1); });
  async function value() { return 1; }
  async function promise() { return Promise.resolve(1); }
  async function awaits() { await 1; await Promise.resolve(); await { then: (f) => f() }; }
  async function* bare() { yield 1; return; }
  async function* valued() { yield* bare(); yield* [1]; return 1; }
  async function loops() { for await (const x of [1, value()]); for await (const x of bare()) break; }
  async function drains() { for await (const x of valued()); }
  tick(0);
  process.nextTick(() => order.push('tick'));
  await Promise.all([value, promise, awaits, loops, drains].map((f) => f().then(() => order.push(f.name))));
  await new Promise(setImmediate);
  console.log(order.join(), Promise.resolve(1), Reflect.ownKeys(value()));`,
);

cases.behavesAlike(
  'an unhandled rejection is still reported, and a handled one is not',
  `
  const seen = [];
  const listener = (reason) => seen.push(reason);
  process.on('unhandledRejection', listener);
  async function thrown() { throw 'thrown'; }
  async function returned(what) { return Promise.reject(what); }
  async function thenable(what) { return { then: (_, fail) => fail(what) }; }
  async function awaitsFirst(what) { await 1; return { then: (_, fail) => fail(what) }; }
  async function loopsFirst(what) {
    for await (const x of { [Symbol.asyncIterator]: () => ({ next: () => ({ done: true }) }) });
    return { then: (_, fail) => fail(what) };
  }
  function sync() { const kept = Promise.reject('sync'); return kept; }
  thrown(), returned('returned'), thenable('thenable'), awaitsFirst('awaited'), loopsFirst('looped'), sync();
  returned('handled').catch(() => {}), thenable('handled').catch(() => {});
  await new Promise(setImmediate);
  process.off('unhandledRejection', listener);
  console.log(seen);`,
);

cases.behavesAlike(
  "a thenable's then, and a subclass's constructor, run only when the program runs them",
  `
  const calls = [];
  const thenable = { get then() { calls.push('get'); return (done) => done(calls.push('then')); } };
  class Counted extends Promise { constructor(f) { super(f); calls.push('new'); } }
  function passes(x) { const kept = x; return kept; }
  async function returns(x) { return x; }
  passes(thenable);
  console.log(calls, await returns(thenable), await returns(Counted.resolve(1)), calls);`,
);

cases.behavesAlike(
  'a stack overflow that the program catches',
  `
  let depth = 0;
  function down(n) { depth++; try { return down({ n }) + 1; } finally { depth--; } }
  function deepest() { try { return deepest(); } catch { return 'bottom'; } }
  function after() {}
  try { down(); } catch (error) { console.log(error.name, error.message, depth); }
  console.log(deepest());
  after();`,
  {
    checkTrace: (path) =>
      withTrace(path, (trace) => {
        const roots = trace.children(0, 0, 100).filter(({ role }) => role === 'scope');
        assert.equal(roots.at(-1).name, 'after');
        const isDown = ({ name }) => name === 'down';
        let depth = 0;
        let call = roots.find(isDown);
        while (call) {
          assert.equal(call.outcome, 'threw');
          depth++;
          call = trace.children(call.children, 0, 9).find(isDown);
        }
        assert.ok(depth > 100, `only ${depth} nested calls were recorded`);
      }),
  },
);

cases.behavesAlike(
  'a function that is turned into a string runs elsewhere',
  `
  import { runInNewContext } from 'node:vm';
  function maker() {
    return [
      async function (xs) { let sum = 0; for await (const x of xs) sum += x > 1 ? await x : 0; return sum; },
      (xs) => [...(function* () { try { yield* xs; } catch {} })()].length,
      (xs, n = xs ? 1 : 2) => new (class extends (xs ? Object : Array) { f = n ? 3 : 4; })().f,
    ];
  }
  for (const f of maker()) console.log(await runInNewContext('(' + f + ')([1, 2, 3])'));`,
);

cases.behavesAlike(
  "the engine's error messages",
  `
  const o = { a: {} };
  const faults = [
    () => o.a.b(),
    () => { const { x } = o.missing; },
    () => { const [x] = o.a; },
    () => { for (const x of o.a); },
    () => { early; const early = 1; },
    async () => (await o).nope(),
    async () => { const { x } = await o.missing; },
  ];
  for (const fault of faults) try { await fault(); } catch (error) { console.log(error.message); }`,
);

cases.behavesAlike(
  'enums, namespaces, decorators, using and type syntax',
  `
  enum E { A = 1, B = A << 1 }
  namespace N { export const x: number = E.B, [y] = [x]; export function f<T>(t: T): T { return t!; } }
  const logged = (method: any) => function (this: any) { return method.call(this) + 1; };
  abstract class Base { abstract size(): number; declare tag: string; }
  class D extends Base { @logged size(): number { return <number>N.f(1) satisfies number; } }
  function uses(this: void): number { using r = { [Symbol.dispose]: () => console.log('disposed') }; return 1; }
  const cast = N.x as number
  (console.log)(E, N.x, N.y, new D().size(), uses(), cast);`,
  {
    ...TYPESCRIPT,
    checkTrace: (path) =>
      withTrace(path, (trace) =>
        assert.ok([...walk(trace)].some(({ entry }) => entry.name === 'D.size')),
      ),
  },
);
