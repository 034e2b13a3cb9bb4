// A run that records nothing, or less than its markers ask, says why and what to do.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { it } from 'node:test';
import { NODES } from '../support/nodes';
import { Project } from '../support/project';
import { onPosix } from '../support/systems';

const SETTLE = '/** @trace 2 */\nexport function settle(n: number): number { return n; }\n';
const CALLS = "import { settle } from './lib'; settle(1);";
const SHOUT = "/** @trace all */ function shout(n) { return n; } console.log(shout('ran'));";

/** Returns the reasons in the editor's report, and checks that each was also printed. */
function reasonsOf(p, args) {
  const { stderr } = p.run(args, { env: { TYPETRACE_REPORT: p.path('report.json') } });
  const { reasons } = JSON.parse(readFileSync(p.path('report.json'), 'utf8'));
  for (const { text } of reasons) assert.ok(stderr.includes(`typetrace: ${text}\n`), stderr);
  return reasons.map(({ kind, text }) => `${kind}: ${text}`).join('\n');
}

for (const [name, main, flags, expected] of [
  ['all is well', CALLS, [], /^$/],
  [
    'a function is not called',
    "import './lib';",
    [],
    /^never-called: `settle` \(lib\.ts:1\) was loaded but never called\. Run .*$/,
  ],
  ['another one is called', `import './lib'; ${SHOUT}`, [], /^never-called: `settle` .*$/],
  ['a file is not loaded', '', [], /^never-loaded: The marked file lib\.ts was never loaded.*$/],
  ['a file is not loaded, but another records', SHOUT, [], /^$/],
  [
    'the level hides it',
    CALLS,
    ['--level', '1'],
    /^hidden: The level is 1, which hid `settle` .*$/,
  ],
  [
    'the compile level hides it',
    CALLS,
    ['--compile-level', '1'],
    /^hidden: The compile level is 1, .*lib\.ts:1.*$/,
  ],
  [
    'no include matches',
    CALLS,
    ['--include', 'other'],
    /^hidden: The filter --include "other" hid `settle` .*$/,
  ],
  [
    'an exclude matches',
    CALLS,
    ['--exclude', 'set+le'],
    /^hidden: The filter --exclude "set\+le" hid `settle` .*$/,
  ],
  [
    'the program raises the level',
    "import { log } from 'typetrace'; import { settle } from './lib'; settle(1); log.withLevel(2, () => settle(2));",
    ['--level', '1'],
    /^$/,
  ],
  [
    'a marker has no annotation to go by',
    '/** @trace */ const n = 1;',
    [],
    /^no-marker: There is nothing to record in the traced code at main\.ts:1.*$/,
  ],
]) {
  it(`gives the right reason, or none, when ${name}`, () => {
    const p = new Project({ 'lib.ts': SETTLE, 'main.ts': main });
    assert.match(reasonsOf(p, [...flags, 'main.ts']), expected);
  });
}

it('says that there is no marker, and that a glob matched nothing', () => {
  const p = new Project({ 'main.js': '', 'node_modules/x/index.js': SHOUT });
  assert.match(reasonsOf(p, ['main.js']), /^no-marker: No marker was found in this folder\. Put/);
  assert.match(reasonsOf(p, ['--auto', 'src/**', 'main.js']), /--auto "src\/\*\*" matched no file/);
});

it('says that a child was given an environment of its own', () => {
  const p = new Project({
    'child.js': SHOUT,
    'main.js': "require('child_process').fork('child.js', { env: {} });",
  });
  assert.match(
    reasonsOf(p, ['main.js']),
    /^node-options: .*child\.js` was started with an environment that lacks/,
  );
});

it('says while a server runs that its build has no source map, and says it once', async () => {
  const p = new Project({
    'src/lib.ts': SETTLE,
    'dist/lib.js': 'process.stdin.resume();',
  });
  const launcher = p.start(['--', 'node', 'dist/lib.js']);
  let said = '';
  launcher.stderr.on('data', (data) => {
    said += data;
    if (/no source map/.test(said)) launcher.stdin.end();
  });
  await once(launcher, 'close');
  assert.match(
    said,
    /^typetrace: dist\/lib\.js ran with no source map.*\ntypetrace: no trace was written\.\n$/,
  );
});

it('says what Node 20 cannot hook, which later ones can', async () => {
  const files = {
    'main.cjs': "require('./middle.mjs');",
    'middle.mjs': "import './last.mjs';",
    'last.mjs': SHOUT,
  };
  const expected =
    /^required-module: last\.mjs was not traced, because Node 20.* \(middle\.mjs\) imports\. Load it with import/;
  for (const { version, executable } of NODES) {
    const p = new Project(files, executable);
    assert.match(reasonsOf(p, ['main.cjs']), version.startsWith('20.') ? expected : /^$/);
    assert.equal(p.traces().length, version.startsWith('20.') ? 0 : 1);
  }
});

for (const { version, executable } of NODES) {
  const flag = version.startsWith('20.') ? '--experimental-permission' : '--permission';
  it(`a program runs under ${flag} on Node ${version}, and records if it may`, async () => {
    const p = new Project({ 'main.js': SHOUT }, executable);
    const strict = [flag, `--allow-fs-read=${p.dir}`, 'main.js'];
    p.write(
      'parent.js',
      `require('child_process').spawn('node', ${JSON.stringify(strict)}, { stdio: 'inherit' });`,
    );
    for (const args of [strict, ['parent.js']]) {
      const { stdout, stderr } = p.run(['--', 'node', ...args]);
      assert.equal(stdout, 'ran\n');
      assert.match(stderr, /--permission keeps Typetrace from recording/);
    }
    p.run([
      '--',
      'node',
      flag,
      '--allow-worker',
      '--allow-fs-read=*',
      '--allow-fs-write=*',
      'main.js',
    ]);
    assert.equal(await p.tree(), 'shout => "ran"\n  n = "ran"');
  });
}

onPosix(() => {
  const withScript = (start) =>
    new Project({ 'package.json': { scripts: { start } }, 'main.js': SHOUT });

  it('says that a script replaces NODE_OPTIONS, unless it keeps the old value', () => {
    const replacing = withScript('NODE_OPTIONS=--no-warnings node main.js');
    assert.match(
      reasonsOf(replacing, ['--', 'npm', 'start']),
      /^node-options: `NODE_OPTIONS=--no-warnings node main\.js` replaces NODE_OPTIONS.*$/,
    );
    const keeping = withScript('NODE_OPTIONS="$NODE_OPTIONS --no-warnings" node main.js');
    assert.equal(reasonsOf(keeping, ['--', 'npm', 'start']), '');
  });

  it('says that a runtime is not supported, or that no Node was started', () => {
    // Only the command's name matters, so it need not be installed.
    const p = withScript('bun main.js || true');
    assert.match(reasonsOf(p, ['--', 'npm', 'start']), /^unsupported: `bun` is not supported/);
    assert.match(reasonsOf(p, ['--', 'true']), /^unsupported: `true` started no Node process/);
  });

  it('leaves no journal behind', () => {
    const p = new Project({
      'main.js': "console.log(require('fs').readdirSync(process.env.TMPDIR).length)",
    });
    mkdirSync(p.path('tmp'));
    assert.equal(p.run(['main.js'], { env: { TMPDIR: p.path('tmp') } }).stdout, '1\n');
    assert.deepEqual(readdirSync(p.path('tmp')), []);
  });
});
