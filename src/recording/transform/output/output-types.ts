// What `instrumentOutput` takes and gives. Apart from it, so that a cached run need not load TypeScript.
import type { EncodedSourceMap } from '@jridgewell/trace-mapping';
import type { Problem } from '../../../common/model/problem';
import type { Shift } from '../../../common/model/shifts';
import type { Mark, SiteSpec } from '../../../common/model/site';

/** A source that the code was compiled from, and that is to be traced. */
export interface OutputSource {
  path: string;
  text: string;
  compileLevel: number;
  auto?: string;
  /** Its number in the source map. */
  index: number;
  /** Whether `text` may be newer than what was compiled. */
  mayBeEdited?: boolean;
}

export interface OutputOptions {
  sources: OutputSource[];
  /** Those of the source map. Without them, the code is its one source. */
  mappings?: string;
  /** What stack frames will call the script. */
  scriptName: string;
  /** The column at which the code will start, after any wrapper on its first line. */
  firstColumn?: number;
  /** The code will be the body of an async function. */
  hasTopLevelAwait?: boolean;
  /** The code is not loaded by Node, so our hooks will not resolve its `typetrace`. */
  servesApi?: boolean;
  /** The code's whole map, if the result is to have one too. */
  sourceMap?: EncodedSourceMap;
}

export interface SourceOutcome {
  marks: Mark[];
  problems: Problem[];
  /** What the markers ask for, but the compiler has rewritten past recognition. */
  missed: SiteSpec[];
  /** The source map does not fit the text, so nothing of this source is traced. */
  isStale?: boolean;
}

export interface InstrumentedOutput {
  code: string;
  /** One for each source. */
  outcomes: SourceOutcome[];
  shifts: Shift[];
}
