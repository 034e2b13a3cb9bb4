import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { typeScriptActions } from '../../src/annotate/typescript/actions';
import { Annotator } from '../../src/annotate/typescript/annotator';
import { survey } from '../../src/annotate/typescript/survey';
import { outcomeOf, requestFor } from '../support/actions';
import { Project } from '../support/project';

const project = new Project({
  'tsconfig.json': { compilerOptions: { strict: true, lib: ['ES2022'], module: 'preserve' } },
  'node_modules/typetrace/index.d.ts':
    'export const log: { (...all: unknown[]): void; value<T>(value: T): T };',
});
const annotator = new Annotator();

/** `choice` is an action's id, followed by its argument if it has one. */
async function act(choice, marked, name = 'a.ts') {
  const [id, argument] = choice.split(' ');
  const request = { ...requestFor(project.path(name), marked), chosen: { id, argument } };
  return outcomeOf((await typeScriptActions(annotator, request, {}))[0], request.text);
}

describe('markers', () => {
  for (const [before, after] of [
    ['function f() { ‸ }', '/** @trace */\nfunction f() {  }'],
    [
      'class A {\r\n  m() { [].map(() => ‸1); }\r\n}',
      'class A {\r\n  /** @trace */\r\n  m() { [].map(() => 1); }\r\n}',
    ],
    [
      '/** Says. */\nexport const ‸f = () => 1;',
      '/**\n * Says.\n * @trace\n */\nexport const f = () => 1;',
    ],
    [
      '/**\n * One.\n * Two.\n */\nfunction ‸f() {}',
      '/**\n * One.\n * Two.\n * @trace\n */\nfunction f() {}',
    ],
    ['/** @license x */\nfor (;;) ‸f();', '/** @license x */\n/** @trace */\nfor (;;) f();'],
    ['run(x => ‸x);', 'run(/** @trace */ x => x);'],
  ]) {
    it(`are added to and removed from ${JSON.stringify(before)}`, async () => {
      assert.equal(await act('addMarker', before), after);
      assert.equal(
        await act('removeMarker', after.replace('@trace', '@tr‸ace')),
        before.replace('‸', ''),
      );
    });
  }

  for (const [choice, before, after] of [
    ['setMode track', '@trace 2 all -- why', '@trace track 2 all -- why'],
    ['setMode debug', '@trace 2 diagn', '@trace 2'],
    ['setLevel 3', '@trace all track 2', '@trace track 3 all'],
    ['toggleSkip', '@trace skip=a, b', '@trace skip=a,b,n'],
    ['toggleSkip', '@trace skip=n show', '@trace show'],
  ]) {
    it(`${choice} turns "${before}" into "${after}"`, async () => {
      const code = '\nfunction f(‸n: number) {}';
      assert.equal(await act(choice, `// ${before}${code}`), `// ${after}${code.replace('‸', '')}`);
    });
  }

  for (const [choice, before, after] of [
    ['fixMarker', '/** @ta‸rce */ function f() {}', '/** @trace */ function f() {}'],
    [
      'fixMarker',
      '/** @trace max‸depth=3 */ function f() {}',
      '/** @trace maxDepth=3 */ function f() {}',
    ],
    [
      'fixMarker',
      '/** @trace track ‸diagn */ function f() {}',
      '/** @trace track */ function f() {}',
    ],
    ['fixMarker all', '/** @‸trace */ const n = 1;', '/** @trace all */ const n = 1;'],
    ['fixMarker types', '/** @‸trace */ const n = 1;', '/** @trace */ const n: number = 1;'],
    ['fixMarker debug', '/** @‸trace diagn */ function f() {}', '/** @trace */ function f() {}'],
  ]) {
    it(`${choice} corrects ${before}`, async () => assert.equal(await act(choice, before), after));
  }

  it('get a hint only where they would record no value', () => {
    const hintsOf = (text) =>
      survey(text, { path: 'a.ts', compileLevel: 9 }).problems.map(({ message }) => message);
    assert.match(hintsOf('/** @trace */ function f(n) {}')[0], /Nothing here is annotated/);
    assert.match(hintsOf('/** @trace diagn */ function f(n: 1) {}')[0], /Nothing here calls log/);
    for (const text of [
      '/** @trace */ function f(n: 1, m) {}',
      '/** @trace all */ function f(n) {}',
      '/** @trace */ function f() { g(); }',
      "import { log } from 'typetrace'; /** @trace diagn */ function f(n) { log(n); }",
    ])
      assert.deepEqual(hintsOf(text), []);
  });
});

describe('logging an expression', () => {
  const IMPORT = "import { log } from 'typetrace';\n";
  const inFunction = (body) =>
    `function f(a: number, o?: { n: number; m(): number }) {\n  ${body}\n}`;
  for (const [title, before, after] of [
    [
      'uses a line of its own where that changes nothing',
      'return «a + 1»;',
      "log('a + 1 =', a + 1);\n  return a + 1;",
    ],
    ['logs a variable below its declaration', 'const «b» = a;', "const b = a;\n  log('b =', b);"],
    [
      'leaves a marker with its statement',
      '// @trace\n  f(«a»);',
      "log('a =', a);\n  // @trace\n  f(a);",
    ],
    ['calls nothing twice', 'return 2 * «f(a)»;', 'return 2 * log.value(f(a));'],
    ['stays behind a guard', 'return o && «o.n»;', 'return o && log.value(o.n);'],
    ["stays in a loop's condition", 'while («a > 0») a--;', 'while (log.value(a > 0)) a--;'],
    ['stays after an effect', 'f(a++ + «a»);', 'f(a++ + log.value(a));'],
    ['stays in a callback', '[1].map((x) => «x * a»);', '[1].map((x) => log.value(x * a));'],
  ]) {
    it(title, async () => {
      const logged = await act('logExpression', inFunction(before));
      assert.equal(logged, IMPORT + inFunction(after));
      assert.equal(
        await act('removeTracing', logged),
        inFunction(before).replace(/[«»]|\/\/ @trace\n {2}/g, ''),
      );
    });
  }

  it('is refused for a method, a target, or a test that narrows', async () => {
    assert.match(
      await act('logExpression', inFunction('return o && «o.m»();')),
      /without changing/,
    );
    assert.match(await act('logExpression', inFunction('o && («a» = 1);')), /without changing/);
    assert.match(
      await act('logExpression', inFunction('return a && «o !== undefined» && o.n;')),
      /would not compile/,
    );
  });

  it('uses require in CommonJS, and another name if log is taken', async () => {
    assert.equal(
      await act('logExpression', 'const log = "a"\nf(«log»)', 'a.cjs'),
      'const { log: traceLog } = require("typetrace")\nconst log = "a"\ntraceLog("log =", log)\nf(log)',
    );
  });
});

describe('removing all tracing', () => {
  it('keeps the code that logs only wrap', async () => {
    const before = `// @trace-file
import { log, formatWith } from 'typetrace';
const loud = log.at(3);
formatWith(Date, String);
/** Adds. @trace track */
function f(a: number) {
  if (a) loud(a);
  log.block('b', () => log(a));
  const b = 2 * log.entry('e', () => a + log.value(1));
  console.log(b)
  log.withLevel(2, () => { g(); });
  return () => log(b);
}`;
    const after = `/** Adds. */
function f(a: number) {
  if (a) {}
  const b = 2 * (a + 1);
  console.log(b)
  ;(() => { g(); })();
  return () => undefined;
}`;
    assert.equal(await act('removeTracing', before), after);
  });

  it('keeps an import that is used for more', async () => {
    assert.equal(
      await act(
        'removeTracing',
        "import { log, createTracer } from 'typetrace';\ncreateTracer().run(f);\nlog(1);\n",
      ),
      "import { createTracer } from 'typetrace';\ncreateTracer().run(f);\n",
    );
  });
});
