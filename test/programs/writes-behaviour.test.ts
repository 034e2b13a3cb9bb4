// Each program writes in ways that are easy to get wrong, and must print the same traced and untraced.
import { Cases } from '../support/cases';

const cases = new Cases();
const SLOPPY = { ending: 'cjs' };

/** Only `debug` limits the writes that are kept, and it adds code for that. */
function behavesAlike(name, source, options = {}) {
  for (const words of ['track all', 'debug all']) {
    cases.behavesAlike(`${name}, under ${words}`, source, { ...options, words });
  }
}

behavesAlike(
  'each object, key, getter, setter, trap and conversion runs once, in its order',
  `
  const seen = [];
  const note = (what, value) => (seen.push(what), value);
  const traps = new Proxy({}, { get: (_, trap) => (...args) => note(trap, Reflect[trap](...args)) });
  const key = { toString: () => note('toString', 'p') }, number = { valueOf: () => note('valueOf', 1) };
  const o = { get p() { return note('get', number); }, set p(x) { note('set'); } };
  const outer = { get o() { return note('outer', o); }, proxy: new Proxy({ p: 1, list: [] }, traps) };
  let x = number;
  note('object', o)[note('key', key)] += note('value', 1);
  outer.o.p++, --outer.o[key], x++, (outer.o.p &&= 1), (outer.o.p ||= note('never')), outer.proxy.p++;
  [outer.o.p, outer.proxy[key], note('third', o).p = note('default')] = note('right', [1, 2]);
  ({ p: outer.proxy.p, ...outer.o.p } = o);
  for (outer.o[key] of [1, 2]) note('body');
  for (outer.proxy.p in { a: 1 });
  (outer.proxy.list ??= []).concat(), (outer.o[key] = 'a').trim(), ['a', 'b'][outer.o.p++].trim();
  x = number, ['a', 'b'][x++].trim();
  try { null[note('key of null')] = note('value for null'); } catch (error) { note(error.message); }
  console.log(seen.join(), x);`,
);

behavesAlike(
  'a target that the right side changes, and writes that suspend',
  `
  let node = { n: 0 }, i = 0;
  const first = node, list = [0, 0, 0];
  node.next = node = { n: 1 };
  list[i++] = list[i++] = i++;
  [node, node.n] = [{ n: 2 }, 3];
  function* fill(o) { o[yield 1][yield 2] += yield 3; }
  const grid = [[1]], steps = fill(grid);
  [0, 0, 0, 5].forEach((sent) => steps.next(sent));
  const add = async (k) => (list[await k] += await k);
  const fib = (n, memo = []) => (memo[n] ??= n < 2 ? n : fib(n - 1, memo) + fib(n - 2, memo));
  console.log(first, node, i, grid, await Promise.all([add(1), add(2)]), list, fib(20));`,
);

behavesAlike(
  'the names that functions take from their targets',
  `
  let a, b, c = 1, d, e, f, g;
  const o = { inner: {} };
  a = () => {}, b ??= class { static own = this.name; }, c &&= function () {}, (d) = () => {};
  [e = () => {}] = [], ({ f = class {} } = {}), (o.p = () => {}), (o.q ||= () => {});
  globalThis.shared = undefined, shared ??= () => {};
  const called = (g = function () { return g.name; })();
  console.log([a, b, c, d, e, f, o.p, o.q, shared].map(({ name }) => name), b.own, called);
  delete globalThis.shared;

  function frame() {
    const { prepareStackTrace } = Error;
    Error.prepareStackTrace = (_, frames) => frames[1].getFunctionName();
    const { stack } = new Error();
    Error.prepareStackTrace = prepareStackTrace;
    return stack;
  }
  function Made() { this.method = function () { return frame(); }; }
  Made.prototype.inherited = function () { return frame(); };
  o.inner.arrow = () => frame();
  console.log(new Made().method(), new Made().inherited(), o.inner.arrow());`,
  SLOPPY,
);

behavesAlike(
  'super, private members, class fields and defaults',
  `
  const seen = [];
  let next = 0;
  class A { get x() { return seen.push('get'); } set x(v) { seen.push(v, this.constructor.name); } }
  class B extends A {
    static count = next++;
    [next += 1] = (this.y = next++, super.x = 0);
    #field = 1n;
    get #held() { return seen.push('private get'); }
    set #held(v) { seen.push('private set'); }
    static { this.count += 2; }
    constructor(n = next++, m = (n = arguments.length)) {
      try { this.early = seen.push('never'); } catch (error) { seen.push(error.message); }
      super().late = [n, m];
    }
    run(k) {
      super.x += 1, super[k]++, (super.x &&= 5), ([super.x, this.#held, this.#field] = [1, 2, 3n]);
      return [this.#field++, this.#held--, [0, 'a'][this.#held++ * 0 + 1].trim()];
    }
  }
  const b = new B();
  console.log(b.run('x'), b, B.count, next, seen);`,
);

behavesAlike(
  'with, globals, eval and arguments',
  `
  const seen = [];
  let x = 0;
  const scope = new Proxy({ x: 1 }, { has: (to, key) => (seen.push(key), key in to) });
  with (scope) x = 2, x++, [x] = [x + 1], x ||= 5;
  Object.defineProperty(globalThis, 'spied', {
    configurable: true, get: () => (seen.push('get'), {}), set: () => seen.push('set'),
  });
  spied = 1, spied++, spied.p = 1, [spied] = [1], spied ??= () => {};
  delete globalThis.spied;
  function f(a) { a++, (arguments[0] += 1), eval('var b = 1'), b++; return [a, b]; }
  const named = function self() { return (self = () => 'other')(), typeof self; };
  Object.freeze(scope).x = 9, 'text'.length = 0;
  console.log(seen, x, scope.x, f(1), named());`,
  SLOPPY,
);

behavesAlike(
  "the engine's error messages",
  `
  const o = { a: {}, n: 0 }, fixed = 1, list = [1, 1, 1, 1, 1, 1, 1, 1, 1];
  let i = 0, x;
  const faults = [
    () => (o.missing.p = 1), () => o.missing[i]++, () => (fixed = 2), () => (undeclared = 1),
    () => { early.p = 1; let early; }, () => { early ??= () => {}; let early; },
    () => ([x] = o.a), () => ({ x } = o.missing), () => ({ a: [o.p] } = o), () => { for (x of o.a); },
    () => (x = 1)(), () => (x += 1).nope(), () => new (x ||= 1)(), () => (o.a[i] ??= 1).push(),
    () => (o.n += 1)(), () => (fixed ??= 2)(), () => (x = 1, o.n = 2, x)(), () => (x = 1)\`\`,
    () => list[i++](), () => list[o.n--].nope(), () => list[-i++ + 1]?.a.b(), () => (x = o.a.b()),
    () => o[i++]?.a().b, () => o[i++]?.(), () => delete o[i++]?.a().b, () => o.none?.[i++].a(),
    () => { const [y] = list[i++]; }, () => { const { y } = o[i++]; }, () => ([x] = list[--i]),
    () => { for (const y of list[i++]); }, () => [...list[i++]], () => Math.max(...(x = 1)),
    () => { const [y] = (x = 1); }, () => ([x] = [1])(), () => [x = 1, i++].nope(),
    () => \`\${i++}\`.nope(), () => ((y = list[i++]()) => {})(),
    () => ([[x]] = [i++]), () => ([{ x }] = [o[i++]]), () => { const [[y]] = [(x = 1)]; },
    () => { for (const [y] of [i++]); }, () => { for (const { y } of [o[i++]]); },
    () => { class A extends (x = 1) {} }, () => (([y] = x = 1) => {})(), () => ({ p: [x] = o.n++ } = {}),
  ];
  for (const fault of faults) {
    try { fault(); console.log('no error'); } catch (error) { console.log(error.message); }
  }`,
);

behavesAlike(
  'writes in code without semicolons or spaces',
  `
  let a = 0, b = 0, o = { list: [() => 1] }
  a = 1
  b = a
  ++b
  o.list[0] = o.list[0]
  a++
  ;[b] = [a]
  if(a)a++;else--a
  do a--
  while(a>0)
  for(a=0,b=("x"in o)?1:2;a<2;a++)b+=a+++b
  l:for(a of[1,2])for(b in o)continue l
  if(a)for(const c of["ab"][a--,0]);else b=9
  function f(){return a++}function*g(){yield++a;yield b=1}
  const h=()=>a++
  o.list[b=0]()
  o.list[b++]()
  Array.of(1).forEach(()=>a++)
  if(a)Array.of(1).forEach(()=>a++);else b=0
  switch(a++){case b++:default:a=typeof b--}
  console.log(a,b,f(),[...g()],h())`,
);

behavesAlike(
  'type syntax around targets, and exported variables',
  `
  export let n: number = 0;
  namespace N { export let m: number = 0; m++; [m] = [m + 1]; export const f = () => (m ||= 1); }
  const enum Key { A }
  let o: any = { list: [0] }, f: any;
  (n as any)++, (n! = 2), (<any>o).list![Key.A]! += 1, ([(o as any).p, n!] = [1, 3]);
  (o satisfies object as any).q = 1, (f ??= (() => {}) as any), (N.m += 1);
  class Base { constructor(run: () => void) { run(); } }
  class Heir extends Base { constructor(readonly own: number) { super(() => n++); } }
  console.log(new Heir(1), n, N.m, N.f(), o, f.name);`,
  { ending: 'mts' },
);
