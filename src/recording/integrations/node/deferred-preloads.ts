// Node runs every `--require` again on its thread for hooks. If that thread is there only for us,
// the program's preloads would run once more than they do untraced. So they wait until another tool
// registers hooks, which is when Node would have started the thread.
import Module from 'node:module';

/** Set just while the thread is made, which takes a copy of the environment. */
const OWN_THREAD_VARIABLE = 'TYPETRACE_OWN_HOOKS_THREAD';
/** The preload and the hooks are separate bundles, which meet in this global. */
const DEFERRED = Symbol.for('typetrace:deferred preloads');

/** On the program's thread, around the registration that starts a thread for our hooks alone. */
export function startingOwnThread(register: () => void): void {
  process.env[OWN_THREAD_VARIABLE] = '1';
  try {
    register();
  } finally {
    delete process.env[OWN_THREAD_VARIABLE];
  }
}

/** On the hooks' thread, from our preload: holds back those that follow it. */
export function deferPreloads(): void {
  if (!process.env[OWN_THREAD_VARIABLE]) return;
  const deferred: (() => unknown)[] = [];
  Reflect.set(globalThis, DEFERRED, deferred);
  const loader = Module as unknown as { _load: (id: string, parent?: Module) => unknown };
  const load = loader._load;
  loader._load = (...args): unknown =>
    args[1]?.id === 'internal/preload'
      ? deferred.push(() => load.apply(loader, args))
      : load.apply(loader, args);
}

/** On the hooks' thread, before another tool's hooks are loaded. */
export function runDeferredPreloads(): void {
  const deferred = Reflect.get(globalThis, DEFERRED) as (() => unknown)[] | undefined;
  for (const preload of deferred?.splice(0) ?? []) preload();
}
