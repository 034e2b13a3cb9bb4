import { spawnSync } from 'node:child_process';
import { accessSync, constants } from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/** Holds the large tools that tests need; shared by all checkouts. */
export const toolsDir =
  process.env.TYPETRACE_TOOLS_DIR ??
  path.join(process.env.XDG_CACHE_HOME ?? path.join(homedir(), '.cache'), 'typetrace-tools');

/** Runs a command to its end, without a shell, and throws unless it succeeds. */
export function run(command, args, options = {}) {
  const result = spawnSync(command, args, { cwd: root, stdio: 'inherit', ...options });
  if (result.status === 0) return result;
  const cause = result.error?.message ?? result.signal ?? `exit code ${result.status}`;
  throw new Error(`${[command, ...args].join(' ')} failed: ${cause}\n${result.stderr ?? ''}`);
}

/**
 * Runs npm without the settings of the `npm run` or `npm install` that may have started this
 * script.
 */
export function npm(args, { node = process.execPath, env = process.env, ...options } = {}) {
  const inherited = /^npm_config_(dry_run|global|local_prefix|location|omit|prefix)$/i;
  const own = Object.fromEntries(Object.entries(env).filter(([key]) => !inherited.test(key)));
  const cli = process.env.npm_execpath;
  return cli?.endsWith('npm-cli.js')
    ? run(node, [cli, ...args], { ...options, env: own })
    : run('npm', args, { ...options, env: own, shell: process.platform === 'win32' });
}

/** Runs a script from a development dependency. */
export function tool(script, args, options) {
  return run(process.execPath, [path.join(root, 'node_modules', script), ...args], options);
}

export function findOnPath(name) {
  const endings = process.platform === 'win32' ? ['.exe', '.cmd'] : [''];
  return (process.env.PATH ?? '')
    .split(path.delimiter)
    .flatMap((dir) => endings.map((ending) => path.join(dir, name + ending)))
    .find(isExecutable);
}

export function isExecutable(file) {
  try {
    accessSync(file, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

export function canUseApt() {
  return process.getuid?.() === 0 && findOnPath('apt-get') !== undefined;
}

export function installWithApt(packages) {
  const options = { env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' }, stdio: 'pipe' };
  console.error(`Installing ${packages.join(' ')}`);
  run('apt-get', ['update', '-qq'], options);
  run('apt-get', ['install', '-y', '-qq', '--no-install-recommends', ...packages], options);
}
