import assert from 'node:assert/strict';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { it } from 'node:test';
import { packagesOf } from '../../scripts/lib/package-sets.mjs';
import { LINES, PRICE, TOTAL_TREE } from '../support/price-project';
import { Project } from '../support/project';
import { treesOf } from '../support/toolchains';

/** Starts the dev server, visits it, edits the marked file, and visits until the edit shows. */
const VISIT = `
  import { spawn } from 'node:child_process';
  import { once } from 'node:events';
  import { readFileSync, writeFileSync } from 'node:fs';
  import { setTimeout } from 'node:timers/promises';

  const args = ['node_modules/next/dist/bin/next', 'dev', '-H', '127.0.0.1', '-p', '0', process.argv[2]];
  const server = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] });
  try {
    let said = '', url;
    server.stdout.on('data', (data) => (said += data));
    while (!(url = /http:..127.0.0.1:\\d+(?=[^]*Ready)/.exec(said)?.[0])) await once(server.stdout, 'data');
    const get = async (path) => (await fetch(url + path)).text();
    console.log(await get('/api'), /<p>(\\d+)/.exec(await get('/'))?.[1]);
    writeFileSync('lib/price.ts', '\\n' + readFileSync('lib/price.ts', 'utf8').replace('/ 100', '/ 50'));
    for (let tries = 0; tries < 240 && (await get('/api')) !== '800'; tries++) await setTimeout(250);
    // Longer than it takes an entry to reach the disk.
    await setTimeout(1000);
  } finally {
    server.kill();
  }`;

for (const bundler of ['--turbopack', '--webpack']) {
  it(`next dev ${bundler} records a route, a page and an edit, and keeps none of it in .next`, async () => {
    const p = new Project({
      'package.json': {},
      'visit.mjs': VISIT,
      'lib/price.ts': PRICE,
      'app/api/route.ts': `import { total } from '../../lib/price';
        export const GET = () => Response.json(total(${LINES}, 10));`,
      'app/page.tsx': `import { total } from '../lib/price';
        export default function Page() { return <p>{total(${LINES}, 20)}</p>; }`,
      'app/layout.tsx': 'export default ({ children }) => <html><body>{children}</body></html>;',
    });
    // Turbopack follows no link out of the project.
    cpSync(packagesOf('next-16'), p.path('node_modules'), {
      recursive: true,
      verbatimSymlinks: true,
    });
    const env = { NEXT_TELEMETRY_DISABLED: '1', NO_COLOR: '1' };
    assert.equal(p.run(['--', 'node', 'visit.mjs', bundler], { env }).stdout, '900 800\n');

    const recorded = (await treesOf(p)).join('\n');
    assert.ok(recorded.includes(TOTAL_TREE), recorded);
    assert.match(recorded, /total => 800\n.*\n {2}percentOff = 20/);
    assert.ok(recorded.includes(TOTAL_TREE.replace('900', '800')), recorded);
    const scripts = readdirSync(p.path('.next'), { recursive: true }).filter((name) =>
      name.endsWith('.js'),
    );
    const texts = scripts.map((name) => readFileSync(p.path(`.next/${name}`), 'utf8'));
    assert.ok(texts.some((text) => text.includes('percentOff')));
    assert.ok(!texts.some((text) => text.includes('__typetrace')));
  });
}
