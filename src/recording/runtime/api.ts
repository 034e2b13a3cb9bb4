// What `import … from 'typetrace'` gives. These declarations are the package's public types.
import { MAX_LEVEL } from '../../common/model/site';
import { checkSettings } from '../../common/settings/schema';
import { withBoundsKept, type RecordingSettings } from '../../common/settings/settings';
import { addPrinter } from './capture/printers';
import { currentScope, rootScope, runIn } from './current-scope';
import { Recorder } from './recorder';
import { Scope } from './scope';
import { context } from './seam/async-context';
import { untraced } from './untraced';

/**
 * These calls record only in instrumented code. There, the arguments of a log that is switched off
 * are not evaluated.
 */
export interface Log {
  /** Records a line under the scope that the call is written in. */
  (...values: unknown[]): void;
  /**
   * Records a value under the text of its expression, and returns it. It is always evaluated, once.
   */
  value<T>(value: T): T;
  /** Records a result, which is shown in the header of the scope. */
  result(value: unknown): void;
  /** Records rows that are shown as a table. */
  table(rows: readonly unknown[]): void;
  /** Opens a scope around `body`, which always runs. */
  entry<T>(header: unknown, body: () => T): T;
  /** Opens a scope around logging code. `body` runs only if the scope is recorded. */
  block(header: unknown, body: () => unknown): void;
  /** The same calls at another level. */
  at(level: number): Log;
  /** Sets the recording level for `body` and the async work that it starts. */
  withLevel<T>(level: number, body: () => T): T;
  /** Drops the scope that the call is written in, with all that is under it. */
  discardIf(condition: unknown): void;
  /** Everything recorded so far is in the file when this returns. */
  flush(): void;
  /** The argument of `at`; 1 for `log` itself. */
  readonly level: number;
}

const ignore = (): void => {};

/** What `log` does where the transform has not replaced the call: it records nothing. */
function logAt(level: number): Log {
  return Object.assign((): void => {}, {
    level,
    value: <T>(value: T): T => value,
    result: ignore,
    table: ignore,
    block: ignore,
    discardIf: ignore,
    entry: <T>(_header: unknown, body: () => T): T => body(),
    at: logAt,
    withLevel,
    flush: (): void => currentScope().recorder.flush(),
  });
}

function withLevel<T>(level: number, body: () => T): T {
  context.followAsyncWork();
  noteLevelChange();
  return runIn(currentScope().withLevel(Math.min(level, MAX_LEVEL)), body);
}

let hasLevelChanged = false;

/** Once the program has set a level, the run's level no longer explains which sites were hidden. */
function noteLevelChange(): void {
  if (hasLevelChanged) return;
  hasLevelChanged = true;
  untraced(() => rootScope().recorder.destination.noteLevelChanged());
}

export const log: Log = logAt(1);

/** Records instances of `type` and its subclasses as what `format` returns for them. */
export function formatWith<T>(
  type: abstract new (...args: never[]) => T,
  format: (value: T) => unknown,
): void {
  addPrinter(type.prototype as object, (value) => untraced(() => format(value as T)));
}

export interface Printers {
  /** For TensorFlow.js: `formatWith(tf.Tensor, printers.tfjs)`. On a GPU, each log waits for it. */
  tfjs(tensor: {
    shape: number[];
    dtype: string;
    isDisposed: boolean;
    dataSync(): unknown;
  }): unknown;
  /** For a tensor that has a `shape`, and a `get` that takes an index for each axis. */
  indexed(tensor: { shape: readonly number[]; get(...indices: number[]): unknown }): unknown;
}

/** Ready-made printers, for tensors whose elements are behind methods. */
export const printers: Printers = {
  tfjs: (tensor) =>
    tensor.isDisposed
      ? '<disposed tensor>'
      : { shape: tensor.shape, dtype: tensor.dtype, data: tensor.dataSync() },
  indexed(tensor) {
    const { shape } = tensor;
    const data: unknown[] = [];
    const read = (indices: number[]): void => {
      const axis = indices.length;
      if (axis === shape.length) {
        data.push(tensor.get(...indices));
        return;
      }
      for (let i = 0; i < shape[axis]!; i++) read([...indices, i]);
    };
    read([]);
    return { shape, data };
  },
};

export interface TracerOptions extends Partial<Omit<RecordingSettings, 'maxFileSize'>> {
  /** The trace goes to `.typetrace/<name>_<N>.db`. */
  name?: string;
  /** A file to write instead. */
  out?: string;
  /** In bytes, or as text such as `"500MB"`. */
  maxFileSize?: number | string;
}

export interface Tracer {
  /** Sends what `body` records, and the async work that it starts, to this tracer's file. */
  run<T>(body: () => T): T;
  flush(): void;
  /** Completes the file and ends its writer thread. Without this, the end of the program does. */
  close(): void;
  /** The file, once something has been recorded. */
  readonly path: string | undefined;
}

/** Makes a separate trace for a piece of work. Options that are left out are those of the run. */
export function createTracer({ name = 'tracer', out, ...options }: TracerOptions = {}): Tracer {
  const mainDestination = rootScope().recorder.destination;
  const settings = checkSettings(options, (key) => `The createTracer option "${key}"`);
  const destination = mainDestination.forTracer({ name, out, settings: withBoundsKept(settings) });
  const recorder = new Recorder(destination);
  const root = new Scope(recorder, destination.settings.level);
  context.followAsyncWork();
  noteLevelChange();
  return {
    run: (body) => runIn(root, body),
    flush: () => recorder.flush(),
    close: () => recorder.close(),
    get path(): string | undefined {
      return recorder.path;
    },
  };
}
