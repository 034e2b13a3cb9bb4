import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { npm, toolsDir } from './commands.mjs';

export const QUIET_INSTALL = ['--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'];

/** Installs `specs` once into the tools folder `name`, and returns that folder. */
export function installTool(name, specs, { finish, ...options } = {}) {
  const dir = path.join(toolsDir, name);
  const done = path.join(dir, 'installed');
  if (existsSync(done)) return dir;
  console.error(`Installing ${specs.join(' ')} into ${dir}`);
  mkdirSync(dir, { recursive: true });
  writeFileSync(path.join(dir, 'package.json'), '{ "private": true }\n');
  npm(['install', '--save-exact', ...QUIET_INSTALL, ...specs], { ...options, cwd: dir });
  finish?.(dir);
  writeFileSync(done, '');
  return dir;
}

/** The executable of a Node release, taken from the npm registry. */
export function installNode(version) {
  const { platform, arch } = process;
  const system = { win32: 'win', darwin: arch === 'arm64' ? 'bin-darwin' : 'darwin' }[platform];
  const name = `node-${system ?? platform}-${arch}`;
  const dir = installTool(`node-${version}`, [`${name}@${version}`]);
  return path.join(dir, 'node_modules', name, 'bin', platform === 'win32' ? 'node.exe' : 'node');
}
