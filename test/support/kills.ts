import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import fc from 'fast-check';
import { remove } from '../../src/common/files/remove';
import { Project, ROOT } from './project';
import { withTrace } from './tree';

const PROGRAM = `
  /** @trace */
  function step(n: number, at: number, state: object): void {}
  /** @trace */
  function main(): void {
    require('node:fs').writeSync(1, 'started');
    for (let n = 0; ; n++) step(n, Date.now(), { text: 'step ' + n });
  }
  main();`;

/**
 * Runs and kills, `count` times, a program that records as fast as it can, and checks each trace.
 * For each kill it returns how many `steps` were stored, how many ms of the run were lost, and
 * whether the kill came in the middle of a commit.
 */
export async function killAtRandom({ count, seed, atOnce }) {
  const project = new Project({ 'a.ts': PROGRAM });
  const instrumented = project.typetrace(['instrument', '--js', 'a.ts']).stdout;
  const runtime = JSON.stringify(path.join(ROOT, 'dist/runtime.js'));
  const script = project.write('a.js', instrumented.replace('"typetrace/runtime"', runtime));
  const moment = fc.record({
    afterMs: fc.noBias(fc.integer({ min: 0, max: 600 })),
    signal: fc.constantFrom('SIGKILL', 'SIGTERM', 'SIGINT'),
  });
  const moments = fc.sample(moment, { seed, numRuns: count });
  const kills = [];
  const killUntilDone = async () => {
    while (moments.length > 0) kills.push(await killOnce(script, moments.pop()));
  };
  await Promise.all(Array.from({ length: atOnce }, killUntilDone));
  return kills;
}

async function killOnce(script, { afterMs, signal }) {
  const project = new Project();
  const child = spawn(process.execPath, [script], project.options());
  await once(child.stdout, 'data');
  const startedAt = Date.now();
  await delay(afterMs);
  const killedAt = Date.now();
  child.kill(signal);
  await once(child, 'close');

  const folder = project.path('.typetrace');
  const files = readdirSync(folder);
  const result = await withTrace(path.join(folder, 'a_1.db'), (trace) => {
    const [main] = trace.children(0, 0, 1);
    // An early kill can come before the first commit of entries.
    if (!main) return { steps: 0, lostMs: killedAt - startedAt };
    assert.equal(main.outcome, 'unfinished');
    const steps = trace.childCount(main.children);
    if (steps < 2) return { steps, lostMs: killedAt - startedAt };
    // The last step may lack its parameters, so this looks at the one before. If no step is missing,
    // its `n` is its position.
    const position = steps - 2;
    const [step] = trace.children(main.children, position, 1);
    const [n, at, state] = trace.children(step.children, 0, 3);
    assert.deepEqual([n.text, state.text], [`${position}`, `{ text: "step ${position}" }`]);
    return { steps, lostMs: killedAt - Number(at.text) };
  });
  assert.deepEqual(readdirSync(folder), files, 'reading the trace changed its folder');
  remove(project.dir);
  return { ...result, midCommit: files.includes('a_1.db-journal') };
}
