import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { typeScriptActions } from '../../src/annotate/typescript/actions';
import { Annotator } from '../../src/annotate/typescript/annotator';
import { outcomeOf, requestFor } from '../support/actions';
import { Project } from '../support/project';

const FIELDS = Array.from({ length: 40 }, (_, i) => `field${i}`);
const compilerOptions = {
  strict: true,
  lib: ['ES2022'],
  module: 'preserve',
  noUnusedLocals: false,
};
const project = new Project({
  'tsconfig.json': { files: [], references: [{ path: './tsconfig.app.json' }] },
  'tsconfig.app.json': { compilerOptions },
  'lib.ts': `export interface User { id: number }
    interface Hidden { secret: number }
    export class Box<T> { constructor(public item: T) {} }
    export const find = (): User => ({ id: 1 });
    export const box = () => new Box(find());
    export const hide = (): Hidden => ({ secret: 1 });`,
  'a.ts': '',
  'shared.ts': '',
  'user.ts': "import { kind } from './shared';\nexport const k: 'x' = kind();",
  'js/jsconfig.json': { compilerOptions },
  'js/a.js': '',
  'meta/tsconfig.json': {
    compilerOptions: {
      ...compilerOptions,
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
    },
  },
});
const annotator = new Annotator();

async function offerFor(id, marked, name = 'a.ts') {
  const request = requestFor(project.path(name), marked);
  const [offer] = await typeScriptActions(annotator, { ...request, chosen: { id } }, {});
  return { ...offer, outcome: outcomeOf(offer, request.text) };
}

const act = async (...args) => (await offerFor(...args)).outcome;
const unmarked = (text) => text.replace(/[‸«»]/g, '');

/** Each case adds types at the cursor. Removing all the types must then restore the text. */
function roundTrips(id, name, cases) {
  for (const [title, before, after] of cases) {
    it(title, async () => {
      assert.equal(await act(id, before, name), after);
      assert.equal(await act('removeSelectionTypes', `«${after}»`, name), unmarked(before));
    });
  }
}

describe('adding one type', () =>
  roundTrips('addType', 'a.ts', [
    ['widens a literal', 'const ‸n = 1;', 'const n: number = 1;'],
    ['works from the keyword', '‸let s = [""];', 'let s: string[] = [""];'],
    [
      'keeps a literal that narrowing needs',
      "declare const s: { k: 'a'; r: 1 } | { k: 'b' }; const ‸a = 'a'; if (s.k === a) s.r;",
      "declare const s: { k: 'a'; r: 1 } | { k: 'b' }; const a: 'a' = 'a'; if (s.k === a) s.r;",
    ],
    ['annotates a pattern', 'const ‸{ a } = { a: 1 };', 'const { a }: { a: number } = { a: 1 };'],
    [
      'gives an array pattern a tuple',
      'const ‸[a, b] = [1, true];',
      'const [a, b]: [number, boolean] = [1, true];',
    ],
    [
      'imports the names that it needs',
      "import { box } from './lib' // why\r\nconst ‸b = box()\r\n",
      "import { box } from './lib' // why\r\nimport type { Box, User } from './lib'\r\nconst b: Box<User> = box()\r\n",
    ],
    [
      'does not import a name that is taken',
      "import { find } from './lib'; class User {} const ‸u = find();",
      "import { find } from './lib'; class User {} const u: import('./lib').User = find();",
    ],
    [
      'does not truncate',
      `const ‸o = { ${FIELDS.map((field) => `${field}: 1`)} };`,
      `const o: { ${FIELDS.map((field) => `${field}: number`).join('; ')} } = { ${FIELDS.map((field) => `${field}: 1`)} };`,
    ],
    ['gives `x => …` parentheses', '[1].map(‸x => x);', '[1].map((x: number) => x);'],
    [
      'gives `x => …` parentheses for a return type too',
      '[1].map(async x ‸=> x);',
      '[1].map(async (x): Promise<number> => x);',
    ],
    ['leaves the parentheses that were there', '[1].map((‸y) => y);', '[1].map((y: number) => y);'],
    [
      'keeps an inferred predicate',
      '[1, null].filter((v) ‸=> v !== null)[0].toFixed();',
      '[1, null].filter((v): v is number => v !== null)[0].toFixed();',
    ],
    [
      'types an empty array by what it gets',
      'const ‸xs = []; xs.push(1); xs.join();',
      'const xs: number[] = []; xs.push(1); xs.join();',
    ],
    [
      'types a null by what is assigned',
      'let ‸x = null; x = 1;',
      'let x: number | null = null; x = 1;',
    ],
    ['keeps a symbol unique', 'const ‸s = Symbol();', 'const s: unique symbol = Symbol();'],
  ]));

describe('adding many types', () => {
  it('covers a generic, an overload and a generator', async () => {
    const body = (t) => `
      function pick<T>(xs: T[]): T;
      function pick<T>(xs: T[], at: number): T;
      function pick<T>(xs: T[], at${t(': number')} = 0)${t(': T')} {
        const item${t(': T')} = xs[at];
        const all = function* ()${t(': Generator<T, void, unknown>')} { yield item; };
        return [...all()][0];
      }`;
    const before = body(() => '').replace('const item', '‸const item');
    assert.equal(
      await act('addFunctionTypes', before),
      body((type) => type),
    );
  });

  it('infers a parameter from its use', async () => {
    assert.equal(
      await act('addType', 'function f(‸n) { return n; }\nf(1);'),
      'function f(n: number) { return n; }\nf(1);',
    );
  });

  it('leaves what would not compile, and says so', async () => {
    const text = (type) =>
      `declare const v: unknown; const isText = typeof v === 'string'; const n${type} = isText ? v.length : 0;`;
    const { outcome, note } = await offerFor('addSelectionTypes', `«${text('')}»`);
    assert.equal(outcome, text(': number'));
    assert.match(note, /1 of 2 places could not be changed \(isText\)/);
  });
});

describe('in JavaScript', () =>
  roundTrips('addFunctionTypes', 'js/a.js', [
    [
      'writes JSDoc into the comment that is there',
      '/** @trace */\nfunction ‸f(a, { b } = { b: true }) {\n  const c = a * 2;\n  return [c].map(x => x);\n}\nf(1);',
      '/**\n * @trace\n * @param {number} a\n * @returns {number[]}\n */\n' +
        'function f(a, /** @type {{ b: boolean }} */ { b } = { b: true }) {\n' +
        '  /** @type {number} */\n  const c = a * 2;\n' +
        '  return [c].map(/** @param {number} x @returns {number} */ x => x);\n}\nf(1);',
    ],
    [
      'keeps descriptions',
      '/**\n * Halves.\n * @param n the whole\n */\nconst half = (n = 2) => ‸n / 2;',
      '/**\n * Halves.\n * @param {number} n the whole\n * @returns {number}\n */\nconst half = (n = 2) => n / 2;',
    ],
  ]));

describe('a change is refused', () => {
  for (const [title, id, text, reason, name] of [
    [
      'if a parameter would be an implicit any',
      'removeType',
      'function f(‸n: number) {}',
      /would not compile.*implicitly has/,
    ],
    [
      'if the type is the context of a callback',
      'removeType',
      'const ‸f: (n: number) => void = (n) => {};',
      /implicitly has/,
    ],
    [
      'if it would break a file that imports this one',
      'removeType',
      "export function ‸kind(): 'x' { return 'x'; }",
      /user\.ts: Type 'string'/,
      'shared.ts',
    ],
    [
      'if the type is not exported',
      'addType',
      "import { hide } from './lib'; const ‸h = hide();",
      /needs Hidden/,
    ],
    [
      'if the type has no end',
      'addType',
      'const ‸o = { self() { return this; }, more() { return o; } };',
      /no end|cannot be written/,
    ],
    [
      'if the type is decorator metadata',
      'addType',
      'declare const d: any; class A { @d ‸m() { return 1; } }',
      /emitDecoratorMetadata/,
      'meta/a.ts',
    ],
  ]) {
    it(title, async () => assert.match((await offerFor(id, text, name)).whyNot, reason));
  }

  it('in the list of actions, where skip= is offered instead', async () => {
    const request = requestFor(project.path('a.ts'), '/** @trace */ function f(‸n: number) {}');
    const offers = await typeScriptActions(annotator, request, {});
    assert.match(offers.find(({ id }) => id === 'removeType').whyNot, /implicitly has/);
    const skip = offers.find(({ id }) => id === 'toggleSkip');
    assert.equal(outcomeOf(skip, request.text), '/** @trace skip=n */ function f(n: number) {}');
  });
});

it('offers no type inside an initializer, or for the variable of a for-of loop', async () => {
  const offersType = async (marked) => {
    const offers = await typeScriptActions(annotator, requestFor(project.path('a.ts'), marked), {});
    return offers.some(({ id }) => id === 'addType');
  };
  assert.equal(await offersType('const ‸n = 1 + 2;'), true);
  assert.equal(await offersType('const n = 1 +‸ 2;'), false);
  assert.equal(await offersType('for (const ‸x of [1]);'), false);
});
