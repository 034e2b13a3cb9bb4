// The arguments and the result of `instrumentOutput`. They are in a file of their own so that a run
// whose output is cached does not have to load TypeScript.
import type { EncodedSourceMap } from '@jridgewell/trace-mapping';
import type { Problem } from '../../../common/model/problem';
import type { Shift } from '../../../common/model/shifts';
import type { MarkerReport, SiteSpec } from '../../../common/model/site';

/** A source that the code was compiled from, and that is to be traced. */
export interface OutputSource {
  path: string;
  text: string;
  compileLevel: number;
  auto?: string;
  /** The source's position in the `sources` of the source map. */
  index: number;
  /** Whether `text` may have been edited since the code was compiled. */
  mayBeEdited?: boolean;
}

export interface OutputOptions {
  sources: OutputSource[];
  /**
   * The `mappings` of the source map. Without them, the code was not compiled: it is the source.
   */
  mappings?: string;
  /** The name that the script will have in stack frames. */
  scriptName: string;
  /** The column at which the code will start, if the loader puts a wrapper on its first line. */
  firstColumn?: number;
  /** Whether the code will run as the body of an async function. */
  hasTopLevelAwait?: boolean;
  /**
   * Whether to replace the code's imports of `typetrace` with the running copy. That is needed when
   * a test runner loads the code, because our hooks in Node do not see those imports.
   */
  servesApi?: boolean;
  /** The code's whole source map. If it is given, the result gets a source map too. */
  sourceMap?: EncodedSourceMap;
}

export interface SourceOutcome {
  /** What became of each marker. */
  marks: MarkerReport[];
  problems: Problem[];
  /** The sites that the markers ask for, but that could not be found in the compiled code. */
  missed: SiteSpec[];
  /** The source map does not fit the source's text, so nothing in this source is traced. */
  isStale?: boolean;
}

export interface InstrumentedOutput {
  code: string;
  /** One for each of the `sources`, in their order. */
  outcomes: SourceOutcome[];
  /** How trace code has moved the offsets in the code. */
  shifts: Shift[];
}
