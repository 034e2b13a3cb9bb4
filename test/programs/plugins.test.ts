import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { it } from 'node:test';
import { build } from 'esbuild';
import { frameText } from '../../src/common/model/entry-text';
import { Project, ROOT } from '../support/project';
import { linkThirdParty, THIRD_PARTY, VITEST } from '../support/third-party';
import { walk, withTrace } from '../support/tree';

const SOURCES = {
  'double.ts': `import { log } from 'typetrace';
    /** @trace */
    export function double(n: number): number {
      if (n < 0) throw new Error('negative');
      log('doubling');
      return 2 * n;
    }`,
  'legacy.cjs': '/** @trace all */ module.exports = function same(n) { return n; };',
  'main.ts': "import { double } from './double'; console.log(double(2));",
};
const DOUBLED = 'double => 4\n  n = 2\n  doubling';
const VITE_CONFIG = `
  import { typetrace } from 'typetrace/vite';
  export default { plugins: [typetrace()] };`;
const { typetrace } = createRequire(path.join(ROOT, 'package.json'))('typetrace/esbuild');

for (const [format, outfile] of [
  ['esm', 'out.mjs'],
  ['cjs', 'out.cjs'],
]) {
  it(`an esbuild bundle in ${format} records under plain node, and once under typetrace run`, async () => {
    const p = new Project({
      ...SOURCES,
      'both.ts': "import './main'; import same from './legacy.cjs'; same(1);",
    });
    const options = {
      absWorkingDir: p.dir,
      entryPoints: ['both.ts'],
      bundle: true,
      outfile,
      format,
    };
    await build({ ...options, platform: 'node', plugins: [typetrace()] });
    assert.equal(p.node([outfile]).stdout, '4\n');
    p.run([outfile]);
    for (const name of ['out_1.db', 'out_2.db'])
      assert.equal(await p.tree(name), `${DOUBLED}\nsame => 1\n  n = 1`);
  });
}

it('an esbuild bundle for the browser, or at compile level 0, has nothing of ours', async () => {
  const p = new Project(SOURCES);
  const options = { absWorkingDir: p.dir, entryPoints: ['main.ts'], bundle: true, write: false };
  for (const [platform, plugin] of [
    ['browser', typetrace()],
    ['node', typetrace({ compileLevel: 0 })],
  ]) {
    const { outputFiles } = await build({ ...options, platform, plugins: [plugin] });
    assert.match(outputFiles[0].text, /2 \* n/);
    assert.doesNotMatch(outputFiles[0].text, /typetrace|runtime|doubling/);
  }
});

for (const pool of ['forks', 'threads']) {
  it(`Vitest with ${pool} leaves complete traces, and reports the original lines`, async () => {
    const test = (body) =>
      `import { it } from 'vitest'; import { double } from './double'; it('x', () => { ${body} });`;
    const printing = `\n/** @trace */ function greet() { console.log('hi'); }\ngreet(); double(-1);`;
    const files = { 'a.test.ts': test('double(2);'), 'b.test.ts': test(printing) };
    const p = linkThirdParty(new Project({ ...SOURCES, ...files, 'vite.config.mjs': VITE_CONFIG }));
    const { stdout, stderr } = p.node(
      [VITEST, 'run', '--pool', pool, '--no-cache', '--printConsoleTrace'],
      {
        env: { NO_COLOR: '1' },
      },
    );
    assert.match(stdout, /^stdout .*\nhi\n.* greet b\.test\.ts:2:42/m);
    assert.match(stdout, /1 failed \| 1 passed/, stderr);
    assert.match(stderr, /double\.ts:4:24/);
    assert.deepEqual(p.traces(), ['vitest_1.2.db', 'vitest_1.db']);
    const trees = await Promise.all(p.traces().map((name) => p.tree(name)));
    assert.deepEqual(trees.sort(), [
      DOUBLED,
      'greet\n  console.log: hi\ndouble !\n  n = -1\n  <exception> = Error: negative',
    ]);
    const frames = [];
    for (const name of p.traces()) {
      await withTrace(p.path(`.typetrace/${name}`), (trace) => {
        assert.equal(trace.run.isUnfinished, false, name);
        for (const { entry } of walk(trace)) frames.push(...(entry.stack ?? []).map(frameText));
      });
    }
    assert.deepEqual(frames.slice(0, 2), ['at double (double.ts:4:24)', 'at b.test.ts:3:10']);
  });
}

it("Vite's development server records what it runs on Node", async () => {
  const serve = `
    import { createServer } from 'vite';
    const server = await createServer({ server: { middlewareMode: true, ws: false, watch: null } });
    await server.ssrLoadModule('/main.ts');
    await server.close();`;
  const files = { 'vite.config.mjs': VITE_CONFIG, 'serve.mjs': serve };
  const p = linkThirdParty(new Project({ ...SOURCES, ...files }));
  const { stdout, stderr } = p.node(['serve.mjs']);
  assert.equal(stdout, '4\n', stderr);
  assert.equal(await p.tree(), DOUBLED);
});

it('Vite instruments a build for Node, and not one for the browser', async () => {
  const page = '<script type="module" src="/main.ts"></script>';
  const files = {
    'vite.config.mjs': VITE_CONFIG,
    'index.html': page,
    'package.json': { type: 'module' },
  };
  const p = linkThirdParty(new Project({ ...SOURCES, ...files }));
  const vite = (...args) =>
    p.node([path.join(THIRD_PARTY, 'vite/bin/vite.js'), 'build', ...args]).stdout;
  vite('--ssr', 'main.ts', '--outDir', 'server');
  assert.equal(p.node(['server/main.js']).stdout, '4\n');
  assert.equal(await p.tree(), DOUBLED);
  const script = readFileSync(
    p.path(/dist\/assets\/\S+\.js/.exec(vite().replace(/\p{Cc}\[\d+m/gu, ''))[0]),
    'utf8',
  );
  assert.match(script, /console\.log/);
  assert.doesNotMatch(script, /typetrace|doubling/);
});
