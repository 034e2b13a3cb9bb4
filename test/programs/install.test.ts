import assert from 'node:assert/strict';
import path from 'node:path';
import { it } from 'node:test';
import { npm } from '../../scripts/lib/commands.mjs';
import { checkInstalled } from '../support/installed';
import { Project, ROOT } from '../support/project';

it('works from npm pack, with its types', () => {
  const { dir } = new Project();
  const { stdout } = npm(['pack', '--ignore-scripts', '--json', '--pack-destination', dir], {
    stdio: 'pipe',
  });
  const p = checkInstalled(path.join(dir, /"filename": "(.*)"/.exec(stdout)[1]));
  const tsc = [
    path.join(ROOT, 'node_modules/typescript/bin/tsc'),
    '--noEmit',
    '--strict',
    '--module',
    'nodenext',
  ];
  const checked = p.node([...tsc, 'a.ts']);
  assert.equal(checked.status, 0, checked.stdout + checked.stderr);
  p.write(
    'plain.js',
    "import { log } from 'typetrace'; log(1); console.log(log.entry('h', () => 2));",
  );
  assert.equal(p.node(['plain.js']).stdout, '2\n');
  assert.deepEqual(p.traces(), ['a_1.db']);
});
