// Runs Windows programs on Linux.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, mkdirSync, openSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { canUseApt, findOnPath, installWithApt, root, run, toolsDir } from './commands.mjs';

const PREFIX = path.join(toolsDir, 'wine-prefix');
const ENV = {
  ...process.env,
  WINEPREFIX: PREFIX,
  WINEDEBUG: '-all',
  // Wine would otherwise offer to download .NET and a browser engine.
  WINEDLLOVERRIDES: 'mscoree,mshtml=',
  // The encoding of file names.
  LC_ALL: 'C.UTF-8',
};

export function canHaveWine() {
  const isSupported = process.platform === 'linux' && process.arch === 'x64';
  return isSupported && (findOnPath('wine') !== undefined || canUseApt());
}

/** Installs Wine and sets up its Windows folder, unless that has been done. */
export function ensureWine() {
  if (!canHaveWine()) throw new Error('It needs Windows, or Linux on x64 with Wine on PATH.');
  if (!findOnPath('wine')) installWithApt(['wine', 'wine64']);
  const ready = path.join(PREFIX, 'ready');
  if (existsSync(ready)) return;
  mkdirSync(PREFIX, { recursive: true });
  // Wine's background processes would keep a pipe open long after the command has ended.
  const options = { env: ENV, stdio: 'ignore' };
  run('wine', ['wineboot', '--init'], options);
  run('wine', ['winecfg', '-v', 'win10'], options);
  writeFileSync(ready, '');
}

/** Wine shows the whole file system as drive Z. */
export function windowsPath(file) {
  return `Z:${file.replaceAll('/', '\\')}`;
}

/**
 * Returns the exit code. Output goes to the file `log`, as Node under Wine cannot use a Unix pipe.
 */
export async function runUnderWine(executable, args, { env, log }) {
  const output = openSync(log, 'w');
  try {
    const options = { cwd: root, env: { ...ENV, ...env }, stdio: ['ignore', output, output] };
    const [code] = await once(spawn('wine', [executable, ...args], options), 'exit');
    return code;
  } finally {
    closeSync(output);
  }
}
