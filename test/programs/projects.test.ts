import assert from 'node:assert/strict';
import { mkdirSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { describe, it } from 'node:test';
import { pathToFileURL } from 'node:url';
import { NODES } from '../support/nodes';
import { Project, ROOT } from '../support/project';

const DOUBLE = '/** @trace */\nexport function double(n: number): number {\n  return 2 * n;\n}\n';
const DOUBLED = 'double => 4\n  n = 2';
const MOCHA = path.join(ROOT, 'node_modules/mocha/bin/mocha.js');
const TSX = pathToFileURL(require.resolve('tsx').replace(/loader\.\w+$/, 'loader.mjs'));

for (const { version, executable } of NODES) {
  describe(`on Node ${version}`, () => {
    const project = (files) => new Project(files, executable);

    for (const type of ['module', 'commonjs', undefined]) {
      it(`resolves as TypeScript does in a package of type ${type}`, async () => {
        const p = project({
          'package.json': { type },
          'base.json': { compilerOptions: { paths: { '@lib/*': ['./src/lib/*'] } } },
          'tsconfig.json': '{ "extends": "./base.json", /* a comment */ }',
          'src/lib/double.ts': DOUBLE,
          'src/lib/index.ts': "export * from './double'; export enum Size { Big = 2 }",
          'src/lib/stale.ts': "export default 'source';",
          'src/lib/stale.js': "throw new Error('built long ago');",
          'src/data.json': { n: 1 },
          'src/old.cts': "export const old = typeof require; export * from './older.cjs';",
          'src/older.cjs': 'exports.older = 1;',
          'src/main.ts': `
            import { double } from '@lib/double';
            import { Size, double as again } from './lib';
            import stale from './lib/stale.js';
            import data from './data.json';
            import { old, older } from './old.cjs';
            console.log(double(Size.Big), again === double, stale, data.n, old, older, process.argv.slice(2));`,
        });
        const { stdout, stderr } = p.run(['src/main.ts', '--level', 'a b']);
        assert.equal(stdout, "4 true source 1 function 1 [ '--level', 'a b' ]\n");
        assert.equal(stderr, 'typetrace: wrote .typetrace/main_1.db\n');
        assert.equal(await p.tree(), DOUBLED);
      });
    }

    it('keeps one instance of each file, whichever format the entry needs', () => {
      const p = project({
        'state.ts': 'export let count = 0; export const bump = () => ++count;',
        'uses.ts': "import { bump } from './state'; bump(); export const here = __filename;",
        'awaits.ts':
          "import { count } from './state'; import { here } from './uses'; console.log(await count, here);",
        'main.ts':
          "import { count } from './state'; import './uses'; console.log(count, require.main === module);",
      });
      assert.equal(p.run(['awaits.ts']).stdout, `1 ${p.path('uses.ts')}\n`);
      assert.equal(p.run(['main.ts']).stdout, '1 true\n');
    });

    it('finds TypeScript named with no extension, and lists .ts in require.extensions only for a script', () => {
      const p = project({
        'setup.ts': "console.log('.ts' in require.extensions as boolean);",
        'main.ts': 'console.log(1 as number);',
      });
      assert.equal(p.run(['--', 'node', '-r', './setup', 'main']).stdout, 'false\n1\n');
      assert.equal(p.run(['setup.ts']).stdout, 'true\n');
    });

    it("runs a command's preload as often as Node does, with and without other hooks", () => {
      const p = project({
        'setup.cjs': "require('fs').writeSync(1, 'set up\\n');",
        'plain.mjs': '',
        'hooked.mjs': "import { register } from 'node:module'; register('data:text/javascript,');",
      });
      for (const script of ['plain.mjs', 'hooked.mjs']) {
        const args = ['-r', './setup.cjs', script];
        const untraced = p.node(args).stdout;
        assert.match(untraced, /^set up\n/);
        assert.equal(p.run(['--', 'node', ...args]).stdout, untraced, script);
      }
    });

    it('traces a function that is called before its module has run', async () => {
      const p = project({
        'a.mts': `import './b.mts';\n${DOUBLE}`,
        'b.mts': "import { double } from './a.mts'; double(2);",
      });
      p.run(['a.mts']);
      assert.equal(await p.tree(), DOUBLED);
    });

    it("follows a monorepo's links, with each package's own tsconfig", async () => {
      const p = project({
        'packages/math/package.json': { name: 'math', type: 'module', exports: './src/index.js' },
        'packages/math/src/index.ts': DOUBLE,
        'packages/app/package.json': { type: 'module' },
        'packages/app/tsconfig.json': {
          compilerOptions: { experimentalDecorators: true, target: 'ES2020' },
        },
        'packages/app/main.ts': `
          import { double } from 'math';
          import { third } from 'third';
          const field = (_: object, key: string) => console.log(key);
          class A { @field unset?: number; }
          console.log(double(2), Object.keys(new A()), third(1));`,
        'node_modules/third/index.js':
          '/** @trace all */ exports.third = function (n) { return n; };',
      });
      mkdirSync(p.path('node_modules'), { recursive: true });
      symlinkSync(p.path('packages/math'), p.path('node_modules/math'), 'junction');
      assert.equal(p.run(['packages/app/main.ts']).stdout, 'unset\n4 [] 1\n');
      assert.equal(await p.tree(), DOUBLED);
    });

    it('points stack traces at the original lines and columns', () => {
      const body = 'function fail(n) { const m = n; if (m) throw new Error("here"); }\nfail(1);';
      const p = project({
        'typed.ts': `interface Gone {\n  a: 1;\n}\n// @trace track all\n${body}`,
        'typed.mts': `interface Gone {\r  a: 1;\r}\r// @trace track all\r${body}`,
        'plain.mjs': `\n\n\n// @trace track all\n${body}`,
        'plain.cjs': `\n\n\n// @trace track all\n${body}`,
      });
      for (const name of ['typed.ts', 'typed.mts', 'plain.mjs', 'plain.cjs']) {
        const { stderr, status } = p.typetrace(['run', name]);
        assert.equal(status, 1);
        assert.match(stderr, new RegExp(`at fail \\(.*${name}:5:46\\)\\n.*${name}:6:1\\b`));
        assert.match(stderr, /typetrace: wrote/);
      }
    });

    for (const [runner, type, script] of [
      ['node:test', 'module', 'node --test a.test.ts'],
      ['node:test under tsx', undefined, `node --import "${TSX}" --test a.test.ts`],
      ['mocha', 'module', `node "${MOCHA}" a.test.ts`],
      ['mocha', undefined, `node "${MOCHA}" a.test.ts`],
    ]) {
      it(`traces npm test with ${runner} in a package of type ${type}`, async () => {
        const p = project({
          'package.json': { type, scripts: { test: script } },
          'double.ts': DOUBLE,
          'a.test.ts': `
            ${runner === 'mocha' ? '' : "import { it } from 'node:test';"}
            import assert from 'node:assert';
            import { double } from './double';
            it('doubles', () => assert.equal(double(2), 4));`,
        });
        assert.match(p.run(['--name', 'tests', '--', 'npm', 'test']).stdout, /doubles/);
        assert.equal(await p.tree('tests_1.db'), DOUBLED);
      });
    }

    it('leaves alone an AsyncLocalStorage that was in use before the first entry', async () => {
      const p = project({
        'double.ts': DOUBLE,
        'main.ts': `
          import { AsyncLocalStorage } from 'node:async_hooks';
          import { double } from './double';
          const storage = new AsyncLocalStorage();
          storage.run('kept', async () => {
            await null;
            double(2);
            await null;
            console.log(storage.getStore());
          });`,
      });
      assert.equal(p.run(['main.ts']).stdout, 'kept\n');
      assert.equal(await p.tree(), DOUBLED);
    });

    it('gives each worker and child process a file of its own, in one run', async () => {
      const p = project({
        'double.ts': DOUBLE,
        'main.ts': `
          import { fork } from 'node:child_process';
          import { once } from 'node:events';
          import { isMainThread, Worker } from 'node:worker_threads';
          import { double } from './double';
          double(!isMainThread ? 2 : process.send ? 3 : 1);
          if (isMainThread && !process.send) {
            once(new Worker(__filename), 'exit').then(() => fork(__filename, { cwd: '/' }));
          }`,
      });
      p.run(['main.ts']);
      assert.deepEqual(p.traces(), ['main_1.2.db', 'main_1.3.db', 'main_1.db']);
      const trees = await Promise.all(p.traces().map((name) => p.tree(name)));
      assert.deepEqual(
        trees.map((tree) => tree.at(-1)),
        ['2', '3', '1'],
      );
    });
  });
}
