import { join, resolve } from 'node:path';
import { withForwardSlashes } from '../files/folders';
import { newRunId } from '../runs/new-run-id';
import { inheritedPlan, PLAN_VARIABLE, type RunPlan } from '../runs/run-plan';
import { BundlerTransform } from './bundler-transform';
import type { PluginOptions } from './plugin-options';
import { ownModule } from './resolve-source';

/** The part of Vite's plugin interface that is used here, so that no version of Vite is needed. */
export interface VitePlugin {
  name: string;
  enforce: 'pre';
  config(config: { root?: string }): object | undefined;
  resolveId(id: string): { id: string; external: boolean } | undefined;
  transform(
    this: { warn(message: string): void },
    code: string,
    id: string,
    options?: { ssr?: boolean },
  ): { code: string; map: string } | undefined;
}

/** Instruments what Vitest runs and what Vite builds for Node. Browser code gets no trace code. */
export function typetrace(options: PluginOptions = {}): VitePlugin {
  const isVitest = Boolean(process.env.VITEST);
  let transform: BundlerTransform;
  return {
    name: 'typetrace',
    enforce: 'pre',
    config({ root = '.' }) {
      const folder = resolve(root);
      transform = new BundlerTransform(folder, options);
      if (!isVitest) return undefined;
      shareRun(folder, transform);
      const setupFiles = [join(__dirname, 'vitest-setup.mjs')];
      const escaped = withForwardSlashes(__dirname).replace(/[^\w/]/g, '\\$&');
      const external = [new RegExp(`${escaped}/(api|runtime)\\.js$`)];
      return { test: { setupFiles, server: { deps: { external } } } };
    },
    resolveId(id) {
      const file = ownModule(id);
      return file ? { id: withForwardSlashes(file), external: !isVitest } : undefined;
    },
    transform(code, id, { ssr = false } = {}) {
      if (id.startsWith('\0') || id.includes('?')) return undefined;
      const output = transform.apply(id, code, !ssr && !isVitest);
      for (const warning of output?.warnings ?? []) this.warn(warning);
      return output?.map ? { code: output.code, map: output.map } : undefined;
    },
  };
}

/** Ties the traces of all Vitest's workers to one run. */
function shareRun(root: string, { settings }: BundlerTransform): void {
  if (inheritedPlan()) return;
  const command = ['vitest', ...process.argv.slice(2)].join(' ');
  const plan: RunPlan = { id: newRunId(), name: 'vitest', command, root, settings };
  process.env[PLAN_VARIABLE] = JSON.stringify(plan);
}
