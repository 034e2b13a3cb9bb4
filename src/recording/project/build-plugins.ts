// A project's build may run compiler plugins that rewrite its code, as ts-patch and the Nest CLI
// do. Our own compiler cannot run those, so we warn the user and name the command that does.
import { dirname, join } from 'node:path';
import { parse } from 'jsonc-parser';
import { isFile } from '../../common/files/folders';
import { readTextFile } from '../../common/files/text-file';
import { needsCompiling } from '../transform/source-kind';
import { nearestPackageJson, readPackageJson, type PackageJson } from './package-json';
import type { Project } from './project';
import type { Tsconfig } from './tsconfig';

/** A plugin is given by its name, or by an object that has the name under one of these keys. */
type PluginEntry = string | { transform?: unknown; name?: unknown } | null;

interface NestConfig {
  compilerOptions?: { plugins?: unknown };
  projects?: Record<string, NestConfig | null>;
}

interface TsNodeConfig {
  transformers?: Record<string, unknown>;
  compilerOptions?: { plugins?: unknown };
}

const MANAGER_BY_LOCK_FILE = { 'pnpm-lock.yaml': 'pnpm', 'yarn.lock': 'yarn' };

/** The warning for `typetrace run SCRIPT`, if the script's project has such plugins. */
export function buildPluginNotice(script: string, project: Project): string | undefined {
  if (!needsCompiling(script)) return undefined;
  const packageJsonPath = nearestPackageJson(dirname(script));
  const tsconfig = project.readableTsconfigFor(script);
  const folder = dirname(packageJsonPath ?? tsconfig?.path ?? script);
  const names = [...new Set([...transformersIn(tsconfig), ...nestPluginsIn(folder)])];
  if (names.length === 0) return undefined;
  const command = startCommand(readPackageJson(packageJsonPath), folder);
  const advice = command
    ? `use \`typetrace run -- ${command}\``
    : 'put the command that builds and runs it after `typetrace run --`';
  const plugins = `compiler plugin${names.length > 1 ? 's' : ''} ${names.join(', ')}`;
  return `This run lacks the project's ${plugins}, so the program may behave differently; ${advice}.`;
}

/** The plugins for ts-patch or ts-node. A plugin with no `transform` only serves the editor. */
function transformersIn(tsconfig: Tsconfig | undefined): string[] {
  const tsNode = (tsconfig?.json as { 'ts-node'?: TsNodeConfig } | undefined)?.['ts-node'];
  const plugins = [tsconfig?.options.plugins, tsNode?.compilerOptions?.plugins].flatMap(asList);
  return [
    ...plugins.flatMap((plugin) => (typeof plugin === 'string' ? [] : namesOf(plugin?.transform))),
    ...Object.values(tsNode?.transformers ?? {}).flatMap(namesOf),
  ];
}

function nestPluginsIn(folder: string): string[] {
  const path = ['nest-cli.json', '.nestcli.json', '.nest-cli.json', 'nest.json']
    .map((name) => join(folder, name))
    .find(isFile);
  const config = path ? (parse(readTextFile(path)) as NestConfig | undefined) : undefined;
  const configs = [config, ...Object.values(config?.projects ?? {})];
  return configs.flatMap((project) => namesOf(project?.compilerOptions?.plugins));
}

function asList(value: unknown): PluginEntry[] {
  return [value].flat() as PluginEntry[];
}

function namesOf(plugins: unknown): string[] {
  return asList(plugins)
    .map((plugin) => (typeof plugin === 'string' ? plugin : (plugin?.transform ?? plugin?.name)))
    .filter((name) => typeof name === 'string');
}

/** The command that probably starts the project, such as `pnpm run dev`. */
function startCommand(
  { scripts, packageManager }: PackageJson,
  folder: string,
): string | undefined {
  const script = ['start', 'dev', 'start:dev', 'serve'].find((name) => scripts?.[name]);
  if (!script) return undefined;
  const declared = /^(pnpm|yarn)@/.exec(packageManager ?? '')?.[1];
  const manager = declared ?? managerByLockFile(folder) ?? 'npm';
  return script === 'start' ? `${manager} start` : `${manager} run ${script}`;
}

function managerByLockFile(folder: string): string | undefined {
  return Object.entries(MANAGER_BY_LOCK_FILE).find(([name]) => isFile(join(folder, name)))?.[1];
}
