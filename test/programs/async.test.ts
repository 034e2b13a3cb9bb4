import { Cases } from '../support/cases';

const cases = new Cases();
const LEAF = `/** @trace */ function leaf(n: number) {}`;

cases.traces(
  'interleaved calls keep their children, through untraced promises, timers and I/O',
  `
  import { stat } from 'node:fs';
  ${LEAF}
  async function untraced(n) {
    await new Promise((done) => setTimeout(() => done(leaf(n + 1)), 30 - n));
    await new Promise((done) => stat('.', () => done(leaf(n + 2))));
    await Promise.resolve().then(() => leaf(n + 3));
  }
  /** @trace */
  async function job(n: number): Promise<number> { await untraced(n); await 0; leaf(n + 4); return n; }
  const all = Promise.all([job(10), job(20)]);
  leaf(0);
  await all;`,
  [10, 20]
    .map(
      (n) =>
        `job => ${n}\n  n = ${n}\n${[1, 2, 3, 4].map((i) => `  leaf\n    n = ${n + i}\n`).join('')}`,
    )
    .join('') + 'leaf\n  n = 0',
);

cases.traces(
  'the result is the settled value of a promise or a thenable',
  `
  // @trace-file
  async function viaPromise(): Promise<number> { return new Promise((done) => setTimeout(done, 1, 1)); }
  async function viaThenable(): Promise<number> { await 0; return { then: (done) => done(2) }; }
  async function viaSubclass(): Promise<number> { return (class extends Promise {}).resolve(3); }
  async function rejects(): Promise<number> { return Promise.reject(new Error('late')); }
  await Promise.allSettled([viaPromise(), viaThenable(), viaSubclass(), rejects()]);`,
  `
  viaPromise => 1
  viaThenable => 2
  viaSubclass => 3
  rejects !
    <exception> = Error: late`,
);

cases.traces(
  'a rejection is recorded once, however many others come between',
  `
  // @trace-file
  async function fail(n: number) { await null; throw 'timeout'; }
  async function call(n) { const never: void = await fail(n); }
  await Promise.allSettled([call(1), call(2)]);`,
  [1, 2]
    .map((n) => `call !\n  never !\n    fail !\n      n = ${n}\n      <exception> = "timeout"`)
    .join('\n'),
);

cases.traces(
  'a generator keeps its own children, and its consumer keeps its',
  `
  ${LEAF}
  /** @trace */
  function* inner(): Generator<number, string> { yield 1; leaf(1); return 'inner'; }
  /** @trace */
  function* outer() { try { yield* inner(); leaf(2); yield 2; } finally { leaf(3); } }
  /** @trace */
  function consume() { for (const n of outer()) { leaf(-n); if (n === 2) break; } leaf(0); }
  consume();`,
  `
  consume
    outer
      inner => "inner"
        yield = 1
        leaf
          n = 1
      leaf
        n = 2
      leaf
        n = 3
    leaf
      n = -1
    leaf
      n = -2
    leaf
      n = 0`,
);

cases.traces(
  'for await, await using and top-level await',
  `
  ${LEAF}
  /** @trace */
  async function* source() { await null; leaf(1); yield 1; leaf(2); }
  /** @trace */
  async function sink() { for await (const n of source()) leaf(-n); leaf(3); }
  /** @trace */
  async function disposes() { { await using held = { async [Symbol.asyncDispose]() {} }; } leaf(4); }
  const started = [sink(), disposes()];
  leaf(0);
  /** @trace */
  const top: void = await Promise.all(started).then(() => leaf(5));`,
  `
  sink
    source
      leaf
        n = 1
      leaf
        n = 2
    leaf
      n = -1
    leaf
      n = 3
  disposes
    leaf
      n = 4
  leaf
    n = 0
  top => undefined
    leaf
      n = 5`,
);

cases.traces(
  "it works beside the program's own AsyncLocalStorage",
  `
  import { AsyncLocalStorage } from 'node:async_hooks';
  ${LEAF}
  const storage = new AsyncLocalStorage();
  /** @trace */
  async function job() { await new Promise(setImmediate); await null; leaf(storage.getStore()); }
  await Promise.all([storage.run(1, job), storage.run(2, job)]);`,
  `
  job
    leaf
      n = 1
  job
    leaf
      n = 2`,
);
