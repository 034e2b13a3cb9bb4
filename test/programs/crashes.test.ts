import assert from 'node:assert/strict';
import { once } from 'node:events';
import { it } from 'node:test';
import { setTimeout as delay } from 'node:timers/promises';
import { killAtRandom } from '../support/kills';
import { Project } from '../support/project';
import { IS_WINDOWS, onPosix } from '../support/systems';
import { withTrace } from '../support/tree';

/** A program that runs `ending` two traced calls deep. */
const programWith = (ending) => `
  import { log } from 'typetrace';
  /** @trace */
  function inner(n: number): void { ${ending} }
  /** @trace */
  function outer(): void { inner(1); }
  process.on('exit', () => log('at exit'));
  outer();`;

for (const [name, ending, exitCode, tree] of [
  ['a normal exit', '', 0, 'outer\n  inner\n    n = 1\nat exit'],
  [
    'process.exit',
    'process.exit(3);',
    3,
    'outer (unfinished)\n  inner (unfinished)\n    n = 1\n    at exit',
  ],
  [
    'an uncaught exception',
    'throw 5;',
    1,
    'outer !\n  inner !\n    n = 1\n    <exception> = 5\nuncaught exception: 5\nat exit',
  ],
  [
    'an unhandled rejection',
    'Promise.reject(new Error());',
    1,
    'outer\n  inner\n    n = 1\n    unhandled rejection: Error\nat exit',
  ],
  [
    'an exit from an exit listener',
    "process.removeAllListeners('exit').on('exit', () => (log('last'), process.exit(4)));",
    4,
    'outer\n  inner\n    n = 1\n    last',
  ],
]) {
  it(`the trace is complete after ${name}`, async () => {
    const p = new Project({ 'a.ts': programWith(ending) });
    assert.equal(p.typetrace(['run', 'a.ts']).status, exitCode);
    assert.equal(await p.tree(), tree);
    assert.equal(await withTrace(p.path('.typetrace/a_1.db'), ({ run }) => run.exitCode), exitCode);
  });
}

it('records a first entry that is made while exiting', async () => {
  const p = new Project({
    'a.ts': "import { log } from 'typetrace'; process.on('exit', () => log('only'));",
  });
  p.run(['a.ts']);
  assert.equal(await p.tree(), 'only');
});

it('records an uncaught exception under the top-level binding that threw it', async () => {
  const p = new Project({ 'a.mts': '// @trace\nconst n: number = JSON.parse("1").a.b;' });
  p.typetrace(['run', 'a.mts']);
  assert.match(await p.tree(), /^n !\n {2}<exception> = TypeError: Cannot read/);
});

it('does not blame a top-level await for an exception that the program survives', async () => {
  const p = new Project({
    'a.mts': `
      setImmediate(() => { throw new Error('elsewhere'); });
      // @trace
      const n: number = await new Promise((done) => process.on('uncaughtException', () => done(1)));`,
  });
  p.run(['a.mts']);
  assert.equal(await p.tree(), 'n => 1\nuncaught exception: Error: elsewhere');
});

it('a kill right after log.flush loses nothing', async () => {
  const p = new Project({
    'a.ts': programWith("log.flush(); process.kill(process.pid, 'SIGKILL');"),
  });
  const { signal, status } = p.typetrace(['run', 'a.ts']);
  assert.equal(signal ?? status, IS_WINDOWS ? 1 : 'SIGKILL');
  assert.equal(await p.tree(), 'outer (unfinished)\n  inner (unfinished)\n    n = 1');
});

const SPINNING = "require('node:fs').writeSync(1, 'spinning'); for (;;);";

onPosix(() => {
  for (const [signal, target] of [
    ['SIGINT', 'group'],
    ['SIGINT', 'command'],
    ['SIGTERM', 'command'],
    ['SIGKILL', 'group'],
  ]) {
    it(`${signal} to the ${target} ends a busy loop, whose trace shows where it was`, async () => {
      const p = new Project({ 'a.ts': programWith(SPINNING) });
      const child = p.start(['a.ts']);
      await once(child.stdout, 'data');
      await delay(1000);
      process.kill(target === 'group' ? -child.pid : child.pid, signal);
      assert.deepEqual(await once(child, 'close'), [null, signal]);
      assert.equal(await p.tree(), 'outer (unfinished)\n  inner (unfinished)\n    n = 1');
      assert.match(p.typetrace(['show', '.typetrace/a_1.db']).stderr, /was killed/);
    });
  }
});

for (const [name, stop] of [
  ['worker.terminate()', 'setTimeout(() => worker.terminate(), 1000)'],
  ['the exit of the main thread', 'process.exit()'],
]) {
  it(`a spinning worker's trace survives ${name}`, async () => {
    const p = new Project({
      'worker.ts': programWith(
        "require('node:worker_threads').parentPort.postMessage(1); for (;;);",
      ),
      'main.js': `
        const worker = new (require('node:worker_threads').Worker)('./worker.ts');
        worker.on('message', () => ${stop});`,
    });
    p.run(['main.js']);
    assert.equal(await p.tree(), 'outer (unfinished)\n  inner (unfinished)\n    n = 1');
  });
}

// `killAtRandom` checks each trace. How much a kill loses depends on the machine, so that is left to
// the benchmark.
it('30 kills at random moments each leave a trace that opens, with no gap', async () => {
  const kills = await killAtRandom({ count: 30, seed: 20261220, atOnce: 2 });
  const checkedForGaps = kills.filter(({ steps }) => steps >= 2);
  assert.ok(checkedForGaps.length > 15, 'most kills came before anything was stored');
});
