import Module, { type LoadFnOutput, type ResolveFnOutput } from 'node:module';
import type { RunPlan } from '../runs/run-plan';
import { prepare } from '../runtime';
import { installCommonJsHooks } from './commonjs-hooks';
import { hooksOnDemand } from './hooks-on-demand';
import { ModuleHooks } from './module-hooks';
import { Project } from './project';
import { Sources } from './sources';

interface Context {
  parentURL?: string;
  conditions?: Iterable<string>;
}

type Hook<Output> = (name: string, context: Context, next: Next<Output>) => Output;
type Next<Output> = (name: string, context?: Context) => Output;
type RegisterHooks = (hooks: { resolve: Hook<ResolveFnOutput>; load: Hook<LoadFnOutput> }) => void;

/** Before these, CommonJS that is imported past `registerHooks` gets a `require` that lacks parts. */
const FIRST_SOUND_RELEASES: Record<number, number[]> = {
  22: [22, 3],
  23: [99],
  24: [11, 1],
  25: [1],
};

function soundRegisterHooks(): RegisterHooks | undefined {
  const [major = 0, minor = 0, patch = 0] = process.versions.node.split('.').map(Number);
  const [firstMinor = 0, firstPatch = 0] = FIRST_SOUND_RELEASES[major] ?? [];
  const isSound = minor > firstMinor || (minor === firstMinor && patch >= firstPatch);
  return isSound ? (Module as { registerHooks?: RegisterHooks }).registerHooks : undefined;
}

function isRequire({ conditions = [] }: Context): boolean {
  return [...conditions].includes('require');
}

/** Has this thread load sources through us. */
export function install(plan: RunPlan): void {
  process.setSourceMapsEnabled(true);
  prepare();
  const sources = new Sources(new Project(plan.settings), plan.root);
  const registerHooks = soundRegisterHooks();
  installCommonJsHooks(sources, registerHooks ? undefined : hooksOnDemand(plan, sources.project));
  if (!registerHooks) return;
  const hooks = new ModuleHooks(sources);
  registerHooks({
    resolve(specifier, context, next) {
      if (isRequire(context)) return next(specifier, context);
      const { parentURL } = context;
      try {
        return hooks.resolved(next(hooks.redirect(specifier, parentURL), context), parentURL);
      } catch (error) {
        return hooks.resolved(
          next(hooks.fallback(specifier, parentURL, error), context),
          parentURL,
        );
      }
    },
    load(url, context, next) {
      if (isRequire(context)) return next(url, context);
      return hooks.load(url) ?? hooks.loaded(url, next(url, context));
    },
  });
}
