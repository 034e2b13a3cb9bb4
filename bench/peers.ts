// Times whole processes under Typetrace and under two other tracers that record arguments and
// results.
import { readdirSync, rmSync, statSync } from 'node:fs';
import path from 'node:path';
import { installTool } from '../scripts/lib/tools.mjs';
import { CLI, Project } from '../test/support/project';
import { report, reportAtLeast } from './report.mjs';
import { medians, timed } from './timing';

const PEERS = path.join(
  installTool('peers-1', ['njstrace@3.0.0', 'appmap-node@2.27.0']),
  'node_modules',
);

/** Plain JavaScript with no local variables, so that all three tracers record the same. */
const WORKLOADS = {
  'fib(26)': `
    function fib(n) { return n < 2 ? n : fib(n - 1) + fib(n - 2); }
    fib(26);`,
  'strings and objects': `
    function label(first, last) { return last + ', ' + first; }
    function card(user) { return { id: user.id, title: label(user.first, user.last), tags: user.tags }; }
    for (let id = 0; id < 150000; id++) card({ id, first: 'Ann' + id, last: 'Lee', tags: ['a', 'b' + (id % 9)] });`,
  awaits: `
    async function load(id) { await null; return id + 1; }
    async function handle(id) { return (await load(id)) + (await load(-id)); }
    function next(id) { if (id < 100000) handle(id).then(next.bind(null, id + 1)); }
    next(0);`,
};

/** `fib(26)` makes 392,835 calls, each with a scope, a parameter and a result. */
const FIB_ENTRIES = 3 * 392_835;

function sizeOf(file) {
  const stats = statSync(file);
  if (stats.isFile()) return stats.size;
  return readdirSync(file).reduce((sum, name) => sum + sizeOf(path.join(file, name)), 0);
}

for (const [name, source] of Object.entries(WORKLOADS)) {
  const project = new Project({
    'package.json': { name: 'workload' },
    'work.js': `// @trace-file all${source}`,
    'nj.js': `require(${JSON.stringify(path.join(PEERS, 'njstrace'))}).inject({ formatter: { stdout: 'nj.out' } }); require('./work.js');`,
  });
  const tracers = {
    Typetrace: [[CLI, 'run', '--out', 't.db', 'work.js'], 't.db'],
    njstrace: [['nj.js'], 'nj.out'],
    'appmap-node': [[path.join(PEERS, 'appmap-node/bin/appmap-node.js'), 'node', 'work.js'], 'tmp'],
  };
  const runOf =
    ([args, out]) =>
    () => {
      rmSync(project.path(out), { recursive: true, force: true });
      return timed(project, args).ms;
    };
  const [ours, ...peers] = Object.values(tracers).map(runOf);
  // The first run fills the cache. Ours is short, so each of its rounds is itself a median of
  // three.
  ours();
  const times = medians(3, () => medians(3, ours)[0], ...peers);
  Object.entries(tracers).forEach(([tracer, [, out]], i) => {
    report(`${name}: ${tracer}`, times[i] / 1000, 's');
    report('  its file', sizeOf(project.path(out)) / 1e6, 'MB');
  });
  if (name === 'fib(26)') {
    reportAtLeast('  times as fast as njstrace', times[1] / times[0], '', 15);
    report('  bytes an entry', sizeOf(project.path('t.db')) / FIB_ENTRIES, '', 8);
  } else
    reportAtLeast(
      '  times as fast as the faster peer',
      Math.min(times[1], times[2]) / times[0],
      '',
      5,
    );
}
