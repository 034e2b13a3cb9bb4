import assert from 'node:assert/strict';
import { it } from 'node:test';
import { NODES } from '../support/nodes';
import { Project } from '../support/project';
import { dedent, treeOf, walk, withTrace } from '../support/tree';

const LIBRARY = `
const { warn } = console;
exports.greet = (text) => { console.info(text); warn('from', 'a saved method'); return text; };
exports.table = (rows) => console.table(rows);`;

const PROGRAM = `const library = require('./library.cjs');
const util = require('node:util');
/** @trace */
function lines() {
  console.log('%s has %d', 'cart', 2, { a: [1] });
  console.error(library.greet('inner'));
  console.log();
  console.debug(...['a', 'b']);
  console.log('\\x1b[31mred\\x1b[0m');
  [1].forEach((n) => console.warn(n));
}
/** @trace */
function delegating() {
  console.assert(true, 'unseen');
  console.assert(false, 'seen');
  console.group('group');
  console.group();
  console.count();
  console.groupEnd(), console.groupEnd();
  console.dir({ a: { b: 1 } }, { depth: 0 });
  library.table([1]);
  console.trace('here');
}
let runs = 0;
const counted = { get a() { return ++runs; }, toString: () => 'text ' + ++runs };
const hooked = { [util.inspect.custom]: () => (library.greet('in a hook'), 'hook ' + ++runs) };
/** @trace */
function hooks() {
  console.log('%s %j', counted, counted, hooked);
}
/** @trace */
function mocked() {
  const { info } = console;
  console.info = () => {};
  console.info('unseen');
  console.info = info;
  library.greet('after a mock');
}
/** @trace maxChildren=1 nan */
function limited() {
  for (const n of [1, NaN]) console.log(n);
}
const [password, rows] = ['hunter2', [{ user: 'ann', pwd: 'hunter2' }]];
/** @trace */
function secrets() {
  console.log('signing in with', password, 'now');
  console.log('%j', { password });
  console.log('now', \`signing in with \${password}\`);
  console.log(...[1, 2], password);
  console.log('postgres://ann:hunter2@db/shop');
  library.table(rows);
  library.table({ user: 'ann', password });
  console.log(library.${'long'.repeat(50)} + password);
}
/** @trace */
async function later(name) {
  await null;
  setImmediate(library.table, name);
}
console.log('outside', console.log.name, String(console.log), Object.keys(console).length);
Error.stackTraceLimit = 2;
lines(), delegating(), hooks(), mocked(), limited(), secrets(), later('a'), later('b');
console.log(runs);
`;

/** Each printed text, after its scope, its method and its line. A table loses its borders. */
function outputOf(path) {
  return withTrace(path, (trace) =>
    [...walk(trace)]
      .filter(({ entry }) => entry.role === 'output')
      .map(({ entry: { name, location, text }, above }) => {
        const oneLine = text
          .replace(/[─┌┬┐├┼┤└┴┘]|\(\/.*\)/g, '')
          .replace(/\s+/g, ' ')
          .trim();
        return `${above.at(-1)?.name} ${name}:${location?.startLine ?? '-'} ${oneLine}`.trim();
      })
      .join('\n'),
  );
}

const EXPECTED = dedent(`
  lines console.log:5 cart has 2 { a: [ 1 ] }
  lines console.info:- inner
  lines console.warn:- from a saved method
  lines console.error:6 inner
  lines console.log:7
  lines console.debug:8 a b
  lines console.log:9 red
  lines console.warn:10 1
  delegating console.assert:15 Assertion failed: seen
  delegating console.group:16 group
  delegating console.count:18 default: 1
  delegating console.dir:20 { a: [Object] }
  delegating console.table:- │ (index) │ Values │ │ 0 │ 1 │
  delegating console.trace:22 Trace: here at delegating at Object.<anonymous>
  hooks console.info:- in a hook
  hooks console.warn:- from a saved method
  hooks console.log:29 text 1 {"a":2} hook 3
  mocked console.info:- after a mock
  mocked console.warn:- from a saved method
  limited console.log:41 1
  limited console.log:41 NaN
  secrets console.log:46 signing in with <redacted> now
  secrets console.log:47 {"password":"<redacted>"}
  secrets console.log:48 now <redacted>
  secrets console.log:49 <redacted>
  secrets console.log:50 postgres://ann:<redacted>@db/shop
  secrets console.table:- │ (index) │ user │ pwd │ │ 0 │ 'ann' │ <redacted> │
  secrets console.table:- │ (index) │ Values │ │ user │ 'ann' │ │ password │ <redacted> │
  secrets console.log:53 <redacted>
  later console.table:- a
  later console.table:- b`);

const FILES = { 'a.cjs': PROGRAM, 'library.cjs': LIBRARY };

for (const { version, executable } of NODES) {
  it(`records each printed line once, and prints as it does untraced, on Node ${version}`, async () => {
    const p = new Project(FILES, executable);
    const plain = p.node(['a.cjs']);
    const traced = p.run(['a.cjs']);
    assert.equal(traced.stdout, plain.stdout);
    assert.equal(traced.stderr, `${plain.stderr}typetrace: wrote .typetrace/a_1.db\n`);
    assert.equal(await outputOf(p.path('.typetrace/a_1.db')), EXPECTED);
  });
}

const SWITCHED = `import { createTracer, log } from 'typetrace';
/** @trace */ function say(): void { console.log('said'); quiet(); }
/** @trace 2 */ function quiet(password = 'hunter2'): void { console.log(password); }
say();
log.withLevel(0, say);
createTracer({ out: 'on.db', console: true, level: 1 }).run(say);
createTracer({ out: 'off.db', console: false, level: 1 }).run(say);
throw new Error('end');`;

it('the setting `console` holds for a run and for each tracer', async () => {
  const p = new Project({ 'a.ts': SWITCHED });
  const on = 'say\n  console.log: said\n  console.log: <redacted>';
  for (const [flags, env, expected] of [
    [[], {}, `${on}\nuncaught exception: Error: end`],
    [['--no-console'], {}, 'say'],
    [[], { TYPETRACE_CONSOLE: '0' }, 'say'],
  ]) {
    const { stdout } = p.typetrace(['run', '--level', '1', ...flags, 'a.ts'], { env });
    assert.equal(stdout, 'said\nhunter2\n'.repeat(4));
    assert.equal(await p.tree(), expected);
    assert.equal(await treeOf(p.path('on.db')), on);
    assert.equal(await treeOf(p.path('off.db')), 'say');
  }
});

it('output and an uncaught error start no trace, and the run still says why it has none', () => {
  const p = new Project({ 'a.ts': "// @trace-file\nconsole.log('a');\nthrow new Error('b');" });
  const { stdout, stderr } = p.typetrace(['run', 'a.ts']);
  assert.deepEqual([stdout, p.traces()], ['a\n', []]);
  assert.match(stderr, /nothing to record in the traced code at a\.ts:1/);
});

it('a linked call is evaluated as it is untraced', () => {
  const p = new Project({
    'a.mjs': `// @trace-file track all
      const say = (x) => (console.info('say', x), x)
      async function f(console) {
        console.log(say(1), await say(2), function () {})
        console.log(...new Set([say(3)]))
        const result = say(4) && console.log()
        return result
      }
      class A { static field = console.log(class {}); m(a = console.log('default')) {} }
      new A().m()
      console.log(await f(console), await f({ log(...args) { return [this.log.name, args] } }))
      try { console.log('x')() } catch (error) { console.log(error.message) }
      console.log((0, eval)('(' + function () { return console.log('as text') } + ')()'))`,
  });
  assert.equal(p.run(['a.mjs']).stdout, p.node(['a.mjs']).stdout);
});
