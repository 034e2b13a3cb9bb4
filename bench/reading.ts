// The reading commands, as whole processes, on traces of 1M, 10M and 100M entries.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { CLI, Project, ROOT } from '../test/support/project';
import { report, reportAtLeast } from './report.mjs';
import { medians, timed } from './timing';

const SIZES = [1e6, 1e7, 1e8];
/**
 * The program makes 1,000 calls of `batch`. Each `step` under them has 20 entries. With the
 * argument `odd`, four of the steps get another label, which gives `diff` something to find.
 */
const project = new Project({
  'a.ts': `// @trace-file
    const [steps, isOdd] = [Number(process.argv[2]) / 20, process.argv[3]];
    function leaf(n: number): number { return n; }
    function branch(a: number, b: number): number { return leaf(a) + leaf(b) + leaf(1); }
    function step(n: number, label: string): number { return branch(n, 2) + leaf(3); }
    function batch(from: number): void {
      for (let n = from; n < from + steps / 1000; n++) step(n, isOdd && n % (steps / 4) === 7 ? 'odd' : 'even');
    }
    for (let from = 0; from < steps; from += steps / 1000) batch(from);`,
});
const typetrace = (args) => timed(project, [CLI, ...args], { withPeak: true, exitCodes: [0, 1] });
const medianMs = (args) => medians(5, () => typetrace(args).ms)[0];
for (const size of SIZES) project.run(['--out', `${size}.db`, 'a.ts', String(size)]);
for (const size of SIZES) project.run(['--out', `${size}-odd.db`, 'a.ts', String(size), 'odd']);

function targets() {
  project.write(
    'fib.ts',
    `// @trace-file
    function fib(n: number): number { return n < 2 ? n : fib(n - 1) + fib(n - 2); }
    for (const n of process.argv.slice(2)) fib(Number(n));`,
  );
  project.run(['--out', 'tiny.db', 'fib.ts', '6', '6']);
  project.run(['--out', 'large.db', 'fib.ts', '35', '31']);
  const show = (file) => () => typetrace(['show', file, '--max-depth', '3']).ms;
  const [tiny, large] = medians(9, show('tiny.db'), show('large.db'));
  report('show --max-depth 3 on 100M entries, as a multiple of a tiny trace', large / tiny, '', 2);
  for (const pattern of ['4999999', 'absent']) {
    const ms = medianMs(['search', `${1e8}.db`, pattern]);
    reportAtLeast(`a search for ${pattern}`, 1e5 / ms, 'M entries a second', 20);
  }
  report(
    'diff of two runs of 1M entries',
    medianMs(['diff', `${1e6}.db`, `${1e6}-odd.db`]) / 1000,
    's',
    2,
  );

  const archive = path.join(
    process.env.PPX_TRACES ?? path.join(ROOT, '../shared/ppx-traces'),
    'large/fib26.tar.xz',
  );
  if (!existsSync(archive))
    return console.log("ppx_minidebug's fib26 is not there, and is left out.");
  execFileSync('tar', ['-xf', archive, '-C', project.dir]);
  report(
    "a search for 6765 in ppx_minidebug's fib26",
    medianMs(['search', 'fib26/fib_1.db', '6765']) / 1000,
    's',
    0.5,
  );
  report('  a full show of it', typetrace(['show', 'fib26/fib_1.db']).mb, 'MB', 150);
}

const SCANNING_COMMANDS = [
  'roots',
  'show 1 --max-depth 1 --limit 50',
  'stats',
  'search odd',
  'search ^49+$ --regex',
  'search 49999 --ancestors',
  'search 49999 leaf',
  'history label',
  'nan',
  'diff OTHER',
];
/**
 * These write out every entry, which takes many minutes at 100M. They go that far only with ALL=1.
 */
const WRITING_COMMANDS = [
  'show',
  ...['json', 'html', 'chrome', 'markdown', 'speedscope', 'otlp'].map(
    (format) => `export --format ${format}`,
  ),
  'sql VALUES(1)',
];
const OPERATIONS = [
  ...SCANNING_COMMANDS.map((words) => ({ words, largest: 1e8 })),
  ...WRITING_COMMANDS.map((words) => ({ words, largest: process.env.ALL ? 1e8 : 1e7 })),
];

/**
 * How time and memory grow with the trace. `tsx bench/reading.ts growth PATTERN` picks commands.
 */
function growth() {
  for (const { words, largest } of OPERATIONS) {
    if (!new RegExp(process.argv[3] ?? '').test(words)) continue;
    const [command, ...rest] = words.split(' ');
    const runs = SIZES.filter((size) => size <= largest).map((size) =>
      typetrace([
        command,
        `${size}.db`,
        ...rest.map((word) => word.replace('OTHER', `${size}-odd.db`)),
      ]),
    );
    const cells = runs.map(({ ms, mb }) => `${(ms / 1000).toFixed(1)} s, ${Math.round(mb)} MB`);
    console.log(`${words}: ${cells.join(' | ')}`);
    const [smaller, larger] = runs.slice(-2);
    report('  growth in time for ten times the entries', larger.ms / smaller.ms, '', 13);
    report('  growth in memory', larger.mb / smaller.mb, '', 2);
  }
}

for (const [name, part] of Object.entries({ targets, growth }))
  if ((process.argv[2] ?? name) === name) part();
