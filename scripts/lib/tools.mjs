import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { npm, toolsDir } from './commands.mjs';

export const QUIET_INSTALL = ['--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'];

/** Installs `specs` once into the tools folder `name`, and returns that folder. */
export function installTool(name, specs, { finish, flags = [], manifest, ...options } = {}) {
  const dir = path.join(toolsDir, name);
  if (existsSync(dir)) return dir;
  console.error(`Installing ${specs.join(' ')} into ${dir}`);
  mkdirSync(toolsDir, { recursive: true });
  // It is installed elsewhere and then renamed, so that a race or a Ctrl-C leaves no partial
  // folder.
  const draft = mkdtempSync(`${dir}.draft-`);
  try {
    writeFileSync(path.join(draft, 'package.json'), JSON.stringify({ private: true, ...manifest }));
    npm(['install', '--save-exact', ...QUIET_INSTALL, ...flags, ...specs], {
      ...options,
      cwd: draft,
    });
    finish?.(draft);
    renameSync(draft, dir);
  } catch (error) {
    if (!existsSync(dir)) throw error;
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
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
