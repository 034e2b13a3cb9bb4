import assert from 'node:assert/strict';
import { existsSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { it } from 'node:test';
import { WINDOWS_NODES, windowsNode } from '../../scripts/lib/windows-tools.mjs';
import { filterFor, globFor } from '../../src/common/settings/windows-paths';
import { CLI, Project } from '../support/project';
import { treeOf } from '../support/tree';

const marked = (name) => `/** @trace */ function ${name}() {} ${name}();`;
const withLowerCaseDrive = (file) => file[0].toLowerCase() + file.slice(1);

it('a command that is started in c:\\ runs in C:\\', () => {
  const p = new Project({
    'a.js': `console.log([process.cwd(), __filename, require.resolve('typetrace')].join('\\n'));`,
  });
  const started = p.node(['-p', 'process.cwd()'], { cwd: withLowerCaseDrive(p.dir) });
  assert.equal(started.stdout, `${withLowerCaseDrive(p.dir)}\n`);
  for (const words of [['a.js'], [withLowerCaseDrive(p.path('a.js'))], ['--', 'node', 'a.js']]) {
    const { stdout } = p.node([withLowerCaseDrive(CLI), 'run', ...words], {
      cwd: withLowerCaseDrive(p.dir),
    });
    assert.match(stdout, /^([A-Z]:\\.*\n){3}$/);
  }
});

for (const version of Object.values(WINDOWS_NODES)) {
  it(`Node ${version} replaces and prunes traces under a non-ASCII path`, async () => {
    const p = new Project({ 'Zoë 测试/a.ts': marked('f') }, windowsNode(version));
    const options = { cwd: p.path('Zoë 测试') };
    for (let i = 0; i < 2; i++) {
      assert.match(p.run(['--out', 'é.db', 'a.ts'], options).stderr, /wrote é\.db\n/);
      p.run(['--keep-runs', '1', 'a.ts'], options);
    }
    assert.deepEqual(readdirSync(options.cwd).sort(), ['.typetrace', 'a.ts', 'é.db']);
    const kept = readdirSync(path.join(options.cwd, '.typetrace'));
    assert.deepEqual(kept.sort(), ['.gitignore', '.runs', 'a_2.db']);
    assert.equal(await treeOf(path.join(options.cwd, 'é.db')), 'f');
  });
}

it('records to, and exports to, a path of over 260 bytes', async () => {
  const p = new Project({ 'a.ts': marked('f') });
  for (const folder of [Array(6).fill('x'.repeat(50)).join('\\'), '测'.repeat(80)]) {
    const [out, exported] = ['x.db', 'ppx_1.db'].map((name) => path.join(folder, name));
    p.run(['--out', out, 'a.ts']);
    assert.equal(await treeOf(p.path(out)), 'f');
    const { stderr } = p.typetrace(['export', out, '--format', 'ppx', '--out', exported]);
    assert.ok(existsSync(p.path(exported)), stderr);
  }
});

it('--auto, --include and --exclude take paths with backslashes', async () => {
  const p = new Project({
    'main.js': "require('./src/p'); require('./src/shop.ts'); require('./src/(b)/a.ts');",
    'src/p.js': 'function p() {} p();',
    'src/shop.ts': `${marked('buy')} ${marked('sell')}`,
    'src/(b)/a.ts': marked('a'),
  });
  for (const [flags, tree] of [
    [['--auto', 'src\\p.js', '--include', '.\\src\\p.js'], 'p'],
    [['--auto', withLowerCaseDrive(p.path('src\\*.js')), '--exclude', 'src\\shop.ts'], 'p\na'],
    [['--include', 'src\\(b)\\a.ts', '--include', 'src\\shop.ts\\sell'], 'sell\na'],
    [['--include', 'shop\\.ts/\\w{3}$'], 'buy'],
  ]) {
    p.run([...flags, 'main.js']);
    assert.equal(await p.tree(), tree, flags.join(' '));
  }
});

it('a backslash that escapes keeps its meaning', () => {
  const { dir } = new Project({ 'src/b/a.ts': '' });
  for (const pattern of ['\\.ts', 'src\\.', 'a\\.ts', '\\bsrc', 'src/\\w+/a']) {
    assert.equal(filterFor(pattern, dir), pattern);
  }
  assert.match('src/other.ts/f', new RegExp(filterFor('src\\b', dir)));
  for (const glob of ['app/\\[id\\]/*.ts', '\\[id\\].ts', 'a/\\*.ts']) {
    assert.equal(globFor(glob), glob);
  }
});
