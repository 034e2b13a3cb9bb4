import assert from 'node:assert/strict';
import { once } from 'node:events';
import { copyFileSync, existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { it } from 'node:test';
import { ROOTS } from '../../src/common/model/ids';
import { CLI, Project } from '../support/project';
import { onLinux, onPosix } from '../support/systems';
import { childrenOf, treeOf, withTrace } from '../support/tree';

const LEVELS = `
  /** @trace */
  function one() {}
  /** @trace 2 */
  function two() {}
  /** @trace 3 */
  function three() {}
  one(), two(), three();`;

it("leaves the program's input, output and exit code alone", async () => {
  const p = new Project({
    'a.ts': `${LEVELS}\nprocess.stdin.pipe(process.stdout); process.exitCode = 7;`,
  });
  const { stdout, status } = p.typetrace(['run', 'a.ts'], { input: 'piped' });
  assert.deepEqual({ stdout, status }, { stdout: 'piped', status: 7 });
  const run = await withTrace(p.path('.typetrace/a_1.db'), (trace) => trace.run);
  assert.deepEqual(
    [run.name, run.command, run.exitCode, run.isUnfinished],
    ['a', 'a.ts', 7, false],
  );
  assert.equal(readFileSync(p.path('.typetrace/.gitignore'), 'utf8'), '*\n');
});

it('takes a level from a flag, else the environment, else the config file', async () => {
  for (const [key, flag, variable] of [
    ['level', '--level', 'TYPETRACE_LEVEL'],
    ['compileLevel', '--compile-level', 'TYPETRACE_COMPILE_LEVEL'],
  ]) {
    const p = new Project({ 'a.ts': LEVELS, 'typetrace.config.json': { [key]: 1 } });
    const env = { [variable]: '2' };
    p.run(['a.ts']);
    p.run(['a.ts'], { env });
    p.run([flag, '3', 'a.ts'], { env });
    const trees = await Promise.all(p.traces().map((name) => p.tree(name)));
    assert.deepEqual(trees, ['one', 'one\ntwo', 'one\ntwo\nthree']);
  }
});

it('makes no file until the first entry', () => {
  const p = new Project({ 'a.ts': LEVELS });
  assert.match(p.run(['--level', '0', 'a.ts']).stderr, /no trace was written/);
  p.run(['--include', 'nothing', '--out', 'x.db', 'a.ts']);
  assert.deepEqual(readdirSync(p.dir), ['a.ts']);
});

it('does not load TypeScript once its files are cached, and notices an edit', () => {
  const probe =
    "console.log(Object.keys(require.cache).some((file) => file.endsWith('typescript.js')));";
  const p = new Project({ 'a.ts': probe });
  assert.deepEqual([p.run(['a.ts']).stdout, p.run(['a.ts']).stdout], ['true\n', 'false\n']);
  p.write('a.ts', `${probe} console.log('edited');`);
  assert.equal(p.run(['a.ts']).stdout, 'true\nedited\n');
});

it('traces the files that --auto matches, and a dependency only if the glob names node_modules', async () => {
  const p = new Project({
    'main.js': "require('./src/typed')(require('dep')(1));",
    'src/typed.ts': 'export = function typed(a: number, b = 2): number { return a + b; };',
    'node_modules/dep/index.js': 'module.exports = function dep(n) { return n; };',
  });
  p.run(['--auto', '**/*.{js,ts}', 'main.js']);
  assert.equal(await p.tree(), 'typed => 3\n  a = 1');
  p.run(['--auto', 'node_modules/dep/**', 'main.js']);
  assert.equal(await p.tree(), 'dep => 1\n  n = 1');
});

it('numbers runs that start together without a race', async () => {
  const p = new Project({ 'a.ts': LEVELS });
  await Promise.all(Array.from({ length: 6 }, () => once(p.start(['a.ts']), 'exit')));
  assert.deepEqual(
    p.traces(),
    [1, 2, 3, 4, 5, 6].map((n) => `a_${n}.db`),
  );
  for (const name of p.traces()) assert.equal(await p.tree(name), 'one\ntwo\nthree');
});

it('keeps the newest runs, and deletes only files that the older runs wrote', () => {
  const p = new Project({ 'a.ts': LEVELS, 'typetrace.config.json': { keepRuns: 2 } });
  p.run(['a.ts']);
  p.run(['a.ts']);
  copyFileSync(p.path('.typetrace/a_1.db'), p.path('.typetrace/kept.db'));
  p.write('.typetrace/a_2.db', 'now a file of the user');
  p.run(['a.ts']);
  p.run(['a.ts']);
  assert.deepEqual(p.traces(), ['a_2.db', 'a_3.db', 'a_4.db', 'kept.db']);
});

it('replaces its own --out file, and no other', () => {
  const p = new Project({ 'a.ts': LEVELS, 'mine.db': 'precious' });
  p.run(['--out', 'new/x.db', 'a.ts']);
  p.run(['--out', 'new/x.db', '--level', '1', 'a.ts']);
  assert.deepEqual(readdirSync(p.path('new')), ['x.db']);
  assert.equal(p.typetrace(['show', 'new/x.db']).stdout, 'one = \n');
  const { status, stderr } = p.typetrace(['run', '--out', 'mine.db', 'a.ts']);
  assert.match(stderr, /mine\.db: it exists, and is not a trace/);
  assert.deepEqual([status, readFileSync(p.path('mine.db'), 'utf8')], [2, 'precious']);
});

const BUSY = `
  /** @trace */
  function step(text: string): void {}
  /** @trace */
  function main(): void { for (let i = 0; i < 200_000; i++) step('text ' + i); }
  main();
  console.log('finished');`;

it('stops recording at the size cap, with a notice, while the program goes on', async () => {
  const p = new Project({ 'a.ts': BUSY });
  const { stdout, stderr } = p.run(['--max-file-size', '200KB', 'a.ts']);
  assert.equal(stdout, 'finished\n');
  assert.equal(stderr.match(/size cap of 200KB/g).length, 1);
  const { size } = statSync(p.path('.typetrace/a_1.db'));
  assert.ok(size >= 188 * 1024 && size <= 200 * 1024, `${size} bytes`);
  await withTrace(p.path('.typetrace/a_1.db'), (trace) => {
    assert.match(trace.run.stopped, /size cap/);
    assert.equal(trace.children(0, 0, 1)[0].outcome, 'returned');
  });
});

it('ends just under the size cap, whatever is recorded and wherever the commits fall', async () => {
  const p = new Project({
    'a.ts': `
      import { createTracer, log } from 'typetrace';
      /** @trace */ function step(value: unknown): void {}
      /** @trace */ function dive(depth: number, then): void { depth ? dive(depth - 1, then) : then(); }
      const VALUES = { numbers: (i) => i / 7, texts: (i) => 'text ' + i, objects: (i) => ({ i, list: [i, 'x'.repeat(99) + i] }) };
      for (const [kind, valueOf] of Object.entries(VALUES)) {
        for (const [kb, period, depth] of [[64, 1e9, 0], [200, 1e9, 0], [200, 97, 0], [200, 2100, 0], [300, 1e9, 2500]]) {
          const tracer = createTracer({ out: ['out/' + kind, kb, period, depth + '.db'].join('-'), maxFileSize: kb * 1024 });
          tracer.run(() => dive(depth, () => {
            for (let i = 1; i < 30_000; i++) step(valueOf(i)), i % period || log.flush();
          }));
          tracer.close();
        }
      }
      const large = createTracer({ out: 'large.db', maxFileSize: '100KB', maxStringLength: 1e6 });
      large.run(() => (step('small'), step('x'.repeat(500_000))));`,
  });
  p.run(['a.ts']);
  const names = readdirSync(p.path('out'));
  assert.equal(names.length, 15);
  for (const name of names) {
    const [, kb, , depth] = name.split(/[-.]/).map(Number);
    const spare = kb * 1024 - statSync(p.path(`out/${name}`)).size;
    // Room is kept for the ends of the open scopes, and they need less than the most that they could.
    assert.ok(spare >= 0 && spare <= 12 * 1024 + 32 * depth, `${name}: ${spare} bytes to spare`);
    await withTrace(p.path(`out/${name}`), (trace) => {
      assert.match(trace.run.stopped, /size cap/);
      assert.equal(trace.children(0, 0, 1)[0].outcome, 'returned');
    });
  }
  assert.ok(statSync(p.path('large.db')).size <= 100 * 1024);
  assert.equal(await treeOf(p.path('large.db')), 'step\n  value = "small"\nstep');
});

it('warns once and goes on when the folder cannot be written', () => {
  // A file in the folder's place refuses root too, which a folder's permissions do not.
  const p = new Project({ 'a.ts': BUSY, '.typetrace': 'in the way' });
  const { stdout, stderr } = p.run(['a.ts']);
  assert.equal(stdout, 'finished\n');
  assert.equal(stderr.match(/cannot write to/g).length, 1);
});

onLinux(() => {
  it('ends as usual when the system refuses a new folder with "no such file"', () => {
    const p = new Project({ 'a.ts': BUSY });
    const env = { TYPETRACE_CACHE_DIR: '/proc/no-such-cache' };
    const { stdout, stderr, status } = p.run(['--out', '/proc/no-such-folder/a.db', 'a.ts'], {
      env,
    });
    assert.deepEqual([status, stdout], [0, 'finished\n']);
    assert.equal(stderr.match(/cannot write to/g).length, 1);
  });
});

onPosix(() => {
  it('warns once, goes on and keeps what it had when the disk fills', async () => {
    const p = new Project({
      'a.ts': `import { log } from 'typetrace'; log('first'); log.flush();${BUSY}`,
    });
    p.run(['--level', '0', 'a.ts']);
    const limited = ['-c', 'ulimit -f 400; exec "$@"', 'sh', process.execPath, CLI, 'run', 'a.ts'];
    const { stdout, stderr, status } = p.exec('sh', limited);
    assert.deepEqual([status, stdout], [0, 'finished\n']);
    assert.equal(stderr.match(/cannot write to/g).length, 1);
    assert.match(await p.tree(), /^first/);
    assert.ok(!existsSync(p.path('.typetrace/a_1.db.lock')));
  });
});

for (const [what, value, maxBytes] of [
  ['an object that is recorded again', 'big', 120_000],
  // Each of the 100,000 copied objects has its own identity. Their strings would take 10 MB more.
  ['the strings in copies of an object', 'structuredClone(big)', 4_000_000],
])
  it(`stores ${what} once`, async () => {
    const p = new Project({
      'a.ts': `
      const big = Array.from({ length: 100 }, (_, i) => ({ i, text: 'x'.repeat(100) + i }));
      /** @trace */
      function f(value: object): void {}
      for (let n = 0; n < 1000; n++) f({ n, big: ${value} });`,
    });
    p.run(['--value-budget', '0', 'a.ts']);
    const { size } = statSync(p.path('.typetrace/a_1.db'));
    assert.ok(size < maxBytes, `The trace has ${size} bytes.`);
    await withTrace(p.path('.typetrace/a_1.db'), (trace) => {
      assert.equal(childrenOf(trace, ROOTS).length, 1000);
    });
  });

it('frees the scopes that have ended, even when each one starts the next', () => {
  const p = new Project({
    'a.mts': `
      /** @trace */
      function hop(left: number, done): void { left ? queueMicrotask(() => hop(left - 1, done)) : done(); }
      const heapAfter = (hops) => new Promise((done) => hop(hops, () => (gc(), done(process.memoryUsage().heapUsed))));
      const few = await heapAfter(1000);
      console.log((await heapAfter(200_000)) - few);`,
  });
  const growth = parseInt(p.run(['--', 'node', '--expose-gc', 'a.mts']).stdout);
  assert.deepEqual(p.traces(), ['node_1.db']);
  assert.ok(growth < 2e6, `${growth} bytes`);
});
