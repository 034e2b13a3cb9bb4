// `this`, and what a call has changed. Most sources change their objects through
// calls such as `push`, so that the trees have no writes.
import assert from 'node:assert/strict';
import { ROOTS } from '../../src/common/model/ids';
import { Cases } from '../support/cases';
import { childrenOf, treeOf, withTrace } from '../support/tree';

const cases = new Cases();

cases.traces(
  'a marker on a class reaches its members',
  `
  /** @trace */
  class Counter {
    static { const start: number = 7; }
    constructor(private count: number) {}
    get value(): number { return this.count; }
    set value(to: number) { this.count = to; }
    #double = (): number => this.count * 2;
    /** @trace off */
    quiet(n: number): number { return this.#double() + n; }
  }
  const counter = new Counter(1);
  counter.value += 1;
  counter.quiet(1);`,
  `
  start => 7
  Counter.constructor => Counter { count: 1, #double: [Function #double] }
    count = 1
  Counter.value => 1
    this = Counter { count: 1, #double: [Function #double] }
  Counter.value
    this = Counter { count: 1, #double: [Function #double] }
    to = 2
    this.count = 2
    this changed: .count 1 → 2
  Counter.#double => 4
    this = Counter { count: 2, #double: [Function #double] }`,
);

cases.traces(
  'methods, accessors and arrow functions in fields record this',
  `
  /** @trace */
  class Stack {
    items: number[] = [];
    push(item: number): void { this.items.push(item); }
    get size(): number { return this.items.length; }
    set top(item: number) { this.items.fill(item); }
    version(): number { return 1; }
  }
  const stack = new Stack();
  stack.push(1), stack.size, (stack.top = 2), stack.version();
  const { version } = stack;
  version();
  class Button { clicks = [0]; /** @trace */ onClick = () => this.clicks.pop(); }
  new Button().onClick();`,
  `
  Stack.push
    this = Stack { items: [] }
    item = 1
    this changed: .items[0] added 1
  Stack.size => 1
    this = Stack { items: [1] }
  Stack.top
    this = Stack { items: [1] }
    item = 2
    this changed: .items[0] 1 → 2
  Stack.version => 1
    this = Stack { items: [2] }
  Stack.version => 1
    this = undefined
  Button.onClick
    this = Button { clicks: [0], onClick: [Function onClick] }
    this changed: .clicks[0] removed 0`,
);

cases.traces(
  'outside a class, this is recorded for a method that uses it, and where it is declared',
  `
  // @trace-file
  function first(this: string[]): string { return this[0]; }
  function upper(this: string): string { return this.toUpperCase(); }
  function free(this: void): void {}
  function undeclared(): void { this.length; }
  /** @trace all */
  function underAll() { this.length; }
  const counter = { n: 1, get(): number { return this.n; }, zero(): number { return 0; } };
  const old = { read: function (): number { return this.length; } };
  first.call(['a']), upper.call('b'), free(), undeclared.call([]), underAll.call([]);
  counter.get(), counter.zero(), old.read.call([]);`,
  `
  first => "a"
    this = ["a"]
  upper => "B"
    this = "b"
  free
  undeclared
  underAll
    this = []
  get => 1
    this = { n: 1, get: [Function get], zero: [Function zero] }
  zero => 0
  read => 0
    this = []`,
);

cases.traces(
  'a constructor has the new object as its result',
  `
  // @trace-file
  class Base { constructor(readonly name: string) { if (name) return; } }
  class Derived extends Base {
    size = 1;
    constructor(name: string) { if (!name) throw 'no name'; super(name); }
  }
  class Swapped { own = 1; constructor() { return { other: 2 }; } }
  new Derived('a'), new Swapped();
  try { new Derived(''); } catch {}`,
  `
  Derived.constructor => Derived { name: "a", size: 1 }
    name = "a"
    Base.constructor => Derived { name: "a" }
      name = "a"
  Swapped.constructor
    this = Swapped { own: 1 }
  Derived.constructor !
    name = ""
    <exception> = "no name"`,
);

cases.traces(
  'a static method records the static state of its class',
  `
  // @trace-file
  class Registry {
    static names: string[] = [];
    static early = Registry.count();
    static #ids = [0];
    static add(name: string): void { Registry.names.push(name); this.#ids.push(1); }
    static count(): number { return 0; }
  }
  class Maths { static double(n: number): number { return 2 * n; } }
  class Model { static table = 'none'; static #rows = 1; static create(): unknown { return new this(); } }
  class User extends Model {}
  Registry.add('a'), Maths.double(1), User.create();`,
  `
  Registry.count => 0
    this = class Registry { names: [] }
  Registry.add
    this = class Registry { names: [], early: 0, #ids: [0] }
    name = "a"
    this changed: .names[0] added "a", .#ids[1] added 1
  Maths.double => 2
    n = 1
  Model.create => User {}
    this = class User { table: "none", #rows: 1 }`,
);

cases.traces(
  'skip=this and diagn leave this out',
  `
  import { log } from 'typetrace';
  class List {
    items = [1];
    /** @trace skip=this */
    constructor() {}
    /** @trace skip=this */
    add(item: number): void { this.items.push(item); }
    /** @trace diagn */
    clear(): void { log('clearing'); this.items.splice(0); }
  }
  const list = new List();
  list.add(2), list.clear();`,
  `
  List.constructor
  List.add
    item = 2
  List.clear
    clearing`,
);

cases.traces(
  'maxChildren and nan take no notice of this, private fields or mutations',
  `
  class Hidden { #ratio = NaN; }
  /** @trace nan maxChildren=1 */
  class Mean {
    value = NaN;
    constructor(hidden: Hidden) {}
    add(xs: number[]): void { xs.push(NaN); }
  }
  new Mean(new Hidden()).add([]);`,
  `
  Mean.constructor => Mean { value: NaN }
    hidden = Hidden { #ratio: NaN }
  Mean.add
    this = Mean { value: NaN }
    xs = []
    xs changed: [0] added NaN`,
);

cases.traces(
  'the end of a call shows how it has changed its arguments',
  `
  // @trace-file
  function sort(xs: number[], unchanged: number[]): void { xs.sort(); unchanged.sort(); }
  function remember(map: Map<string, number>, set: Set<number>): void { map.set('a', 2); set.clear(); }
  function nested(order: object): void { order.lines[0].tags.push('new'); }
  function undone(xs: number[]): void { xs.push(1); xs.pop(); }
  function longer(xs: unknown[]): void { xs.push('x'); }
  function fails(xs: number[]): void { xs.pop(); throw 'up'; }
  sort([2, 1], [1, 2]), remember(new Map([['a', 1]]), new Set([1]));
  nested({ lines: [{ tags: [] }] }), undone([]), longer(['a', 'b', 'c', 'd']);
  try { fails([1]); } catch {}`,
  `
  sort
    xs = [2, 1]
    unchanged = [1, 2]
    xs changed: [2, 1] → [1, 2]
  remember
    map = Map(1) { "a" => 1 }
    set = Set(1) { 1 }
    map changed: ["a"] 1 → 2
    set changed: removed 1
  nested
    order = { lines: [{ tags: [] }] }
    order changed: .lines[0].tags[0] added "new"
  undone
    xs = []
  longer
    xs = ["a", "b", "c", … 1 more]
    xs changed: .length 4 → 5
  fails !
    xs = [1]
    xs changed: [0] removed 1
    <exception> = "up"`,
  { maxValueWidth: 3 },
);

cases.traces(
  'an async function and a generator are compared when they end',
  `
  // @trace-file
  async function later(xs: number[]): Promise<void> { await 0; xs.push(1); }
  async function rejects(xs: number[]): Promise<void> { await 0; xs.push(2); throw 'up'; }
  function* drain(xs: number[]): Generator<number> { while (xs.length > 0) yield xs.pop(); }
  await later([]), await rejects([]).catch(() => {});
  [...drain([1])];
  for (const first of drain([1, 2])) break;`,
  `
  later
    xs = []
    xs changed: [0] added 1
  rejects !
    xs = []
    xs changed: [0] added 2
    <exception> = "up"
  drain
    xs = [1]
    yield = 1
    xs changed: [0] removed 1
  drain
    xs = [1, 2]
    yield = 2
    xs changed: [1] removed 2`,
);

cases.traces(
  'an async function that returns a promise is compared when that settles',
  `
  // @trace-file
  /** @trace off */
  async function other(xs, fails) { await 0; xs.push(2); if (fails) throw 'up'; return 3; }
  async function forwards(xs: number[], fails = false): Promise<number> {
    xs.push(1);
    return other(xs, fails);
  }
  async function lazy(xs: number[], ys: number[]): Promise<number> {
    ys.push(1);
    return { then: (resolve) => other(xs).then(resolve) };
  }
  const xs = [];
  await forwards(xs), xs.push('by the caller');
  await forwards([], true).catch(() => {}), await lazy([], []);`,
  `
  forwards => 3
    xs = []
    xs changed: [0] added 1, [1] added 2
  forwards !
    xs = []
    xs changed: [0] added 1, [1] added 2
    <exception> = "up"
  lazy => 3
    xs = []
    ys = []
    ys changed: [0] added 1
    xs changed: [0] added 2`,
);

cases.traces(
  'a printer that makes new objects does not make a value look changed',
  `
  import { formatWith } from 'typetrace';
  class Point { x = 1; }
  formatWith(Point, ({ x }) => ({ at: [x] }));
  /** @trace */
  function look(point: Point): void {}
  look(new Point());`,
  `
  look
    point = { at: [1] }`,
);

cases.traces(
  'a printer that the call adds is not used for the comparison',
  `
  import { formatWith } from 'typetrace';
  class Money { cents = [1]; }
  /** @trace */
  function setUp(kept: Money, spent: Money): Money {
    formatWith(Money, () => 'money'), spent.cents.pop();
    return kept;
  }
  setUp(new Money(), new Money());`,
  `
  setUp => money
    kept = Money { cents: [1] }
    spent = Money { cents: [1] }
    spent changed: .cents[0] removed 1`,
);

cases.behavesAlike(
  'reading a value does not make it look changed',
  `
  import { EventEmitter } from 'node:events';
  import { inspect } from 'node:util';
  function look(value, read) { read(value), inspect(value); }
  look(new Error('no', { cause: new Error('why') }), (error) => [error.stack, error.cause.stack]);
  look(new URL('https://example.com/?a=1'), (url) => url.searchParams.get('a'));
  look(new Headers({ b: '2', a: '1' }), (headers) => [...headers]);
  look(new AbortController(), (controller) => controller.signal.aborted);
  look(new Response('text'), (response) => [response.headers, response.body]);
  look(new Request('https://example.com'), (request) => [request.signal, request.headers]);
  look(new EventEmitter(), (emitter) => emitter.listeners('data'));
  look(Buffer.from('text'), (buffer) => buffer.buffer);
  look(Promise.resolve(1), (promise) => promise.then());
  look(new Proxy({ a: [1] }, {}), (proxy) => proxy.a);
  look({ get now() { return Math.random(); } }, (object) => object.now);
  console.log('looked');`,
  {
    checkTrace: async (path) => {
      const tree = await treeOf(path);
      assert.equal(tree.match(/^look$/gm).length, 11);
      assert.doesNotMatch(tree, / changed/);
    },
  },
);

cases.behavesAlike(
  'a stack overflow does not make a value look changed',
  `
  const shared = { a: { b: { c: { d: [1] } } } };
  class Walker { #data = shared; down(data) { this.down(data); } }
  try { new Walker().down(shared); } catch (error) { console.log(error.name); }`,
  {
    checkTrace: (path) =>
      withTrace(path, (trace) => {
        const roles = new Set();
        for (let [entry] = trace.children(ROOTS, 1, 2); entry;) {
          const children = childrenOf(trace, entry.children);
          for (const { role } of children) roles.add(role);
          entry = children.find(({ role }) => role === 'scope');
        }
        assert.deepEqual([roles.has('value'), roles.has('mutation')], [true, false]);
      }),
  },
);
