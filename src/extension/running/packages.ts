// The npm packages around a file, and the commands that run their scripts.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parse } from 'jsonc-parser';
import { foldersUpFrom, isFile, isInside } from '../../common/files/folders';

type PackageManager = 'npm' | 'pnpm' | 'yarn' | 'bun';

/** If a folder has several lockfiles, the first in this list decides. */
const LOCKFILES: { name: string; manager: PackageManager }[] = [
  { name: 'pnpm-lock.yaml', manager: 'pnpm' },
  { name: 'yarn.lock', manager: 'yarn' },
  { name: 'bun.lock', manager: 'bun' },
  { name: 'bun.lockb', manager: 'bun' },
  { name: 'package-lock.json', manager: 'npm' },
];

/** How each package manager runs a dependency's executable. */
const EXEC_COMMANDS: Record<PackageManager, string[]> = {
  npm: ['npx'],
  pnpm: ['pnpm', 'exec'],
  yarn: ['yarn', 'run'],
  bun: ['bun', 'run'],
};

/** The scripts that a package manager runs by itself, as a part of installing or publishing. */
const LIFECYCLE_SCRIPT = /^((pre|post)?(install|prepare|pack|publish|version)|prepublishOnly)$/;

/** The `test` script that `npm init` writes. */
const PLACEHOLDER_TEST_SCRIPT = 'echo "Error: no test specified" && exit 1';

export interface Package {
  folder: string;
  manager: PackageManager;
  /** From name to command line. Only scripts that a user would run by hand are here. */
  scripts: Map<string, string>;
  /** The names in `dependencies` and `devDependencies`. */
  dependencies: Set<string>;
}

/** The packages that hold `file`, nearest first, up to and including `topFolder`. */
export function packagesAround(file: string, topFolder: string): Package[] {
  return [...foldersUpFrom(dirname(file))]
    .filter((folder) => isInside(topFolder, folder) && isFile(join(folder, 'package.json')))
    .map(readPackage);
}

/** The words that run a script, such as `npm run build -- --watch`. */
export function scriptCommand({ manager }: Package, name: string, args: string[] = []): string[] {
  // `npm test` is short for `npm run test`, but `bun test` starts Bun's own test runner.
  const hasShortForm = manager !== 'bun' && (name === 'test' || name === 'start');
  const command = hasShortForm ? [manager, name] : [manager, 'run', name];
  // Without the dashes, npm would take the script's flags for its own.
  if (manager === 'npm' && args.length > 0) command.push('--');
  return [...command, ...args];
}

/** The words that run an executable of one of the package's dependencies, such as `npx jest`. */
export function execCommand({ manager }: Package, words: string[]): string[] {
  return [...EXEC_COMMANDS[manager], ...words];
}

function readPackage(folder: string): Package {
  const manifest = readManifest(folder);
  const allScripts = new Map(stringEntriesOf(manifest.scripts));
  const scripts = [...allScripts].filter(
    ([name, command]) =>
      !runsAutomatically(name, allScripts) && command !== PLACEHOLDER_TEST_SCRIPT,
  );
  const dependencies = [manifest.dependencies, manifest.devDependencies].flatMap(stringEntriesOf);
  return {
    folder,
    manager: packageManagerOf(folder),
    scripts: new Map(scripts),
    dependencies: new Set(dependencies.map(([name]) => name)),
  };
}

/** True for `postinstall`, and for `prebuild` if there is a `build`. False for `preview`. */
function runsAutomatically(name: string, allScripts: Map<string, string>): boolean {
  const mainScript = /^(?:pre|post)(.+)/.exec(name)?.[1];
  return LIFECYCLE_SCRIPT.test(name) || (mainScript !== undefined && allScripts.has(mainScript));
}

/** Searches upwards, since in a monorepo only the root names the manager or has a lockfile. */
function packageManagerOf(packageFolder: string): PackageManager {
  for (const folder of foldersUpFrom(packageFolder)) {
    const { packageManager } = readManifest(folder);
    const declared = /^(npm|pnpm|yarn|bun)@/.exec(String(packageManager))?.[1];
    if (declared) return declared as PackageManager;
    const lockfile = LOCKFILES.find(({ name }) => isFile(join(folder, name)));
    if (lockfile) return lockfile.manager;
  }
  return 'npm';
}

/** As much as can be read of the folder's package.json, which may be missing or half edited. */
function readManifest(folder: string): Record<string, unknown> {
  const path = join(folder, 'package.json');
  if (!isFile(path)) return {};
  const manifest: unknown = parse(readFileSync(path, 'utf8'));
  return isObject(manifest) ? manifest : {};
}

/** The properties whose values are strings. Anything that is not an object has none. */
function stringEntriesOf(value: unknown): [string, string][] {
  const entries = isObject(value) ? Object.entries(value) : [];
  return entries.filter((entry): entry is [string, string] => typeof entry[1] === 'string');
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}
