// Node runs every `--require` preload again on its hooks thread. If that thread exists only for our
// hooks, the program's preloads would run once more than they do untraced. So they are deferred
// until another tool registers hooks, which is when Node would have started the thread without us.
import Module from 'node:module';

/**
 * Tells the new thread to defer. It is set only while the thread takes its copy of the environment.
 */
const OWN_THREAD_VARIABLE = 'TYPETRACE_OWN_HOOKS_THREAD';
/** The preload and the hooks are separate bundles, so they share the list through a global. */
const DEFERRED_PRELOADS = Symbol.for('typetrace:deferred preloads');
/** The id of the module that Node makes the parent of each preload. */
const PRELOAD_PARENT_ID = 'internal/preload';

/** On the program's thread: wraps the registration that starts a thread for our hooks alone. */
export function withPreloadsDeferred(register: () => void): void {
  process.env[OWN_THREAD_VARIABLE] = '1';
  try {
    register();
  } finally {
    delete process.env[OWN_THREAD_VARIABLE];
  }
}

/** On the hooks thread, from our own preload: defers the preloads that come after ours. */
export function deferPreloads(): void {
  if (!process.env[OWN_THREAD_VARIABLE]) return;
  const deferred: (() => unknown)[] = [];
  Reflect.set(globalThis, DEFERRED_PRELOADS, deferred);
  const internals = Module as unknown as { _load: (id: string, parent?: Module) => unknown };
  const originalLoad = internals._load;
  internals._load = (...args): unknown => {
    const [, parent] = args;
    if (parent?.id !== PRELOAD_PARENT_ID) return originalLoad.apply(internals, args);
    deferred.push(() => originalLoad.apply(internals, args));
    return undefined;
  };
}

/** On the hooks thread, before another tool's hooks are loaded. */
export function runDeferredPreloads(): void {
  const deferred = Reflect.get(globalThis, DEFERRED_PRELOADS) as (() => unknown)[] | undefined;
  for (const preload of deferred?.splice(0) ?? []) preload();
}
