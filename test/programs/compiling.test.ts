import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { describe, it } from 'node:test';
import { Project } from '../support/project';

const tsconfig = (options = {}, rest = {}) => ({
  compilerOptions: { module: 'commonjs', target: 'es2022', lib: ['es5'], ...options },
  ...rest,
});
const TYPESCRIPT_5 = { devDependencies: { typescript: '^5.9.0' } };
const printed = (p, script = 'main.ts') => p.run([script]).stdout.trim();

describe('the cache', () => {
  const LOADS_COMPILER =
    "Object.keys(require.cache).some((file) => file.endsWith('typescript.js'))";

  it('notices a change to each file that an output was made from', () => {
    const p = new Project({
      'tsconfig.json': tsconfig(),
      'node_modules/pkg/index.js': 'exports.Flag = { A: "at run time" };',
      'node_modules/pkg/index.d.ts': 'export declare const Flag: { A: string };',
      'tier.ts': 'export const Tier = { Gold: 1 };',
      'index.ts': "export * from './tier';",
      'flag.ts': "import { Flag } from 'pkg'; export const flag = Flag.A;",
      'main.ts': `
        import { flag } from './flag';
        import { Tier } from './index';
        console.log(Tier.Gold, flag, ${LOADS_COMPILER});`,
    });
    assert.equal(printed(p), '1 at run time true');
    p.write('tier.ts', 'export const enum Tier { Gold = 2 }');
    assert.equal(printed(p), '2 at run time true');
    assert.equal(printed(p), '2 at run time false');
    p.write('tier.ts', 'export const enum Tier { Gold = 3 }');
    p.write('node_modules/pkg/index.d.ts', 'export declare const enum Flag { A = 4 }');
    assert.equal(printed(p), '3 4 true');
    rmSync(p.path('tier.ts'));
    p.write('tier/index.ts', 'export const enum Tier { Gold = 5 }');
    assert.equal(printed(p), '5 4 true');
  });

  it('notices a new file of globals', () => {
    const p = new Project({
      'tsconfig.json': tsconfig(),
      'main.ts': 'globalThis.Mode = { A: "at run time" }; console.log(Mode.A);',
    });
    assert.equal(printed(p), 'at run time');
    p.write('types/mode.d.ts', 'declare const enum Mode { A = 1 }');
    assert.equal(printed(p), '1');
  });

  it('notices an edit when a process loads a file again', () => {
    const p = new Project({
      'tsconfig.json': tsconfig(),
      'tier.d.ts': 'export declare const enum Tier { Gold = 1 }',
      'uses.ts': "import { Tier } from './tier'; console.log(Tier.Gold);",
      'main.js': `
        require('./uses.ts');
        require('fs').writeFileSync('tier.d.ts', 'export declare const enum Tier { Gold = 20 }');
        delete require.cache[require.resolve('./uses.ts')];
        require('./uses.ts');`,
    });
    assert.equal(printed(p, 'main.js'), '1\n20');
  });

  it('keeps the output of a file when one that it only imports values from is edited', () => {
    const p = new Project({
      'tsconfig.json': tsconfig(),
      'config.ts': 'export const config = { port: 1 };',
      'other.ts': 'export const other = 1;',
      'index.ts': "export * from './other'; export * from './config';",
      'main.ts': `import { config } from './index'; console.log(config.port, ${LOADS_COMPILER});`,
    });
    assert.equal(printed(p), '1 true');
    p.write('config.ts', 'export const config = { port: 22 };');
    p.write('other.ts', 'export const other = 22;');
    for (const name of ['config.ts', 'other.ts']) printed(p, name);
    assert.equal(printed(p), '22 false');
  });
});

it("reads none of TypeScript's libraries for files that need no types", () => {
  const p = new Project({
    'tsconfig.json': tsconfig(),
    'spy.cjs': `
      const fs = require('fs'), { readFileSync } = fs;
      fs.readFileSync = (path, ...rest) => (/lib\\.es5\\.d\\.ts$/.test(path) && console.log('read'), readFileSync(path, ...rest));
      require(process.argv[2]);`,
    'node_modules/pkg/index.js': 'exports.limits = { max: 1 };',
    'node_modules/pkg/index.d.ts': 'declare const limits: { max: number }; export { limits };',
    'shapes.ts': 'export interface Shape {}\nexport enum Kind { A = 1 << 1, B = A | 1 }',
    'index.ts': "export { Shape, Kind } from './shapes'; export { join } from 'node:path';",
    'plain.ts': `
      import { constants } from 'node:fs';
      import { limits } from 'pkg';
      import { Kind } from './index';
      const enum Own { A = 4 }
      console.log(Kind.B, limits.max, Own.A, constants.F_OK, process.argv.length > 0);`,
    'mode.d.ts': 'export declare const enum Mode { A }',
    'needs.ts': "import { Mode } from './mode'; console.log(Mode.A);",
  });
  assert.equal(p.run(['spy.cjs', './plain.ts']).stdout, '3 1 4 0 true\n');
  assert.equal(p.run(['spy.cjs', './needs.ts']).stdout, 'read\n0\n');
});

it("inlines a const enum that another package's tsconfig erases, and one with no tsconfig", () => {
  const p = new Project({
    'lib/package.json': {},
    'lib/tsconfig.json': tsconfig(),
    'lib/tier.ts': 'export const enum Tier { Gold = 1 }',
    'app/tsconfig.json': tsconfig({ verbatimModuleSyntax: true, module: 'esnext' }),
    'app/main.ts': "import { Tier } from '../lib/tier'; console.log(Tier.Gold);",
    'main.ts': "import { Tier } from './lib/tier'; console.log(Tier.Gold);",
  });
  assert.deepEqual([printed(p, 'app/main.ts'), printed(p)], ['1', '1']);
  assert.match(p.typetrace(['instrument', '--js', 'main.ts']).stdout, /log\(1 \/\* Tier.Gold/);
});

it('finds a const enum behind an `export *` of JavaScript', () => {
  const p = new Project({
    'old.js': 'exports.old = 1;',
    'tier.d.ts': 'declare const enum Tier { Gold = 1 }\nexport declare const other: 1;',
    'tier.js': '',
    'index.ts': "export * from './old'; export * from './tier';",
    'main.ts': "import { Tier } from './index'; console.log(Tier.Gold);",
  });
  assert.equal(printed(p), '1');
});

it('lets a default import of CommonJS work where tsc would want esModuleInterop', () => {
  const p = new Project({
    'package.json': TYPESCRIPT_5,
    'tsconfig.json': tsconfig(),
    'fn.cjs': 'module.exports = () => 1; module.exports.named = 2;',
    'again.ts': "export { default } from './fn.cjs';",
    'main.ts': `
      import fn, { named } from './fn.cjs';
      import again from './again';
      import('./fn.cjs').then((all) => console.log(fn(), named, again(), all.default()));`,
  });
  assert.equal(printed(p), '1 2 1 1');
});

it('ignores an old target under which tsc builds nothing', () => {
  for (const options of [{ target: 'es5', noEmit: true }, { target: undefined }]) {
    const files = { 'package.json': TYPESCRIPT_5, 'tsconfig.json': tsconfig(options) };
    const p = new Project({ ...files, 'main.ts': 'for (const n of new Set([1])) console.log(n);' });
    assert.equal(printed(p), '1');
  }
});

it('records the same under an old target', async () => {
  const source = `
    function* count(n: number) { for (let i = 0; i < n; i++) yield i; }
    function* twice() { yield* count(1); yield* count(1); }
    async function double(n: number) { await null; if (n < 0) throw new Error('negative'); return 2 * n; }
    async function passOn(n: number) { return double(n); }
    class Sum { total = 0; add(...all: number[]) { for (const n of all) this.total += n; return this; } }
    async function main({ start = 1, ...rest }) {
      const [a, b] = await Promise.all([double(start), passOn(2)]);
      try { await double(-1); } catch (error) { twice().next(); }
      return new Sum().add(a, b).total;
    }
    main({});`;
  const trees = [];
  for (const target of ['es2022', 'es2016', 'es5']) {
    const p = new Project({ 'tsconfig.json': tsconfig({ target }), 'main.ts': source });
    p.run(['--auto', 'main.ts', '--auto-words', 'track all', 'main.ts']);
    trees.push(await p.tree());
  }
  assert.match(trees[0], /main => 6/);
  assert.equal(trees[1], trees[0]);
  assert.equal(trees[2], trees[0]);
});

describe("a build's plugins", () => {
  const stderrFor = (files) => new Project({ 'main.ts': '', ...files }).run(['main.ts']).stderr;

  for (const [title, files, expected] of [
    [
      'a transformer for ts-patch',
      {
        'base.json': tsconfig({
          plugins: [{ name: 'hints' }, { transform: 'typia/lib/transform' }],
        }),
        'tsconfig.json': { extends: './base.json' },
        'package.json': { scripts: { dev: 'ts-node main.ts' } },
        'pnpm-lock.yaml': '',
      },
      /plugin typia\/lib\/transform, .* use `typetrace run -- pnpm run dev`\.\n/,
    ],
    [
      "Nest's plugins",
      {
        'nest-cli.json': {
          compilerOptions: { plugins: ['@nestjs/swagger', { name: '@nestjs/graphql' }] },
        },
        'package.json': { scripts: { start: 'nest start' } },
      },
      /plugins @nestjs\/swagger, @nestjs\/graphql, .* use `typetrace run -- npm start`\.\n/,
    ],
    [
      "ts-node's transformers, where there is no script",
      { 'tsconfig.json': tsconfig({}, { 'ts-node': { transformers: { before: ['./keys.js'] } } }) },
      /plugin \.\/keys\.js, .* after `typetrace run --`\.\n/,
    ],
  ]) {
    it(`names ${title}`, () => assert.match(stderrFor(files), expected));
  }

  it("says nothing of an editor's plugin", () => {
    const files = {
      'tsconfig.json': tsconfig({ plugins: [{ name: 'next' }] }),
      'nest-cli.json': {},
    };
    assert.doesNotMatch(stderrFor(files), /plugin/);
  });
});
