import assert from 'node:assert/strict';
import { cpSync, existsSync } from 'node:fs';
import path from 'node:path';
import { it } from 'node:test';
import { pathToFileURL } from 'node:url';
import { npm, run } from '../../scripts/lib/commands.mjs';
import { Project, ROOT } from '../support/project';

const SOURCE = `
  import { createTracer, log, type Tracer } from 'typetrace';
  /** @trace */
  export function f(n: number): number { return log.entry('step', () => n); }
  export const tracer: Tracer = createTracer({ maxFileSize: '1MB', level: 2 });
  f(1);`;

function checkInstalled(spec) {
  const p = new Project({ 'package.json': { private: true, type: 'module' }, 'a.ts': SOURCE });
  npm(['install', '--no-audit', '--no-fund', spec], { cwd: p.dir, stdio: 'pipe' });
  const typetrace = (...args) => p.exec(p.path('node_modules/.bin/typetrace'), args);
  assert.match(typetrace('run', 'a.ts').stderr, /wrote \.typetrace\/a_1\.db/);
  assert.match(
    typetrace('show', '--values-first', '.typetrace/a_1.db').stdout,
    /^\[debug\] f => 1 @ a\.ts/,
  );
  return p;
}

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
  assert.equal(p.node([...tsc, 'a.ts']).stdout, '');
  p.write(
    'plain.js',
    "import { log } from 'typetrace'; log(1); console.log(log.entry('h', () => 2));",
  );
  assert.equal(p.node(['plain.js']).stdout, '2\n');
  assert.deepEqual(p.traces(), ['a_1.db']);
});

it('works from a git URL', () => {
  const { dir } = new Project();
  const listed = run('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
    stdio: 'pipe',
  });
  const files = listed.stdout
    .toString()
    .split('\0')
    .filter((name) => name && existsSync(path.join(ROOT, name)));
  for (const name of files) cpSync(path.join(ROOT, name), path.join(dir, name));
  const git = (...args) => run('git', args, { cwd: dir, stdio: 'pipe' });
  git('init');
  git('add', '.');
  git(
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.com',
    'commit',
    '--no-gpg-sign',
    '-m',
    'Copy',
  );
  checkInstalled(`git+${pathToFileURL(dir)}`);
});
