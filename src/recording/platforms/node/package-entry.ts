// `typetrace`. It only forwards, so that it and instrumented code share one recorder. Under
// `typetrace run` that is the run's own, even where a test runner loads this file into a sandbox.
import { RUNTIME_GLOBAL } from '../../../common/model/site';
import type * as Runtime from './runtime-entry';

const running = Reflect.get(globalThis, RUNTIME_GLOBAL) as { api: typeof Runtime } | undefined;

export const { createTracer, formatWith, log, printers } =
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- it is loaded only if needed
  running?.api ?? (require('./runtime-entry') as typeof Runtime);
