// Jest compiles test files itself, and runs them through `node:vm`, where we instrument them.
import { markComplete, watchConsoleClass } from '../../platforms/node/runtime-entry';
import { hookInspectorCoverage } from '../shared/coverage/v8-coverage';
import type { ToolchainHooks } from '../shared/toolchain-hooks';
import { hookVm } from '../shared/vm-hooks';

/** The module that runs test files, in Jest's main process and in each of its workers. */
const JEST_RUNTIME_PATH = /[\\/]jest-runtime[\\/]build[\\/]index\.js$/;

/** The module with the classes of the consoles that Jest gives to test files. */
const JEST_CONSOLE_PATH = /[\\/]@jest[\\/]console[\\/]build[\\/]index\.js$/;

type JestConsoleExports = Record<string, { prototype: object } | undefined>;

interface JestRuntimeExports {
  default?: { prototype: { teardown?: (this: unknown, ...args: unknown[]) => unknown } };
}

/** A process may load several copies of jest-runtime, but `node:vm` must be patched only once. */
let isVmHooked = false;

export const jestHooks: ToolchainHooks = {
  afterRequire(path, exports, instrumenter) {
    if (JEST_CONSOLE_PATH.test(path)) watchConsoles(exports as JestConsoleExports);
    if (!JEST_RUNTIME_PATH.test(path)) return;
    if (!isVmHooked) {
      isVmHooked = true;
      hookVm(instrumenter);
      hookInspectorCoverage();
    }
    completeTraceAfterEachFile(exports as JestRuntimeExports);
  },
};

/** Under `--silent` Jest uses a third class, which prints nothing. */
function watchConsoles({ BufferedConsole, CustomConsole }: JestConsoleExports): void {
  for (const type of [BufferedConsole, CustomConsole]) {
    if (type) watchConsoleClass(type.prototype, ['_log', '_logError']);
  }
}

/** Jest kills a worker that does not end by itself, so we cannot wait for the `exit` event. */
function completeTraceAfterEachFile(exports: JestRuntimeExports): void {
  const prototype = exports.default?.prototype;
  const teardown = prototype?.teardown;
  if (!prototype || !teardown) return;
  prototype.teardown = function (...args): unknown {
    markComplete();
    return teardown.apply(this, args);
  };
}
