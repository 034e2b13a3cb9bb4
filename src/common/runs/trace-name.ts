// How trace files are named:
//   NAME_N.db     the first trace of the Nth run called NAME
//   NAME_N.K.db   the Kth trace of that run, if more threads recorded; K starts at 2
//   NAME_meta.db  ppx_minidebug's list of the runs called NAME, which is not a trace itself
import { extname } from 'node:path';

/** The folder in a run's root that holds the traces, unless `--out` names another place. */
export const TRACE_FOLDER = '.typetrace';

export const TRACE_EXTENSION = '.db';

/** A glob for the base names that have a run number. It also matches a few other names. */
export const NUMBERED_TRACE_GLOB = `*_[0-9]*${TRACE_EXTENSION}`;

const TRACE_NAME = /^(.*?)(?:_(\d+)|_(meta))?(?:\.(\d+))?\.db$/s;

export interface TraceName {
  /** NAME, which all runs of one command share. */
  stem: string;
  /** N. A name that the user chose, such as `out.db`, has none. */
  runNumber?: number;
  /** K, which is 1 for the first trace of a run. */
  traceNumber: number;
  isMeta: boolean;
}

/** Whether a path or a base name ends as a trace's does. */
export function hasTraceExtension(path: string): boolean {
  return path.endsWith(TRACE_EXTENSION);
}

/** Takes a base name apart. Returns undefined if the name does not end in `.db`. */
export function parseTraceName(baseName: string): TraceName | undefined {
  const match = TRACE_NAME.exec(baseName);
  if (!match) return undefined;
  const [, stem = '', runNumber, meta, traceNumber = '1'] = match;
  return {
    stem,
    runNumber: runNumber === undefined ? undefined : Number(runNumber),
    traceNumber: Number(traceNumber),
    isMeta: meta !== undefined,
  };
}

/** The base name of a run's first trace. */
export function firstTraceName(stem: string, runNumber: number): string {
  return `${stem}_${runNumber}${TRACE_EXTENSION}`;
}

/** The path of a run's Kth trace. `--out` may have given the first trace any extension, or none. */
export function nthTracePath(firstPath: string, traceNumber: number): string {
  if (traceNumber === 1) return firstPath;
  const extension = extname(firstPath);
  const withoutExtension = firstPath.slice(0, firstPath.length - extension.length);
  return `${withoutExtension}.${traceNumber}${extension}`;
}

/** The path of the `NAME_meta.db` that describes ppx_minidebug's `NAME_N.db` or `NAME.db`. */
export function metaPathOf(tracePath: string): string {
  return tracePath.replace(/(_\d+)?\.db$/, '_meta.db');
}
