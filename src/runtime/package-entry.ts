// `typetrace`. It only forwards, so that it and instrumented code share one recorder.
export { createTracer, formatWith, log, printers } from './index';
