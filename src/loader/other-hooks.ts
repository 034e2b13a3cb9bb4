// Notices when another tool hooks `import`. Hooks that were registered last run first, so ours then
// have to be registered again, to see what that tool makes of a file.
import Module, { syncBuiltinESMExports } from 'node:module';

type Registration = 'register' | 'registerHooks';

/** With these, Node registers hooks itself. */
const HOOKING_FLAGS = /--(experimental-)?loader|--experimental-test-module-mocks/;

let hasOthers = HOOKING_FLAGS.test([...process.execArgv, process.env.NODE_OPTIONS].join(' '));

export function hasImportHooks(): boolean {
  return hasOthers;
}

/** Calls `listener` after each call of either function. Take your own copy of them first. */
export function onOtherHooks(listener: (by: Registration) => void): void {
  const api = Module as Partial<Record<Registration, (...args: never[]) => unknown>>;
  for (const name of ['register', 'registerHooks'] as const) {
    const original = api[name];
    if (!original) continue;
    api[name] = (...args): unknown => {
      const result = original(...args);
      hasOthers = true;
      listener(name);
      return result;
    };
  }
  syncBuiltinESMExports();
}
