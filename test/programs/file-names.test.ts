import assert from 'node:assert/strict';
import { it } from 'node:test';
import { NODES } from '../support/nodes';
import { Project } from '../support/project';

const DOUBLED = 'double => 4\n  n = 2';

for (const { version, executable } of NODES) {
  for (const type of ['commonjs', 'module']) {
    it(`traces an executable with no extension in a ${type} package on Node ${version}`, async () => {
      // TypeScript would take `a < b > (c)` for a call.
      const tool = `#!/usr/bin/env node
        /** @trace all */ function double(n) { return 2 * n; }
        const a = 1, b = 2;
        console.log(double(2), typeof require, a < b > (0));`;
      const p = new Project({ 'package.json': { type }, 'v1.2/tool': tool }, executable);
      const { stdout } = p.node(['v1.2/tool']);
      assert.match(stdout, /^4 \w+ true\n$/);
      assert.equal(p.run(['v1.2/tool']).stdout, stdout);
      assert.equal(await p.tree('tool_1.db'), DOUBLED);
      assert.equal(p.run(['--', 'node', 'v1.2/tool']).stdout, stdout);
      assert.equal(await p.tree('node_1.db'), DOUBLED);
    });

    it(`runs upper-case extensions in a ${type} package on Node ${version}`, async () => {
      const files = {
        'package.json': { type },
        'LIB.TS': '/** @trace */ export function double(n: number): number { return 2 * n; }',
        'NEW.MTS': 'export const two: number = 2;',
        'OLD.CTS': 'export const format: string = typeof require;',
        'MAIN.TS': `
          import { double } from './LIB.TS';
          import { two } from './NEW.MTS';
          import { format } from './OLD.CTS';
          console.log(double(<number>two), format, typeof require);`,
      };
      const p = new Project(files, executable);
      const typeofRequire = type === 'module' ? 'undefined' : 'function';
      assert.equal(p.run(['MAIN.TS']).stdout, `4 function ${typeofRequire}\n`);
      assert.equal(await p.tree(), DOUBLED);
    });
  }
}
