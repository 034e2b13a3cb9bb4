// `typetrace run -- node app.ts`, on the Nodes that strip types themselves.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { NODES } from '../support/nodes';
import { Project } from '../support/project';

const TSCONFIG = { compilerOptions: { target: 'es2020', module: 'commonjs', strict: true } };
const DOUBLE = '/** @trace */ function double(n: number): number { return 2 * n; } double(2);';
const FIELDS = 'class Box { unset?: number; } console.log(Object.keys(new Box()));';

for (const { version, executable } of NODES.filter((node) => parseInt(node.version) >= 22)) {
  describe(`on Node ${version}`, () => {
    const project = (files) => new Project({ 'tsconfig.json': TSCONFIG, ...files }, executable);
    const traced = (p) => p.run(['--', 'node', 'app.ts']).stdout;

    it('a module that Node can run behaves as under Node', async () => {
      const p = project({
        'service.ts': "console.log('service'); export class Service {}",
        'shape.ts': "console.log('shape'); export interface Shape {}; export {};",
        'never.ts': "console.log('never'); export interface Never {}",
        'twin.js': "console.log('twin.js');",
        'twin.ts': "console.log('twin.ts');",
        'old.cts': 'module.exports = { __esModule: true, default: 1 };',
        'app.ts': `
          import { Service } from './service.ts';
          import { type Shape } from './shape.ts';
          import type { Never } from './never.ts';
          import './twin.js';
          import old from './old.cts';
          let service: Service;
          console.log(typeof require, this, old);
          ${FIELDS} ${DOUBLE}`,
      });
      const { stdout } = p.node(['app.ts']);
      assert.match(stdout, /^service\nshape\ntwin.js\nundefined undefined .*default: 1.*\n.*unset/);
      assert.equal(traced(p), stdout);
      assert.equal(await p.tree(), 'double => 4\n  n = 2');
      assert.match(
        p.run(['app.ts']).stdout,
        /^twin.ts\nfunction .*\n\[\]\n$/,
        'with no `node` in the command, it behaves as after tsc',
      );
    });

    it('CommonJS that Node can run behaves as under Node', async () => {
      const p = project({
        'lib.ts': 'export const format: string = typeof require;',
        'twin.js': "console.log('twin.js');",
        'twin.ts': "console.log('twin.ts');",
        'app.ts': `
          import type { Stats } from 'node:fs';
          export interface Options {}
          require('./twin');
          console.log((function (this: unknown) { return typeof this; })(), module.exports.__esModule);
          console.log(require('./lib.ts').format);
          ${FIELDS} ${DOUBLE}`,
      });
      const { stdout } = p.node(['app.ts']);
      assert.equal(stdout, "twin.js\nobject undefined\nundefined\n[ 'unset' ]\n");
      assert.equal(traced(p), stdout);
      assert.equal(await p.tree(), 'double => 4\n  n = 2');
    });

    it('JavaScript is a module by its syntax, whatever the tsconfig says', async () => {
      const p = project({
        'app.js': 'export {};\n/** @trace all */ function f(n) { return n; } f(1);',
      });
      p.run(['app.js']);
      assert.equal(await p.tree(), 'f => 1\n  n = 1');
    });

    it('what Node cannot run is compiled as by tsc, with one instance of each file', () => {
      const files = {
        'state.ts': "console.log('state'); export const seen: string[] = [];",
        'shape.ts': "console.log('shape'); export interface Shape {}",
        'enum.ts': "import { seen } from './state.ts'; enum Kind { A } seen.push(Kind[0]);",
        'short.ts': "import { seen } from './state'; seen.push('short');",
        'typed.ts': `
          import { seen } from './state.ts';
          import { Shape } from './shape.ts';
          import { RequestOptions } from 'node:http';
          seen.push('typed');`,
        'names.ts': "import { seen } from './state.ts'; seen.push(typeof (0, __dirname));",
      };
      for (const ending of ['.ts', '']) {
        const imports = ['enum', 'short', 'typed', 'names'].map(
          (name) => `import './${name}${ending}';`,
        );
        const app = `import { seen } from './state${ending}'; ${imports.join('')} console.log(...seen);`;
        assert.equal(traced(project({ ...files, 'app.ts': app })), 'state\nA short typed string\n');
      }
    });
  });
}
