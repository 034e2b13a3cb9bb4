// What the transform tells the runtime about the code that it instrumented.
import type { SourceRange } from './location';

export type Mode = 'debug' | 'track' | 'diagn';

export type SiteKind =
  | 'function'
  | 'parameter'
  | 'binding'
  | 'branch'
  | 'loop'
  | 'iteration'
  | 'yield'
  | 'log'
  | 'entry';

/** A place in the source that records entries. Columns are UTF-16 code units. */
export interface SiteRecord extends SourceRange {
  kind: SiteKind;
  name: string;
  mode: Mode;
  level: number;
  /** Shown beside the name; present under the marker option `types`. */
  annotation?: string;
  /** Values are shown on one line: the marker option `show`. */
  flat?: boolean;
}

export interface SiteSpec extends SiteRecord {
  /** How many scopes of the same function body enclose the site. */
  slot: number;
  /** The line of the marker in force. It is 0 under `auto`, and for a log outside any. */
  markerLine: number;
  /** The names that the include and exclude filters are tried on. */
  subjects: string[];
  /** The function returns a promise for its result. */
  async?: boolean;
  /** Its parameters' defaults may make promises after the function's own has been made. */
  hasCallsInParameters?: boolean;
  /** For a log, the variable or property that each argument reads, so that it can be redacted. */
  argumentNames?: string[];
  /** On the first site of a body that may run with no activation if all are off: its sites. */
  gates?: number[];
  maxDepth?: number;
  maxChildren?: number;
  nan?: boolean;
}

/** A marker that asks for something to be recorded. */
export interface Mark {
  /** 0 stands for a file that has no marker, but is traced by `auto` or has logs. */
  line: number;
  /** The function that it is for, if it is for just one. */
  name?: string;
  /** Why it has no trace code, if it has none. */
  emptiness?: 'compile-level' | 'nothing-to-record';
}

export const MAX_LEVEL = 9;

/** The global through which code that is instrumented after its compiler reaches the runtime. */
export const RUNTIME_GLOBAL = '__typetrace';

export const API_MODULE = 'typetrace';
export const RUNTIME_MODULE = 'typetrace/runtime';
