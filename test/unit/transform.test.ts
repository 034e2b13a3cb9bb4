import assert from 'node:assert/strict';
import { it } from 'node:test';
import { instrument } from '../../src/recording/transform/instrument';

const transform = (source, options) =>
  instrument(source, { path: 'a.ts', compileLevel: 9, ...options });

/** Each problem as the text that it underlines, and its message. */
function problemsIn(source) {
  return transform(source).problems.map(({ range, message }) => [
    source.split('\n')[range.startLine - 1].slice(range.startColumn, range.endColumn),
    message,
  ]);
}

for (const [comment, underlined, message] of [
  ['/** @trace trak */', 'trak', /Did you mean "track"/],
  ['// @trace everything', 'everything', /The words are debug, track/],
  ['// @trace 10', '10', /from 1 to 9/],
  ['// @trace 2 3', '3', /one level/],
  ['// @trace track off', 'off', /one mode/],
  ['// @trace maxDepth=x', 'maxDepth=x', /needs a number/],
  ['// @trace maxdepth=3', 'maxdepth=3', /Did you mean "maxDepth"/],
  ['// @trace skip=', 'skip=', /needs names/],
  ['/** @tarce */', '@tarce', /Did you mean "@trace"/],
  ['// @Trace track', '@Trace', /Did you mean "@trace"/],
  ['// @track', '@track', /Did you mean "@trace"/],
  ['// @trace-fiel', '@trace-fiel', /Did you mean "@trace-file"/],
  ['// @tracefile', '@tracefile', /Did you mean "@trace-file"/],
  ['let a;\n// @trace-file', '@trace-file', /top of the file/],
  ['// @trace\n// @trace track', '@trace', /already a marker/],
  ['{ // @trace\n}', '@trace', /no effect/],
  ['// @trace\nimport "x";', '@trace', /no effect/],
  ['// @trace\ninterface I {}', '@trace', /no effect/],
]) {
  it(`reports ${JSON.stringify(comment)}`, () => {
    const problems = problemsIn(`${comment}\nfunction f() {}`);
    assert.deepEqual(
      problems.map(([text]) => text),
      [underlined],
    );
    assert.match(problems[0][1], message);
  });
}

for (const source of [
  'const s = "// @trace"; const t = `\n// @trace\n`; const r = / @trace /;',
  '// Mail me@trace.example, or see @trace/core and `@trace`.',
  '/** Put @trace before it. */',
  '// @track count = 0;',
  '/** @trace */ const broken = (;',
]) {
  it(`leaves alone ${JSON.stringify(source)}`, () => {
    const text = `${source}\nfunction f(n: number) {}`;
    const { code, problems } = transform(text);
    assert.deepEqual([code, problems], [text, []]);
  });
}

it('a marker may have a remark, and other tags after it', () => {
  const source = '/** @trace track skip=a, b -- for the bug\n @param a */ function f() {}';
  assert.deepEqual(problemsIn(source), []);
  assert.match(transform(source).code, /typetrace\/runtime/);
});

const LOGGING = `import { log } from 'typetrace';
/** @trace 2 */
function f(n: number): number {
  log(
    'two',
  );
  log.at(3)('three');
  return log.at(3).entry('header', () => n); // last
}`;

it('no line moves, at any compile level', () => {
  for (const compileLevel of [0, 1, 2, 3]) {
    assert.match(transform(LOGGING, { compileLevel }).code.split('\n')[7], /return .* \/\/ last$/);
  }
});

it('what is above the compile level is not in the output', () => {
  const at = (compileLevel) => transform(LOGGING, { compileLevel }).code;
  assert.match(at(3), /'two'[^]*'three'[^]*'header'/);
  assert.match(at(2), /'two'/);
  assert.doesNotMatch(at(2), /'three'|'header'/);
  assert.doesNotMatch(at(1), /'two'|runtime/);
  assert.doesNotMatch(at(0), /typetrace|log|\$t/);
});

it('each way of loading the package is gone at compile level 0', () => {
  for (const source of [
    "import * as tt from 'typetrace'; tt.formatWith(Date, String);",
    "import tt = require('typetrace'); tt.log(1);",
    "const { log } = require('typetrace'); export const verbose = log.at(2);",
    "export { log as say } from 'typetrace';",
    "export * from 'typetrace';",
    "(await import('typetrace')).createTracer();",
  ]) {
    assert.doesNotMatch(transform(source, { compileLevel: 0 }).code, /typetrace/);
  }
});

it('trace code avoids a name that the program itself declares', () => {
  const source = '/** @trace */ function f(n: number) {}';
  const [ours] = /\$t\w+f1/.exec(transform(source).code);
  const { code } = transform(`${source} let ${ours};`);
  assert.equal(code.split(ours).length, 2);
});

it('its own output is not instrumented again', () => {
  const { code } = transform(LOGGING);
  assert.notEqual(code, LOGGING);
  assert.equal(transform(code).code, code);
});

it('a marker before a list of assignments marks the function in the first', () => {
  const { sites } = transform('/** @trace */ first = () => 1, second = () => 2;');
  assert.deepEqual(
    sites.map(({ name }) => name),
    ['first'],
  );
});

it('a chain of 20,000 operands does not overflow the stack', () => {
  const { code } = transform(`// @trace\nconst s: string = ${Array(20_000).fill('a').join('+')};`);
  assert.match(code, /typetrace\/runtime/);
});
