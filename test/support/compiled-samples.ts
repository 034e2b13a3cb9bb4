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
    class Base { constructor(protected readonly name: string) {} }
    /** @trace */
    class Account extends Base {
      private history: number[] = [];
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

/** ES5 has no generators, so these need ES2015. */
export const GENERATOR_SAMPLES = {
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
