import assert from 'node:assert/strict';
import { it } from 'node:test';
import { NODES } from '../support/nodes';
import { Project } from '../support/project';
import { dedent, walk, withTrace } from '../support/tree';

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
  console.log('%j', password + '"', { password });
  console.log(...[1, 2], password);
  console.log('postgres://ann:hunter2@db/shop');
  library.table(rows);
  library.table({ user: 'ann', password });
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
  secrets console.log:47 "hunter2\\"" { password: '<redacted>' }
  secrets console.log:48 <redacted>
  secrets console.log:49 postgres://ann:<redacted>@db/shop
  secrets console.table:- │ (index) │ user │ pwd │ │ 0 │ 'ann' │ <redacted> │
  secrets console.table:- │ (index) │ Values │ │ user │ 'ann' │ │ password │ <redacted> │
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
