import { resolve } from 'node:path';
import { DIST_FOLDER, distPath } from '../../../common/bundles/dist';
import { withForwardSlashes } from '../../../common/files/folders';
import { readTextFile } from '../../../common/files/text-file';
import { newRunId } from '../../../common/runs/new-run-id';
import { inheritedPlan, PLAN_VARIABLE, type RunPlan } from '../../../common/runs/run-plan';
import { ownModule } from '../../project/resolve-source';
import { importingByUrl, requiringModule } from '../shared/bundler-imports';
import { BundlerTransform } from '../shared/bundler-transform';
import type { PluginOptions } from '../shared/plugin-options';

const SETUP_FILE = distPath('vitest-setup.mjs');
const VIRTUAL = '\0typetrace:';
/** Vitest adds a plugin of this name to whatever serves its browser mode. */
const BROWSER_PLUGIN = 'vitest:browser:tests';

interface HasPlugins {
  plugins: readonly { name: string }[];
}

interface ResolvedConfig extends HasPlugins {
  command: string;
}

interface Context {
  /** Since Vite 6. */
  environment?: HasPlugins;
  warn(message: string): void;
}

/** The part of Vite's plugin interface that is used here, so that no version of Vite is needed. */
export interface VitePlugin {
  name: string;
  enforce: 'pre';
  config(config: { root?: string }): object | undefined;
  configResolved(config: ResolvedConfig): void;
  resolveId(id: string): { id: string; external: boolean } | undefined;
  load(this: Context, id: string): string | undefined;
  transform(
    this: Context,
    code: string,
    id: string,
    options?: { ssr?: boolean },
  ): { code: string; map: string } | undefined;
  outputOptions(options: object): object | undefined;
}

/** Instruments what Vitest runs on Node and what Vite builds for it. Browser code gets no trace code. */
export function typetrace(options: PluginOptions = {}): VitePlugin {
  const isVitest = Boolean(process.env.VITEST);
  let transform: BundlerTransform;
  let resolved: ResolvedConfig | undefined;
  // One plugin object can serve several of Vitest's projects, so each call has to ask.
  const isBrowserMode = ({ environment = resolved }: Context): boolean =>
    environment?.plugins.some(({ name }) => name === BROWSER_PLUGIN) ?? false;
  return {
    name: 'typetrace',
    enforce: 'pre',
    config({ root = '.' }) {
      const folder = resolve(root);
      transform = new BundlerTransform(folder, options);
      if (!isVitest) return undefined;
      shareRun(folder, transform);
      const escaped = withForwardSlashes(DIST_FOLDER).replace(/[^\w/]/g, '\\$&');
      const external = [new RegExp(`${escaped}/(api|runtime)\\.js$`)];
      return { test: { setupFiles: [SETUP_FILE], server: { deps: { external } } } };
    },
    configResolved(config) {
      resolved = config;
    },
    resolveId(id) {
      const file = ownModule(id);
      if (!file) return undefined;
      if (!isVitest && resolved?.command === 'serve') return { id: VIRTUAL + id, external: false };
      return { id: withForwardSlashes(file), external: !isVitest };
    },
    load(id) {
      if (id.startsWith(VIRTUAL)) return requiringModule(id.slice(VIRTUAL.length));
      if (id.split('?')[0] !== withForwardSlashes(SETUP_FILE)) return undefined;
      // For jsdom and its like, Vite itself would refuse to read a file outside the project.
      return isBrowserMode(this) ? 'export {};' : readTextFile(SETUP_FILE);
    },
    transform(code, id, { ssr = false } = {}) {
      if (id.startsWith('\0') || id.includes('?')) return undefined;
      // For jsdom and its like Vitest transforms as for a browser, but runs the result on Node.
      const output = transform.apply(id, code, isVitest ? isBrowserMode(this) : !ssr);
      for (const warning of output?.warnings ?? []) this.warn(warning);
      return output?.map ? { code: output.code, map: output.map } : undefined;
    },
    outputOptions: importingByUrl,
  };
}

/** Ties the traces of all Vitest's workers to one run. */
function shareRun(root: string, { settings }: BundlerTransform): void {
  if (inheritedPlan()) return;
  const command = ['vitest', ...process.argv.slice(2)].join(' ');
  const plan: RunPlan = { id: newRunId(), name: 'vitest', command, root, settings };
  process.env[PLAN_VARIABLE] = JSON.stringify(plan);
}
