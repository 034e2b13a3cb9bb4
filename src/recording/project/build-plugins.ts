// A build may run plugins that rewrite the code. We cannot, so we name the command that does.
import { dirname, join } from 'node:path';
import { parse } from 'jsonc-parser';
import { isFile } from '../../common/files/folders';
import { readTextFile } from '../../common/files/text-file';
import { needsCompiling } from '../transform/source-kind';
import { nearestManifest, readManifest, type Manifest } from './package-json';
import type { Project } from './project';
import type { Tsconfig } from './tsconfig';

/** A plugin is given by its name, or by an object that has the name under one of these keys. */
type Plugin = string | { transform?: unknown; name?: unknown } | null;

interface NestConfig {
  compilerOptions?: { plugins?: unknown };
  projects?: Record<string, NestConfig | null>;
}

const LOCK_FILES = { 'pnpm-lock.yaml': 'pnpm', 'yarn.lock': 'yarn' };

/** A sentence for whoever runs `script` directly, if its project's build would compile it otherwise. */
export function buildPluginNotice(script: string, project: Project): string | undefined {
  if (!needsCompiling(script)) return undefined;
  const manifestPath = nearestManifest(dirname(script));
  const tsconfig = project.readableTsconfigFor(script);
  const folder = dirname(manifestPath ?? tsconfig?.path ?? script);
  const names = [...new Set([...transformersOf(tsconfig), ...nestPluginsIn(folder)])];
  if (names.length === 0) return undefined;
  const command = ownCommand(readManifest(manifestPath), folder);
  const advice = command
    ? `use \`typetrace run -- ${command}\``
    : 'put the command that builds and runs it after `typetrace run --`';
  const plugins = `compiler plugin${names.length > 1 ? 's' : ''} ${names.join(', ')}`;
  return `This run lacks the project's ${plugins}, so the program may behave differently; ${advice}.`;
}

/** Those for ts-patch or ts-node. A plugin with no `transform` only serves the editor. */
function transformersOf(tsconfig: Tsconfig | undefined): string[] {
  type TsNode = { transformers?: Record<string, unknown>; compilerOptions?: { plugins?: unknown } };
  const tsNode = (tsconfig?.json as { 'ts-node'?: TsNode } | undefined)?.['ts-node'];
  const patched = [tsconfig?.options.plugins, tsNode?.compilerOptions?.plugins].flatMap(listOf);
  return [
    ...patched.flatMap((plugin) => (typeof plugin === 'string' ? [] : namesOf(plugin?.transform))),
    ...Object.values(tsNode?.transformers ?? {}).flatMap(namesOf),
  ];
}

function nestPluginsIn(folder: string): string[] {
  const path = ['nest-cli.json', '.nestcli.json', '.nest-cli.json', 'nest.json']
    .map((name) => join(folder, name))
    .find(isFile);
  const config = path ? (parse(readTextFile(path)) as NestConfig | undefined) : undefined;
  const all = [config, ...Object.values(config?.projects ?? {})];
  return all.flatMap((one) => namesOf(one?.compilerOptions?.plugins));
}

function listOf(value: unknown): Plugin[] {
  return [value].flat() as Plugin[];
}

function namesOf(plugins: unknown): string[] {
  return listOf(plugins)
    .map((plugin) => (typeof plugin === 'string' ? plugin : (plugin?.transform ?? plugin?.name)))
    .filter((name) => typeof name === 'string');
}

function ownCommand({ scripts, packageManager }: Manifest, folder: string): string | undefined {
  const script = ['start', 'dev', 'start:dev', 'serve'].find((name) => scripts?.[name]);
  const locked = Object.entries(LOCK_FILES).find(([name]) => isFile(join(folder, name)))?.[1];
  const manager = /^(pnpm|yarn)@/.exec(packageManager ?? '')?.[1] ?? locked ?? 'npm';
  return script && `${manager} ${script === 'start' ? script : `run ${script}`}`;
}
