// The npm packages around a file, and the commands that run their scripts.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parse } from 'jsonc-parser';
import { foldersUpFrom, isFile, isInside } from '../../common/files/folders';

const LOCKFILES = {
  'pnpm-lock.yaml': 'pnpm',
  'yarn.lock': 'yarn',
  'bun.lock': 'bun',
  'bun.lockb': 'bun',
  'package-lock.json': 'npm',
} as const;

type Manager = (typeof LOCKFILES)[keyof typeof LOCKFILES];

const EXEC: Record<Manager, string[]> = {
  npm: ['npx'],
  pnpm: ['pnpm', 'exec'],
  yarn: ['yarn', 'run'],
  bun: ['bun', 'run'],
};

/** What the package manager runs by itself, as a part of installing or publishing. */
const LIFECYCLE = /^((pre|post)?(install|prepare|pack|publish|version)|prepublishOnly)$/;
/** What `npm init` writes. */
const NO_TESTS = 'echo "Error: no test specified" && exit 1';

export interface Package {
  folder: string;
  manager: Manager;
  /** From name to command, without those that only run along with another. */
  scripts: Map<string, string>;
  dependencies: Set<string>;
}

/** The packages that hold `file`, nearest first, up to the folder `top`. */
export function packagesAround(file: string, top: string): Package[] {
  return [...foldersUpFrom(dirname(file))]
    .filter((folder) => isInside(top, folder) && isFile(join(folder, 'package.json')))
    .map(readPackage);
}

export function scriptCommand({ manager }: Package, name: string, args: string[] = []): string[] {
  // `bun test` is Bun's own test runner, not the script.
  const isShort = manager !== 'bun' && (name === 'test' || name === 'start');
  const dashes = manager === 'npm' && args.length > 0 ? ['--'] : [];
  return [manager, ...(isShort ? [] : ['run']), name, ...dashes, ...args];
}

/** Runs an executable of one of the package's dependencies. */
export function execCommand({ manager }: Package, words: string[]): string[] {
  return [...EXEC[manager], ...words];
}

function readPackage(folder: string): Package {
  const manifest = manifestIn(folder);
  const all = new Map(textsIn(manifest.scripts));
  const isHook = (name: string): boolean =>
    LIFECYCLE.test(name) || all.has(/^(?:pre|post)(.+)/.exec(name)?.[1] ?? '');
  const dependencies = [manifest.dependencies, manifest.devDependencies].flatMap(textsIn);
  return {
    folder,
    manager: managerOf(folder),
    scripts: new Map([...all].filter(([name, text]) => !isHook(name) && text !== NO_TESTS)),
    dependencies: new Set(dependencies.map(([name]) => name)),
  };
}

/** In a monorepo only the root names the package manager, or has a lockfile. */
function managerOf(start: string): Manager {
  for (const folder of foldersUpFrom(start)) {
    const named = /^(npm|pnpm|yarn|bun)@/.exec(String(manifestIn(folder).packageManager))?.[1];
    const locked = Object.entries(LOCKFILES).find(([name]) => isFile(join(folder, name)))?.[1];
    const manager = (named as Manager | undefined) ?? locked;
    if (manager) return manager;
  }
  return 'npm';
}

/** As much as can be read of a package.json, which may be missing or half edited. */
function manifestIn(folder: string): Record<string, unknown> {
  const path = join(folder, 'package.json');
  return Object(isFile(path) && parse(readFileSync(path, 'utf8'))) as Record<string, unknown>;
}

function textsIn(record: unknown): [string, string][] {
  const entries = typeof record === 'object' && record ? Object.entries(record) : [];
  return entries.filter((entry): entry is [string, string] => typeof entry[1] === 'string');
}
