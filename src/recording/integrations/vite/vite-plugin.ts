// `typetrace/vite`: the plugin for Vite's builds and development server, and for Vitest.
import { resolve } from 'node:path';
import { DIST_FOLDER, distPath } from '../../../common/bundles/dist';
import { withForwardSlashes } from '../../../common/files/folders';
import { readTextFile } from '../../../common/files/text-file';
import { newRunId } from '../../../common/runs/new-run-id';
import { inheritedPlan, PLAN_VARIABLE, type RunPlan } from '../../../common/runs/run-plan';
import { redactedCommand } from '../../../common/secrets/command-line';
import { ownModulePath } from '../../project/own-modules';
import { withImportsByUrl, esModuleRequiring } from '../shared/bundler-imports';
import { BundlerTransform } from '../shared/bundler-transform';
import type { PluginOptions } from '../shared/plugin-options';

const SETUP_FILE = distPath('vitest-setup.mjs');
/** By Rollup's convention, an id that starts with a null character is not a file. */
const VIRTUAL_PREFIX = '\0typetrace:';
/** Vitest adds a plugin of this name to whatever serves its browser mode. */
const BROWSER_PLUGIN = 'vitest:browser:tests';

interface HasPlugins {
  plugins: readonly { name: string }[];
}

interface ResolvedConfig extends HasPlugins {
  command: string;
}

interface PluginContext {
  /** Since Vite 6. */
  environment?: HasPlugins;
  warn(message: string): void;
}

/**
 * The part of Vite's plugin interface that we use. Declaring it here ties us to no Vite version.
 */
export interface VitePlugin {
  name: string;
  enforce: 'pre';
  config(config: { root?: string }): object | undefined;
  configResolved(config: ResolvedConfig): void;
  resolveId(id: string): { id: string; external: boolean } | undefined;
  load(this: PluginContext, id: string): string | undefined;
  transform(
    this: PluginContext,
    code: string,
    id: string,
    options?: { ssr?: boolean },
  ): { code: string; map: string } | undefined;
  outputOptions(options: object): object | undefined;
}

/** Instruments the code that Vite or Vitest prepares for Node. Browser code gets no trace code. */
export function typetrace(options: PluginOptions = {}): VitePlugin {
  const isVitest = Boolean(process.env.VITEST);
  let transform: BundlerTransform;
  let resolvedConfig: ResolvedConfig | undefined;
  // One plugin object can serve several of Vitest's projects, so this is checked on every call.
  const isBrowserMode = ({ environment = resolvedConfig }: PluginContext): boolean =>
    environment?.plugins.some(({ name }) => name === BROWSER_PLUGIN) ?? false;
  return {
    name: 'typetrace',
    enforce: 'pre',
    config({ root = '.' }) {
      const folder = resolve(root);
      transform = new BundlerTransform(folder, options);
      if (!isVitest) return undefined;
      startSharedRun(folder, transform);
      // Node must load our modules, not Vitest, so that a thread has only one copy of the runtime.
      const escaped = withForwardSlashes(DIST_FOLDER).replace(/[^\w/]/g, '\\$&');
      const external = [new RegExp(`${escaped}/(api|runtime)\\.js$`)];
      return { test: { setupFiles: [SETUP_FILE], server: { deps: { external } } } };
    },
    configResolved(config) {
      resolvedConfig = config;
    },
    resolveId(id) {
      const file = ownModulePath(id);
      if (!file) return undefined;
      const isDevServer = !isVitest && resolvedConfig?.command === 'serve';
      if (isDevServer) return { id: VIRTUAL_PREFIX + id, external: false };
      return { id: withForwardSlashes(file), external: !isVitest };
    },
    load(id) {
      if (id.startsWith(VIRTUAL_PREFIX)) return esModuleRequiring(id.slice(VIRTUAL_PREFIX.length));
      if (id.split('?')[0] !== withForwardSlashes(SETUP_FILE)) return undefined;
      // We read the setup file ourselves: under jsdom and the like, Vite refuses to read a file
      // from outside the project.
      return isBrowserMode(this) ? 'export {};' : readTextFile(SETUP_FILE);
    },
    transform(code, id, { ssr = false } = {}) {
      if (id.startsWith('\0') || id.includes('?')) return undefined;
      // Under jsdom and the like, Vitest sets `ssr` to false but still runs the code on Node.
      const runsOnNode = isVitest ? !isBrowserMode(this) : ssr;
      const output = transform.apply(id, code, { runsOnNode });
      for (const warning of output?.warnings ?? []) this.warn(warning);
      return output?.map ? { code: output.code, map: output.map } : undefined;
    },
    outputOptions: withImportsByUrl,
  };
}

/**
 * Outside `typetrace run`, gives all Vitest's workers one plan, so that their traces are one run.
 */
function startSharedRun(root: string, { settings }: BundlerTransform): void {
  if (inheritedPlan()) return;
  const command = redactedCommand(['vitest', ...process.argv.slice(2)], settings.redact);
  const plan: RunPlan = { id: newRunId(), name: 'vitest', command, root, settings };
  process.env[PLAN_VARIABLE] = JSON.stringify(plan);
}
