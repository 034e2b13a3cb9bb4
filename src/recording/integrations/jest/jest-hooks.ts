import { markWhole } from '../../platforms/node/runtime-entry';
import { hookCoverage } from '../shared/coverage/v8-coverage';
import type { Outputs } from '../shared/output-instrumenter';
import { hookVm } from '../shared/vm-hooks';

interface JestRuntime {
  default?: { prototype: { teardown?: (this: unknown, ...args: unknown[]) => unknown } };
}

/** The module that runs test files, in Jest's main process and in each of its workers. */
export function isJestRuntime(path: string): boolean {
  return /[\\/]jest-runtime[\\/]build[\\/]index\.js$/.test(path);
}

let isHooked = false;

/** Call with the exports of that module, once it has loaded. */
export function hookJest(exports: unknown, outputs: Outputs): void {
  if (!isHooked) {
    isHooked = true;
    hookVm(outputs);
    hookCoverage();
  }
  const prototype = (exports as JestRuntime).default?.prototype;
  const teardown = prototype?.teardown;
  if (!prototype || !teardown) return;
  // Jest kills a worker that does not end by itself, so the trace is completed after each file.
  prototype.teardown = function (...args): unknown {
    markWhole();
    return teardown.apply(this, args);
  };
}
