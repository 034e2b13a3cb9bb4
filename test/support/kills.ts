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

/** Kills a program that records as fast as it can, and checks each trace that it leaves. */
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
  const work = async () => {
    while (moments.length > 0) kills.push(await killOnce(script, moments.pop()));
  };
  await Promise.all(Array.from({ length: atOnce }, work));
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
    const entries = main ? trace.childCount(main.children) : 0;
    assert.equal(main?.outcome ?? 'unfinished', 'unfinished');
    if (entries < 2) return { entries, lostMs: killedAt - startedAt };
    // The very last step may lack its parameters.
    const [last] = trace.children(main.children, entries - 2, 1);
    const [n, at, state] = trace.children(last.children, 0, 3);
    assert.deepEqual([n.text, state.text], [`${entries - 2}`, `{ text: "step ${entries - 2}" }`]);
    return { entries, lostMs: killedAt - Number(at.text) };
  });
  assert.deepEqual(readdirSync(folder), files);
  remove(project.dir);
  return { ...result, midCommit: files.includes('a_1.db-journal') };
}
