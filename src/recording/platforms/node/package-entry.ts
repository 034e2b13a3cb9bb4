// What a program gets when it imports `typetrace`. This file only forwards to the runtime, so that
// the API and instrumented code share one recorder. Under `typetrace run` it finds the run's
// runtime through a global, which also works where a test runner loads this file into a sandbox.
import { RUNTIME_GLOBAL } from '../../../common/model/site';
import type * as Runtime from './runtime-entry';

const preloaded = Reflect.get(globalThis, RUNTIME_GLOBAL) as { api: typeof Runtime } | undefined;

export const { createTracer, formatWith, log, printers } =
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- it is loaded only if needed
  preloaded?.api ?? (require('./runtime-entry') as typeof Runtime);
