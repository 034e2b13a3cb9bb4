// Runs a project as tsc builds it and as Typetrace compiles it, and compares what they print.
import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { it } from 'node:test';
import { Project } from './project';

/** Stands in for Node's types, which would take each run of tsc a second to read. */
const GLOBALS = 'declare const console: { log(...all: unknown[]): void };';

const METADATA = `
  (Reflect as any).metadata = (key: string, value: any) => (_: unknown, member = 'class') =>
    console.log(member, key, [value].flat().map((one) => one?.name).join());
  export const mark = (...all: any[]): any => {};`;

const NOISY = "console.log('loaded');";
const MODULE = { 'package.json': { type: 'module' } };

/** Ends each `main.ts`, so that even a case with no function of its own gets trace code. */
const TRACED_CALL = '\n;(function tracedCall() {})();';

/** Maps each case's title to its compiler options and its files. */
const CASES = {
  'const enums from sources, declarations, packages and globals': [
    {},
    {
      'src/own.ts': `${NOISY} export const enum Own { A = 1, B = 'b', Far = -1 / 0 }`,
      'src/ambient.d.ts': 'export declare const enum Ambient { A = 2, "b-c" }',
      'src/global.d.ts':
        "declare const enum Global { A = 4 } declare module 'virtual' { const enum Virtual { A = 5 } }",
      'src/deep.ts': 'export namespace Outer.Inner { export const enum Deep { A = 6 } }',
      'src/index.ts':
        "export * from './deep'; export { Own as Renamed } from './own'; export const kept = 1;",
      'node_modules/pkg/index.js': 'exports.plain = 1;',
      'node_modules/pkg/index.d.ts': "export * from './flags';",
      'node_modules/pkg/flags.d.ts': 'export declare const enum Flags { A = 3 }',
      'node_modules/old/index.js': '',
      'node_modules/old/index.d.ts':
        'declare namespace old { const enum Mode { A = 7 } } export = old;',
      'src/a.ts':
        "import { Own } from './own'; console.log(Own.A, Own.B.length, Own.Far, Own.A.toFixed(1));",
      'src/b.ts': "import { Ambient } from './ambient'; console.log(Ambient.A, Ambient['b-c']);",
      'src/c.ts':
        "import { Flags } from 'pkg'; console.log(Flags.A); ((Flags) => console.log(Flags.A))({ A: 'shadow' });",
      'src/d.ts': 'export {}; console.log(Global.A);',
      'src/e.ts': "import { Virtual } from 'virtual'; console.log(Virtual.A);",
      'src/f.ts':
        "import * as all from './index'; console.log(all.Outer.Inner.Deep.A, all.Renamed.A, Object.keys(all));",
      'src/g.ts': "import old = require('old'); console.log(old.Mode.A);",
      'src/h.ts':
        "import('./own').then((own) => console.log(own.Own.B, Object.keys(own))); export {};",
      'src/i.ts':
        "import * as deep from './deep'; import Deep = deep.Outer.Inner.Deep; console.log(Deep.A);",
      'src/j.ts': 'console.log(Early.A); const enum Early { A = 8 } export {};',
      'src/main.ts': [...'abcdefghij'].map((name) => `import './${name}';`).join('\n'),
    },
  ],
  ...Object.fromEntries(
    ['preserveConstEnums', 'isolatedModules'].map((option) => [
      `const enums under ${option}`,
      [
        { [option]: true },
        {
          'src/own.ts': `${NOISY} export const enum Own { A = 1 }`,
          'src/uses.ts': "import { Own } from './own'; console.log(Own.A);",
          'src/main.ts':
            "import './uses'; import * as own from './own'; console.log(Object.keys(own));",
        },
      ],
    ]),
  ),
  'enum members that are computed from constants': [
    {},
    {
      'src/base.ts': "export const BASE = 10, NAME = 'name'; export enum Other { Text = 'text' }",
      'src/local.ts': "const OWN = 'own'; const TWO = 2; export enum Local { A = OWN, B = TWO, C }",
      'src/main.ts': `
        import { BASE, NAME, Other } from './base';
        import { Local } from './local';
        enum Made { A = BASE, B, C = NAME, D = Other.Text }
        console.log(Made, Local);`,
    },
  ],
  ...Object.fromEntries(
    [{}, MODULE].map((manifest) => [
      `re-exported types in ${manifest === MODULE ? 'modules' : 'CommonJS'}`,
      [
        { module: 'nodenext' },
        {
          ...manifest,
          'src/types.ts': `${NOISY} export interface Shape {} export type Id = string; export default interface Main {}`,
          'src/spaces.ts':
            'export namespace Types { export type A = 1 } export namespace Values { export const a = 1 }',
          'src/only.d.ts': 'export interface Declared {}',
          'src/both.ts':
            '/*\nexport class Gone {}\n*/\nexport interface Gone {}\nexport type Both = 1;\nexport const Both = 1;\nexport const { a: [Part] } = { a: [2] };',
          'src/star.ts': "export * from './both.js'; export type { Shape } from './types.js';",
          'src/a.ts': `
            export { Shape, default as Main } from './types.js';
            export { Declared } from './only.js';
            export { Gone, Both, Part, Shape as Again } from './star.js';
            import { Id } from './types.js';
            import { Declared as Last } from './only.js';
            export { Id };
            export default Last;`,
          'src/b.ts': "export { Types, Values } from './spaces.js';",
          'src/c.ts': "import { Id } from './types.js'; const Id = 'own'; export { Id };",
          'src/main.ts': `
            import * as a from './a.js';
            import * as b from './b.js';
            import { Id } from './c.js';
            console.log(Object.keys(a), Object.keys(b), Id);`,
        },
      ],
    ]),
  ),
  ...Object.fromEntries(
    [{}, { strict: true }, { strict: false }, { isolatedModules: true }].map((more) => [
      `decorator metadata under ${JSON.stringify(more)}`,
      [
        { experimentalDecorators: true, emitDecoratorMetadata: true, ...more },
        {
          'src/mark.ts': METADATA,
          'src/kinds.ts': `
            export enum Text { A = 'a' }
            export enum Count { A }
            export enum Mixed { A, B = 'b' }
            export class Service {}
            export const SIZES = ['s', 'l'] as const;`,
          'src/types.ts': `${NOISY}
            export type Sku = string;
            export type Maybe = number | null;
            export type Pair = [1, 2];
            export type Call = () => void;
            export interface Shape {}`,
          'src/main.ts': `
            import { mark } from './mark';
            import { Text, Count, Mixed, Service, SIZES } from './kinds';
            import * as kinds from './kinds';
            import { Sku, Maybe, Pair, Call, Shape } from './types';
            const OWN = [1, 2] as const;
            type Own = (typeof OWN)[number];
            type Size = (typeof SIZES)[number];
            @mark class Shirt {
              constructor(service: Service, shape: Shape, other: kinds.Service) {}
              @mark text!: Text; @mark count!: Count; @mark mixed!: Mixed; @mark member!: Text.A;
              @mark sku!: Sku; @mark maybe!: Maybe; @mark pair!: Pair; @mark call!: Call;
              @mark orNull!: string | null; @mark optional!: Service | undefined;
              @mark own!: Own; @mark size!: Size;
              @mark date!: Date; @mark list!: ReadonlyArray<1>; @mark record!: Record<string, 1>;
              @mark async method(@mark sku: Sku, upper: Uppercase<'a'>): Promise<void> {}
            }`,
        },
      ],
    ]),
  ),
  ...Object.fromEntries(
    [{}, { strict: true }, { alwaysStrict: true }, { moduleDetection: 'force' }].map((options) => [
      `a script's strict mode under ${JSON.stringify(options)}`,
      [
        options,
        {
          'src/by-name.cts': 'console.log((function (this: unknown) { return typeof this; })());',
          'src/script.ts': 'console.log((function (this: unknown) { return typeof this; })());',
          'src/main.ts': "import './script'; import './by-name.cjs';",
        },
      ],
    ]),
  ),
  ...Object.fromEntries(
    [undefined, 'es5', 'es2016', 'es2021', 'esnext'].map((target) => [
      `classes and async functions under the target ${target}`,
      [
        { target },
        {
          'src/main.ts': `
            class Failure extends Error { code?: number; describe() {} }
            const failure = new Failure();
            console.log(failure instanceof Failure, Object.keys(failure), Object.keys(Failure.prototype));
            async function inner() { await null; return 1; }
            async function outer() { console.log('outer', await inner()); }
            outer();
            let ticks = Promise.resolve();
            for (let i = 0; i < 6; i++) ticks = ticks.then(() => console.log('tick', i));
            export {};`,
        },
      ],
    ]),
  ),
  ...Object.fromEntries(
    [undefined, true, false].map((esModuleInterop) => [
      `imports of CommonJS with esModuleInterop ${esModuleInterop}`,
      [
        { esModuleInterop },
        {
          'node_modules/fn/index.js': 'module.exports = function () {};',
          'node_modules/marked/index.js': 'exports.default = 1; exports.b = 2;',
          'src/main.ts': `
            import * as fn from 'fn';
            import marked, { b } from 'marked';
            console.log(typeof fn, marked, b);
            import('fn').then((all) => console.log(typeof all));`,
        },
      ],
    ]),
  ),
  'a module that imports CommonJS with a default export': [
    { module: 'nodenext' },
    {
      ...MODULE,
      'src/old.cts': 'export default 1; export const named = 2;',
      'src/main.ts': "import old, { named } from './old.cjs'; console.log(old, named);",
    },
  ],
};

/** Declares a test for each case. `tsc` is the path of that version's executable. */
export function compareWithTsc(version, tsc) {
  for (const [title, [options, files]] of Object.entries(CASES)) {
    it(`compiles ${title} as tsc ${version} does`, async () => {
      const compilerOptions = {
        target: 'es2022',
        module: 'commonjs',
        lib: ['es2020'],
        outDir: 'out',
        rootDir: 'src',
        skipLibCheck: true,
        ignoreDeprecations: `${version[0]}.0`,
        ...options,
      };
      const p = new Project({
        ...files,
        'src/main.ts': files['src/main.ts'] + TRACED_CALL,
        'package.json': { ...files['package.json'], devDependencies: { typescript: version } },
        'tsconfig.json': { compilerOptions, include: ['src'] },
        'src/console.d.ts': GLOBALS,
      });
      p.node([tsc]);
      const built = p.node(['out/main.js']);
      assert.equal(built.status, 0, built.stderr);
      assert.notEqual(built.stdout, '');
      rmSync(p.path('out'), { recursive: true });
      assert.equal(p.run(['src/main.ts']).stdout, built.stdout);
      const traced = p.run(['--auto', 'src/**', '--auto-words', 'track all', 'src/main.ts']);
      assert.equal(traced.stdout, built.stdout, 'with trace code');
      assert.match(await p.tree(), /^tracedCall/m);
    });
  }
}
