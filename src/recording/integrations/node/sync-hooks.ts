// Connects import-hooks.ts to `module.registerHooks`, which runs hooks on the program's own thread.
import Module, { type LoadFnOutput, type ResolveFnOutput } from 'node:module';
import type { ImportHooks } from './import-hooks';
import { watchRegistrations } from './other-import-hooks';

interface HookContext {
  parentURL?: string;
  conditions?: Iterable<string>;
}

type NextHook<Output> = (name: string, context?: HookContext) => Output;
type Hook<Output> = (name: string, context: HookContext, next: NextHook<Output>) => Output;

interface SyncHooks {
  resolve: Hook<ResolveFnOutput>;
  load: Hook<LoadFnOutput>;
}

/** Node 20's types lack this function. */
type RegisterHooks = (hooks: SyncHooks) => { deregister(): void };

/** Call this only if `canUseSyncHooks()`. */
export function installSyncHooks(steps: ImportHooks): void {
  const { registerHooks } = Module as unknown as { registerHooks: RegisterHooks };
  const hooks = hooksFor(steps);
  let registration = registerHooks(hooks);
  watchRegistrations({
    after() {
      registration.deregister();
      registration = registerHooks(hooks);
    },
  });
}

/** Node calls these hooks for `require` too, which we leave to commonjs-hooks.ts. */
function isRequire({ conditions = [] }: HookContext): boolean {
  return [...conditions].includes('require');
}

function hooksFor(steps: ImportHooks): SyncHooks {
  return {
    resolve(specifier, context, next) {
      if (isRequire(context)) return next(specifier, context);
      const { parentURL } = context;
      try {
        const redirected = steps.beforeResolve(specifier, parentURL);
        return steps.afterResolve(next(redirected, context), parentURL);
      } catch (error) {
        const fallback = steps.afterResolveError(specifier, parentURL, error);
        return steps.afterResolve(next(fallback, context), parentURL);
      }
    },
    load(url, context, next) {
      if (isRequire(context)) return next(url, context);
      const compiled = steps.beforeLoad(url);
      if (compiled) return compiled;
      let loaded;
      try {
        loaded = next(url, context);
      } catch (error) {
        return steps.afterLoadError(url, error);
      }
      return steps.afterLoad(url, loaded);
    },
  };
}
