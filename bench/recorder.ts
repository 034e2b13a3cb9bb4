// What recording costs, and what a kill loses.
import { statSync } from 'node:fs';
import { killAtRandom } from '../test/support/kills';
import { Project } from '../test/support/project';
import { median, report } from './report.mjs';

const LOOP = (type, argument) => `
  /** @trace */
  function step(value: ${type}): number { return 1; }
  const calls = Number(process.argv[2]);
  step(0 as never);
  const start = performance.now();
  for (let n = 0; n < calls; n++) step(${argument});
  require('typetrace').log.flush();
  console.log(JSON.stringify({ ms: performance.now() - start, kb: process.resourceUsage().maxRSS }));`;

function record(source, calls) {
  const project = new Project({ 'a.ts': source });
  project.run(['--out', 't.db', 'a.ts', '0']);
  const { ms, kb } = JSON.parse(project.run(['--out', 't.db', 'a.ts', String(calls)]).stdout);
  return {
    ns: (ms * 1e6) / calls,
    mb: kb / 1024,
    bytes: statSync(project.path('t.db')).size / calls,
  };
}

function startUp() {
  const project = new Project({ 'a.ts': '/** @trace */ function f() {} f();' });
  const time = () => {
    const start = performance.now();
    project.run(['a.ts']);
    return performance.now() - start;
  };
  report('a run of one call, not cached', time(), 'ms');
  report('a run of one call, cached', median(Array.from({ length: 7 }, time)), 'ms');
}

function calls() {
  for (const [what, source, count] of [
    ['a number', LOOP('number', 'n'), 1e7],
    ['a new object', LOOP('object', "{ n, text: 'n' + n }"), 2e6],
  ]) {
    const [short, long] = [record(source, count), record(source, 5 * count)];
    report(`a call with ${what} (3 entries)`, long.ns, 'ns');
    report('  on disk', long.bytes, 'bytes');
    report(`  peak memory over ${count} calls`, short.mb, 'MB');
    report('  peak memory over five times as many', long.mb, 'MB', Math.round(1.25 * short.mb));
  }
}

async function kills() {
  const all = await killAtRandom({ count: 100, seed: 1, atOnce: 1 });
  const lost = all.map(({ lostMs }) => lostMs);
  report('lost to a kill, median of 100', median(lost), 'ms');
  report('lost to a kill, worst', Math.max(...lost), 'ms', 250);
  report(
    'kills in the middle of a commit',
    all.filter(({ midCommit }) => midCommit).length,
    'of 100',
  );
}

startUp();
calls();
void kills();
