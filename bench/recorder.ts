// What recording costs, and what a kill loses.
import { statSync } from 'node:fs';
import { killAtRandom } from '../test/support/kills';
import { CLI, Project } from '../test/support/project';
import { median, report } from './report.mjs';
import { medians, timed } from './timing';

/**
 * A program that calls `step` in a loop. It prints the time of a call, flush included, and its peak
 * memory.
 */
const loop = (step, argument = 'n') => `
  ${step}
  const calls = Number(process.argv[2]);
  let sum = step(0);
  const start = performance.now();
  for (let n = 0; n < calls; n++) sum ^= step(${argument});
  if (process.env.TYPETRACE_RUN) require('typetrace').log.flush();
  const ns = ((performance.now() - start) * 1e6) / calls;
  console.log(JSON.stringify({ ns, mb: process.resourceUsage().maxRSS / 1024, sum }));`;

const STEP = 'function step(value) { return value === 7 ? 0 : 1; }';
const OBJECT = "{ n, text: 'n' + n }";
const project = new Project({
  'number.js': loop(`/** @trace 2 all */ ${STEP}`),
  'object.js': loop(`/** @trace all */ ${STEP}`, OBJECT),
  // The least that a tracer of this design could cost: two clock reads, and three entries stored.
  'floor.js': loop(`
    const ring = new Float64Array(new SharedArrayBuffer(1 << 20));
    const now = performance.now.bind(performance);
    let at = 0;
    function step(value) {
      at = (at + 8) % ring.length;
      ring[at] = now(); ring[at + 1] = 1; ring[at + 2] = at; ring[at + 3] = value;
      const result = value === 7 ? 0 : 1;
      ring[at + 4] = 2; ring[at + 5] = result; ring[at + 6] = now();
      return result;
    }`),
});
const plain = (script, calls) => JSON.parse(project.node([script, String(calls)]).stdout);
const traced = (script, calls, ...flags) =>
  JSON.parse(project.run(['--out', 't.db', ...flags, script, String(calls)]).stdout);
const fileSize = () => statSync(project.path('t.db')).size;

function calls() {
  // Each run of one call fills the cache for the runs that are measured.
  traced('number.js', 1);
  const [floor, ours] = medians(
    5,
    () => plain('floor.js', 1e7).ns,
    () => traced('number.js', 1e7).ns,
  );
  report('the floor of a call', floor, 'ns');
  report('a call with numbers', ours, 'ns');
  report('  times the floor', ours / floor, '', 3);
  traced('object.js', 1);
  report('a call with a new object', medians(3, () => traced('object.js', 1e6).ns)[0], 'ns');

  for (const flags of [
    ['--level', '1'],
    ['--exclude', 'step'],
  ]) {
    traced('number.js', 1, ...flags);
    const [untraced, switchedOff] = medians(
      5,
      () => plain('number.js', 2e8).ns,
      () => traced('number.js', 2e8, ...flags).ns,
    );
    report(
      `a call that ${flags[0]} has switched off, above untraced`,
      switchedOff - untraced,
      'ns',
      5,
    );
  }
}

function memory() {
  for (const script of ['number.js', 'object.js']) {
    for (const entries of [1e7, 1e8]) {
      const count = Math.ceil(entries / 3);
      const mb = traced(script, count).mb - plain(script, count).mb;
      report(`memory above the program's: ${script}, ${entries / 1e6}M entries`, mb, 'MB', 100);
    }
  }
}

function repeats() {
  project.write(
    'logs.js',
    `
    const large = Array.from({ length: 100 }, (_, id) => ({ id, text: String(id).repeat(1000) }));
    for (let n = 0; n < process.argv[2]; n++) require('typetrace').log(large);
    console.log(0);`,
  );
  const [one, many] = [1, 1000].map((count) => {
    traced('logs.js', count);
    return fileSize();
  });
  report('1,000 logs of one large value, as a multiple of one', many / one, '', 1.1);
}

function startUp() {
  const source = '/** @trace all */ function f() {} f();';
  for (const script of ['a.cjs', 'a.mjs']) {
    project.write(script, source);
    const run = () => timed(project, [CLI, 'run', script]).ms;
    report(`a run of ${script}, not cached`, run(), 'ms');
    const [node, ours] = medians(15, () => timed(project, [script]).ms, run);
    report('  plain node', node, 'ms');
    report('  cached, above plain node', ours - node, 'ms', 150);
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

const PARTS = { startUp, calls, repeats, memory, kills };
for (const [name, part] of Object.entries(PARTS))
  if ((process.argv[2] ?? name) === name) void part();
