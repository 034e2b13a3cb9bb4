// The hooks for `import` on a Node that takes them as synchronous functions.
import Module, { type LoadFnOutput, type ResolveFnOutput } from 'node:module';
import type { ModuleHooks } from './import-hooks';
import { onOtherHooks } from './other-import-hooks';

interface Context {
  parentURL?: string;
  conditions?: Iterable<string>;
}

type Hook<Output> = (name: string, context: Context, next: Next<Output>) => Output;
type Next<Output> = (name: string, context?: Context) => Output;

interface Hooks {
  resolve: Hook<ResolveFnOutput>;
  load: Hook<LoadFnOutput>;
}

const api = Module as { registerHooks?: (hooks: Hooks) => { deregister(): void } };

/** Before these, CommonJS that is imported past `registerHooks` gets a `require` that lacks parts. */
const FIRST_SOUND_RELEASES: Record<number, number[]> = {
  22: [22, 3],
  23: [99],
  24: [11, 1],
  25: [1],
};

export function hasSoundSyncHooks(): boolean {
  const [major = 0, minor = 0, patch = 0] = process.versions.node.split('.').map(Number);
  const [firstMinor = 0, firstPatch = 0] = FIRST_SOUND_RELEASES[major] ?? [];
  const isSound = minor > firstMinor || (minor === firstMinor && patch >= firstPatch);
  return isSound && api.registerHooks !== undefined;
}

export function installSyncHooks(steps: ModuleHooks): void {
  const registerHooks = api.registerHooks!;
  const hooks = hooksFor(steps);
  let registered = registerHooks(hooks);
  onOtherHooks(() => {
    registered.deregister();
    registered = registerHooks(hooks);
  });
}

function isRequire({ conditions = [] }: Context): boolean {
  return [...conditions].includes('require');
}

function hooksFor(steps: ModuleHooks): Hooks {
  return {
    resolve(specifier, context, next) {
      if (isRequire(context)) return next(specifier, context);
      const { parentURL } = context;
      try {
        return steps.resolved(next(steps.redirect(specifier, parentURL), context), parentURL);
      } catch (error) {
        const fallback = steps.fallback(specifier, parentURL, error);
        return steps.resolved(next(fallback, context), parentURL);
      }
    },
    load(url, context, next) {
      if (isRequire(context)) return next(url, context);
      let loaded = steps.loadAlone(url);
      if (loaded) return loaded;
      try {
        loaded = next(url, context);
      } catch (error) {
        return steps.failed(url, error);
      }
      return steps.loaded(url, loaded);
    },
  };
}
