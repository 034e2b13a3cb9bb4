import assert from 'node:assert/strict';
import { it } from 'node:test';
import { LINES, PRICE } from '../support/price-project';
import { projectWith } from '../support/toolchains';

it('a program under Deno runs as it does untraced, and is told that Deno is not supported', () => {
  const p = projectWith('deno-2', { 'main.ts': `${PRICE}console.log(total(${LINES}, 10));` });
  const env = { DENO_DIR: p.path('cache'), DENO_NO_UPDATE_CHECK: '1', NO_COLOR: '1' };

  const { stdout, stderr } = p.run(['--', 'npx', 'deno', 'run', 'main.ts'], { env });
  assert.equal(stdout, '900\n');
  assert.match(stderr, /`deno` is not supported/);
});
