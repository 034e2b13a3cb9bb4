// Notices when another tool hooks `import`. Node runs the hooks that were registered last first. So
// ours must be registered again after any other tool's, or they would not see what it makes of a
// file.
import Module, { syncBuiltinESMExports } from 'node:module';

const REGISTER_FUNCTIONS = ['register', 'registerHooks'] as const;

/** Under these flags Node registers hooks itself, with no call that we could notice. */
const HOOKING_FLAGS = /--(experimental-)?loader|--experimental-test-module-mocks/;

let hasOtherHooks = HOOKING_FLAGS.test(nodeFlags());

/** The flags of this Node, from both its command line and NODE_OPTIONS. */
export function nodeFlags(): string {
  return [...process.execArgv, process.env.NODE_OPTIONS].join(' ');
}

export function hasOtherImportHooks(): boolean {
  return hasOtherHooks;
}

/**
 * Patches `module.register` and `module.registerHooks` to call the listeners around each use. To
 * register our own hooks unnoticed, keep a reference to the function from before this call.
 */
export function watchRegistrations(listeners: { before?: () => void; after: () => void }): void {
  const api = Module as {
    [name in (typeof REGISTER_FUNCTIONS)[number]]?: (...args: never[]) => unknown;
  };
  for (const name of REGISTER_FUNCTIONS) {
    const original = api[name];
    if (!original) continue;
    api[name] = (...args): unknown => {
      listeners.before?.();
      const result = original(...args);
      hasOtherHooks = true;
      listeners.after();
      return result;
    };
  }
  syncBuiltinESMExports();
}
