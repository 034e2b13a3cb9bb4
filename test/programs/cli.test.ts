import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { it } from 'node:test';
import { Project } from '../support/project';

const AREA = `/** @trace */
function area(w: number, h: number): number {
  const scaled: number = w * 2; // é 🐫
  return scaled * (h + 1);
}
area(3, 3);
`;

const AREA_TREE = `[debug] area => 24 @ area.ts:2:9-5:1
  w = 3
  h = 3
  [debug] scaled => 6 @ area.ts:3:8-3:14
`;

it('show prints a native trace by the rules of ppx_minidebug', () => {
  const p = new Project({ 'area.ts': AREA });
  p.run(['area.ts']);
  const show = (...flags) => p.typetrace(['show', '.typetrace/area_1.db', ...flags]).stdout;
  assert.equal(show('--values-first'), AREA_TREE);
  assert.match(
    show(),
    /^\[debug\] area @ area.ts:2:9-5:1\n[^]*\n {4}scaled => 6\n {2}area => 24\n$/,
  );
  assert.match(
    show('--max-depth', '0', '--times', '--entry-ids'),
    /^#0 \[debug\] area @ \S+ <[\d.]+[nμm]?s>\n$/,
  );
});

it('a source reads the same however it was saved', () => {
  const utf16 = Buffer.from(`\uFEFF${AREA}`, 'utf16le');
  const variants = [`\uFEFF${AREA}`, AREA.replaceAll('\n', '\r\n'), AREA.replaceAll('\n', '\r')];
  for (const content of [...variants, utf16, Buffer.from(utf16).swap16()]) {
    const p = new Project({ 'area.ts': content });
    p.run(['--out', 't.db', 'area.ts']);
    assert.equal(p.typetrace(['show', '--values-first', 't.db']).stdout, AREA_TREE);
  }
});

it('show ends quietly when its pipe is closed', async () => {
  const p = new Project({
    'a.ts': "import { log } from 'typetrace'; for (let i = 0; i < 1e5; i++) log(i);",
  });
  p.run(['--out', 't.db', 'a.ts']);
  assert.deepEqual(await p.firstLineOf(['show', 't.db']), { line: '0', stderr: '', status: 0 });
});

it('a misspelt marker is reported, and the program runs', () => {
  const p = new Project({ 'area.ts': AREA.replace('@trace', '@trace trak') });
  assert.match(p.run(['area.ts']).stderr, /area\.ts:1:12: Unknown marker word "trak".*\n.*wrote/);
});

it('a syntax error names its place', () => {
  const { status, stderr } = new Project({ 'a.ts': '\nconst x: = 1;' }).typetrace(['run', 'a.ts']);
  assert.equal(status, 1);
  assert.match(stderr, /SyntaxError: a\.ts:2:10: Type expected/);
});

it('bad input gets a one-line message, and exit code 2', () => {
  const p = new Project({ 'area.ts': AREA, 'empty.db': '', 'broken.ts': 'let = (' });
  p.run(['--out', 't.db', 'area.ts']);
  p.write('cut.db', readFileSync(p.path('t.db')).subarray(0, 5000));
  for (const [args, cause] of [
    [['show', 'missing.db'], 'Cannot read missing.db: no such file.'],
    [['show', 'empty.db'], 'empty.db is empty.'],
    [['show', 'cut.db'], 'cut.db is truncated'],
    [['show', 'area.ts'], 'area.ts is not a SQLite database.'],
    [['show', 't.db', '--max-depth', 'x'], 'It must be a whole number.'],
    [['run', 'missing.ts'], 'Cannot read missing.ts: no such file.'],
    [['run', '--', 'no-such-command'], 'Cannot run no-such-command: no such command.'],
    [['run', '--level', '10', 'area.ts'], '--level must be a whole number from 0 to 9, not 10.'],
    [['run', '--include', '(', 'area.ts'], '--include must be a regular expression'],
    [['run', '--auto-words', 'trak', 'area.ts'], 'Unknown marker word "trak"'],
    [['instrument', 'broken.ts'], 'broken.ts:1:8: Expression expected.'],
    [['dance'], "unknown command 'dance'"],
  ]) {
    const { status, stdout, stderr } = p.typetrace(args);
    assert.deepEqual([status, stdout], [2, ''], args.join(' '));
    assert.ok(stderr.includes(cause) && stderr.trim().split('\n').length === 1, stderr);
  }
});

it('what is instrumented at compile level 0 runs where Typetrace is not installed', () => {
  const p = new Project({
    'effect.mjs': "console.log('effect'); export const costly = () => console.log('evaluated');",
    'a.mts': `
      import { createTracer, log } from 'typetrace'
      import { costly } from './effect.mjs'
      /** @trace track */
      function f(n: number): number {
        log(costly())
        log.at(2).block('header', () => costly())
        ;[1].forEach(log)
        return log.entry('header', () => log.withLevel(3, () => n))
      }
      console.log(createTracer({}).run(() => f(1)))`,
  });
  p.write('out.mjs', p.typetrace(['instrument', '--js', '--compile-level', '0', 'a.mts']).stdout);
  assert.equal(p.node(['out.mjs']).stdout, 'effect\n1\n');
});

it('a CommonJS program gets the hooks for import when it first needs them', async () => {
  const traced = '/** @trace */ function f(n: number) {}';
  const p = new Project({
    'main.cjs': "delete process.env.TYPETRACE_RUN; require('./later.cjs');",
    'later.cjs': "setTimeout(() => import('./lazy.mts'));",
    'lazy.mts': `${traced} f(1);`,
    'awaits.js': '/** @trace all */ function f(n) {} f(await 2);',
  });
  p.run(['main.cjs']);
  assert.equal(await p.tree('main_1.db'), 'f\n  n = 1');
  p.run(['awaits.js']);
  assert.equal(await p.tree('awaits_1.db'), 'f\n  n = 2');
});

it('a script that records nothing leaves no file, and ends', () => {
  for (const script of ['a.js', 'a.mjs']) {
    const p = new Project({ [script]: "process.on('worker', () => console.log('told'));" });
    const { stdout, stderr } = p.run([script]);
    assert.deepEqual([stdout, p.traces()], ['', []]);
    assert.match(stderr, /^typetrace: no trace was written\.\ntypetrace: No marker was found.*\n$/);
  }
});
