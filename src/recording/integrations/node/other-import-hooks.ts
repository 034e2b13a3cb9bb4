// Notices when another tool hooks `import`. Hooks that were registered last run first, so ours then
// have to be registered again, to see what that tool makes of a file.
import Module, { syncBuiltinESMExports } from 'node:module';

/** With these, Node registers hooks itself. */
const HOOKING_FLAGS = /--(experimental-)?loader|--experimental-test-module-mocks/;

let hasOthers = HOOKING_FLAGS.test([...process.execArgv, process.env.NODE_OPTIONS].join(' '));

export function hasImportHooks(): boolean {
  return hasOthers;
}

/** Calls back around each `register` and `registerHooks`. Take your own copy of them first. */
export function onOtherHooks(after: () => void, before?: () => void): void {
  const api = Module as { [name in 'register' | 'registerHooks']?: (...args: never[]) => unknown };
  for (const name of ['register', 'registerHooks'] as const) {
    const original = api[name];
    if (!original) continue;
    api[name] = (...args): unknown => {
      before?.();
      const result = original(...args);
      hasOthers = true;
      after();
      return result;
    };
  }
  syncBuiltinESMExports();
}
