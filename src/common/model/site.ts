// What the transform tells the runtime about the code that it instrumented.
import type { Point, SourceRange } from './location';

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
  | 'write'
  /** The `this` of a method. */
  | 'receiver'
  /** A call of a method of `console`. */
  | 'output'
  /** An exception that nothing caught, or a rejection that nothing handled. */
  | 'uncaught'
  | 'entry';

/** How trace code names a site: by its position in its file's table of sites. */
export type SiteIndex = number & { readonly brand: 'SiteIndex' };

/** The setting that keeps a site from recording. */
export type HidingSetting = 'level' | 'include' | 'exclude';

/** The name of a function that has none. */
export const ANONYMOUS_NAME = '(anonymous)';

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
  /** For a write whose target starts with a variable: where that variable's name is declared. */
  declaredAt?: Point;
}

/** A site with what the runtime needs to know of it, beyond what is stored in a trace. */
export interface SiteSpec extends SiteRecord {
  /** How many scopes of the same function body enclose the site. */
  slot: number;
  /**
   * The line of the marker that applies. It is 0 under `auto`, and for a log outside any marker.
   */
  markerLine: number;
  /** The names that the include and exclude filters are tried on. */
  subjects: string[];
  /** The function returns a promise for its result. */
  async?: boolean;
  /** A parameter's default calls something, which may make promises after the function's own. */
  hasCallsInParameters?: boolean;
  /** The site is a function's parameter, and not a loop's variable or a caught error. */
  isArgument?: boolean;
  /** For a log, the variable or property that each argument reads, so that it can be redacted. */
  argumentNames?: string[];
  /**
   * Other names that the value has in the source, so that it can be redacted: `password` for the
   * `p` in `{ password: p }`.
   */
  otherNames?: string[];
  /**
   * The indices of all the sites in a function body, given on the first of them. If they are all
   * switched off, a call of the function needs no activation.
   */
  gates?: number[];
  maxDepth?: number;
  maxChildren?: number;
  nan?: boolean;
}

/** A marker that asks for something to be recorded. */
export interface MarkerReport {
  /**
   * The marker's line. It is 0 for a file that has no marker, but is traced by `auto` or has logs.
   */
  line: number;
  /** The name of the marked function, if the marker is for just one. */
  name?: string;
  /** Why the marker led to no trace code, if it led to none. */
  emptiness?: 'compile-level' | 'nothing-to-record';
}

export const MAX_LEVEL = 9;

/** The global through which code that is instrumented after its compiler reaches the runtime. */
export const RUNTIME_GLOBAL = '__typetrace';

export const API_MODULE = 'typetrace';
export const RUNTIME_MODULE = 'typetrace/runtime';
