import { cpSync, existsSync } from 'node:fs';
import path from 'node:path';
import { it } from 'node:test';
import { pathToFileURL } from 'node:url';
import { run } from '../../scripts/lib/commands.mjs';
import { checkInstalled } from '../support/installed';
import { Project, ROOT } from '../support/project';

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
