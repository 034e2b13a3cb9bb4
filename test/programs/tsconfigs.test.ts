import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { it } from 'node:test';
import { Project as ProjectConfig } from '../../src/recording/project/project';
import { DEFAULT_SETTINGS } from '../../src/common/settings/settings';
import { Project, ROOT } from '../support/project';

/** A config whose JSX factory makes `SAYS_CONFIG` print `name`. */
const config = (name, rest = {}) => ({
  compilerOptions: { jsx: 'react', jsxFactory: `say.${name}`, module: 'commonjs' },
  ...rest,
});
const SAYS_CONFIG =
  'const say = new Proxy({}, { get: (_, name) => () => console.log(name) }); <a />;';
const referencesTo = (...paths) => ({
  files: [],
  references: paths.map((target) => ({ path: target })),
});

for (const [title, expected, configs] of [
  [
    'a reference that includes it',
    'app',
    {
      'tsconfig.json': referencesTo('./tsconfig.node.json', './gone', './tsconfig.app.json'),
      'tsconfig.node.json': config('node', { include: ['vite.config.ts'] }),
      'tsconfig.app.json': config('app', { include: ['src'] }),
    },
  ],
  [
    'a reference of a reference, in a cycle',
    'deep',
    {
      'tsconfig.json': referencesTo('./configs'),
      'configs/tsconfig.json': referencesTo('..', './deep.json'),
      'configs/deep.json': config('deep', { include: ['../src/**/*.tsx'] }),
    },
  ],
  [
    'a reference, not a config that includes all by default',
    'app',
    {
      'tsconfig.json': config('all', { references: [{ path: './app.json' }] }),
      'app.json': config('app', { include: ['src'] }),
    },
  ],
  [
    'a reference that names only the entry which imports it',
    'app',
    {
      'tsconfig.json': referencesTo('./spec.json', './app.json'),
      'spec.json': config('spec', { include: ['src/**/*.spec.ts'] }),
      'app.json': config('app', { files: ['src/main.ts'] }),
    },
  ],
  [
    'a config that is saved as UTF-16, as is its base',
    'base',
    {
      'tsconfig.json': Buffer.from('\uFEFF{ "extends": "./base.json" }', 'utf16le'),
      'base.json': Buffer.from(`\uFEFF${JSON.stringify(config('base'))}`, 'utf16le'),
    },
  ],
  [
    'a config above, when the nearest excludes it',
    'above',
    {
      'tsconfig.json': config('above', { include: ['src'] }),
      'src/tsconfig.json': config('nearest', { exclude: ['lib'] }),
    },
  ],
  [
    'the nearest config, when only a base includes it',
    'nearest',
    { 'tsconfig.json': config('base'), 'src/tsconfig.json': config('nearest', { include: ['x'] }) },
  ],
]) {
  it(`compiles a file under ${title}`, () => {
    const p = new Project({ ...configs, 'src/lib/a.tsx': SAYS_CONFIG });
    assert.equal(p.run(['src/lib/a.tsx']).stdout, `${expected}\n`);
  });
}

it('takes a tsconfig from a flag, a variable or the config file, into every process', () => {
  const p = new Project({
    'tsconfig.json': config('nearest'),
    'configs/flag.json': config('flag', { files: ['../main.ts'] }),
    'configs/tsconfig.json': config('folder'),
    'file.json': config('file'),
    'typetrace.config.json': { tsconfig: 'file.json' },
    'a.tsx': SAYS_CONFIG,
    'lib/package.json': {},
    'lib/tsconfig.json': config('own'),
    'lib/b.tsx': SAYS_CONFIG,
    'main.ts': `require('./lib/b'); require('child_process').fork(__dirname + '/a.tsx', { cwd: '/' });`,
  });
  assert.equal(p.run(['--tsconfig', 'configs/flag.json', 'main.ts']).stdout, 'own\nflag\n');
  assert.equal(p.run(['a.tsx'], { env: { TYPETRACE_TSCONFIG: 'configs' } }).stdout, 'folder\n');
  assert.equal(p.run(['../a.tsx'], { cwd: p.path('lib') }).stdout, 'file\n');
  const shown = p.typetrace(['instrument', 'a.tsx', '--js', '--tsconfig', 'configs/flag.json']);
  assert.match(shown.stdout, /say\.flag\("a"/);
  const { status, stderr } = p.typetrace(['run', '--tsconfig', 'gone.json', 'a.tsx']);
  assert.equal(status, 2);
  assert.match(stderr, /^typetrace: Cannot read .*gone\.json/);
});

for (const compilerOptions of [
  {},
  { outDir: 'out', jsx: 'preserve', rootDir: '.' },
  { outDir: 'out/js', rootDir: 'src', jsx: 'react' },
]) {
  it(`knows where tsc writes under ${JSON.stringify(compilerOptions)}`, () => {
    const sources = ['src/a.ts', 'src/lib/b.mts', 'src/lib/c.tsx'];
    const p = new Project({
      ...Object.fromEntries(sources.map((name) => [name, ''])),
      'tsconfig.json': { compilerOptions: { ...compilerOptions, noCheck: true, lib: ['es5'] } },
    });
    p.node([path.join(ROOT, 'node_modules/typescript/bin/tsc')]);
    for (const name of sources) {
      const built = new ProjectConfig(DEFAULT_SETTINGS).builtPathOf(p.path(name));
      assert.equal(built.tsconfigPath, p.path('tsconfig.json'));
      assert.ok(/\.m?jsx?$/.test(built.path) && existsSync(built.path), built.path);
    }
  });
}

it("starts the output at the sources' common folder before TypeScript 6", () => {
  const builtUnder = (typescript, more) => {
    const p = new Project({
      'package.json': { devDependencies: { typescript } },
      'tsconfig.json': { compilerOptions: { outDir: 'out', ...more } },
      'globals.d.ts': '',
      'src/a.ts': '',
      'src/lib/b.ts': '',
    });
    const built = new ProjectConfig(DEFAULT_SETTINGS).builtPathOf(p.path('src/lib/b.ts'));
    return built && path.relative(p.dir, built.path).replaceAll('\\', '/');
  };
  assert.equal(builtUnder('^5.9.0'), 'out/lib/b.js');
  assert.equal(builtUnder('6.0.3'), 'out/src/lib/b.js');
  assert.equal(builtUnder('6.0.3', { noEmit: true }), undefined);
});
