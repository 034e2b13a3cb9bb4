// Sources that must record the same trace whichever toolchain compiles them. Each exports `main`.

/** These can be compiled for any target, including ES5. */
export const SAMPLES = {
  parameters: `
    /** @trace */
    function pick({ a, b: [c], ...others }: any, d: number = 2): number {
      return a + c + d + Object.keys(others).length;
    }
    /** @trace */
    function count(first: string, ...rest: string[]): number { return rest.join().length; }
    /** @trace types */
    const add = (x: number) => (y: number): number => x + y;
    /** @trace */
    function nothing(unused: number): void {}
    export function main() {
      nothing(pick({ a: 1, b: [2], e: 3 }, undefined) + count('x', 'y') + add(1)(2));
    }`,
  bindings: `
    /** @trace */
    function pair(n: number): [number, number] { return [n, n + 1]; }
    /** @trace */
    export const top: number = pair(7)[0], { length }: string = 'abc';
    /** @trace */
    export function main(): number {
      const [first, second = 0]: number[] = pair(1), skipped = 5;
      const { size = 3, ...more }: any = { other: skipped };
      { const first: string = 'inner'; }
      const viaOptional: number = (more?.other ?? 0) + size;
      return first + second + viaOptional + top + length;
    }`,
  classes: `
    class Ledger { protected history: number[] = []; }
    class Base extends Ledger { constructor(protected readonly name: string) { super(); } }
    /** @trace */
    class Account extends Base {
      constructor(name: string, private balance: number = 0) { super(name); }
      get total(): number { return this.balance; }
      static open(name: string): number { return new Account(name).deposit(5); }
      deposit(amount: number): number {
        const after: number = this.balance + amount;
        this.history.push(after);
        return (this.balance = after) + this.total;
      }
    }
    export const main = () => Account.open('a');`,
  receivers: `
    /** @trace show */
    class Shape {
      static made: number = 0;
      sides: number[] = [];
      grow = (by: number): number => this.sides.push(by);
      later = async (by: number): Promise<number> => this.sides.push(await by);
      constructor(first: number) { this.sides.push(first); }
      static make(): void { Shape.made++; }
      async wait(side: number): Promise<void> { this.sides.push(await side); }
      async idle(): Promise<number> { return await 0; }
    }
    /** @trace show */
    class Square extends Shape { constructor(side: number) { super(side); } }
    /** @trace */
    const stack = { items: [1], pop(): void { this.items.pop(); } };
    /** @trace */
    function size(this: number[]): number { return this.length; }
    export async function main() {
      const square = new Square(0);
      Shape.make(), square.grow(1), stack.pop(), size.call([1]);
      await square.later(2), await square.wait(3), await square.idle();
    }`,
  writes: `
    /** @trace show */
    export let total: number = 0;
    /** @trace show */
    let renamed: number = 0;
    export { renamed as alias };
    /** @trace show */
    class Counter {
      counts: any = {};
      add(word: string): void {
        this.counts[word] ??= 0;
        [0].forEach(() => this.counts[word]++);
        (this.counts.all ||= []).push(word);
      }
    }
    /** @trace show */
    export function main(): void {
      let a: number = 1, b: number = 2, other = 0;
      const grid: any = { rows: [['x']] };
      { let a: number = 5; a **= 2; }
      a += other = 3, b++, (total += a), total++, renamed--, (renamed = 7);
      [a, b] = [b, a];
      ({ a, b: grid.b = 9 } = { a: 0, b: undefined });
      grid.rows[a][a++] = 'y';
      for (b of [1, 2]) a &&= b;
      for (let i = 0; i < 103; i++) [0].forEach(() => (b = i));
      new Counter().add('w');
    }`,
  branches: `
    /** @trace track */
    export function main(): string {
      const closures = [];
      for (const [key, value] of [['a', 1], ['b', 2]] as any[]) {
        if (value > 1) closures.push(key);
        else if (!value) continue;
        else closures.push(value ? 'one' : 'none');
      }
      for (let i = 0; i < 2; i++) closures.push(() => i);
      let n = 2;
      do { n--; } while (n > 0);
      switch (n) { case 1: case 0: n = 5; default: n++; }
      try { throw new Error('no'); } catch (error: any) { return error.message; }
    }`,
  async: `
    const later = (n: number) => new Promise<number>((done) => setTimeout(() => done(n), 1));
    /** @trace */
    async function twice(n: number, by: number = 2): Promise<number> {
      const waited: number = await later(n);
      if (waited < 0) throw new Error('negative');
      return waited * by;
    }
    /** @trace */
    const forward = async (n: number): Promise<number> => twice(n);
    class Shop {
      /** @trace */
      async buy({ count }: any): Promise<void> {
        await Promise.all([forward(count), twice(10)]);
        try { await twice(-1); } catch { await twice(0); }
      }
    }
    export const main = () => new Shop().buy({ count: 3 });`,
  mutations: `
    async function append(xs: number[]) { await 0; xs.push(2); }
    /** @trace */
    async function forward(xs: number[]): Promise<void> { xs.push(1); return append(xs); }
    /** @trace */
    async function fail(xs: number[]): Promise<void> { await append(xs); throw 'up'; }
    export const main = () => forward([]).then(() => fail([])).catch(() => {});`,
  logs: `
    import { log } from 'typetrace';
    const verbose = log.at(2);
    /** @trace */
    export function main(): number {
      log('start', 1);
      verbose('more');
      log.at(Number('3')).table([{ a: 1 }]);
      return log.entry('step', () => { log('inside'); return log.value(1 + 2); });
    }`,
};

/** ES5 has no generators, and tsc has no private fields for it, so these need ES2015. */
export const GENERATOR_SAMPLES = {
  staticFields: `
    /** @trace show */
    class Pool {
      static size = 2;
      static #free: number[] = [1];
      static #options = { value: 1 };
      static #last?: number;
      static #try1 = 'a';
      static #try2 = 'b';
      static take(): void { Pool.#last = Pool.#free.pop(); }
      static idle(a: number, b: number): number { return a + b; }
    }
    class Small extends Pool {}
    export const main = () => (Pool.take(), Small.idle(1, 2));`,
  privateFields: `
    class Base { #id = 7; id() { return this.#id; } }
    class Account extends Base {
      #balance: number = 0;
      #early = this.peek();
      #options = { writable: true, value: 1 };
      #unset?: string;
      get #doubled(): number { console.log('getter'); return this.#balance * 2; }
      /** @trace */
      get #total(): number { return this.#balance; }
      /** @trace */
      peek(): number { return 1; }
      /** @trace */
      async #add(amount: number): Promise<void> { this.#credit(await amount); }
      #credit(amount: number) { this.#balance += amount + this.#total; }
      deposit(amount: number) { return this.#add(amount); }
    }
    export const main = () => new Account().deposit(5);`,
  privateWrites: `
    class Vault {
      static #opened = 0;
      #coins = 0;
      #notes: any;
      /** @trace show */
      fill(key: string): void {
        this.#coins = 1, this.#coins += 2, this.#coins++, --this.#coins;
        (this.#notes = []).push(key);
        this.#notes[key.length] = 'n';
      }
      /** @trace show */
      static open(): void { this.#opened = 1, this.#opened++; }
    }
    export const main = () => (new Vault().fill('k'), Vault.open());`,
  generators: `
    /** @trace */
    function* count(to: number): Generator<number, string> {
      for (let i = 0; i < to; i++) yield i;
      return 'done';
    }
    /** @trace track */
    async function* slowly(to: number): AsyncGenerator<number> {
      for (const n of count(to)) yield await n;
    }
    /** @trace track */
    export async function main(): Promise<number> {
      let sum = 0;
      for await (const n of slowly(2)) if (n > 0) sum += await n;
      return sum;
    }`,
};
