// Cheap tests that spare a file the parser. Nothing here loads TypeScript.
import { API_MODULE } from '../model/site';

export function isTypeScriptPath(path: string): boolean {
  return /\.([cm]?ts|tsx)$/i.test(path);
}

export function isSourcePath(path: string): boolean {
  return /\.([cm]?[jt]s|[jt]sx)$/i.test(path) && !isDeclarationPath(path);
}

export function isDeclarationPath(path: string): boolean {
  return /\.d\.[cm]?ts$/i.test(path);
}

/** Whether Node needs the file compiled, traced or not. */
export function needsCompiling(path: string): boolean {
  return isTypeScriptPath(path) || /\.jsx$/i.test(path);
}

/** `trace` with one letter wrong, missing, added or swapped. */
const NEAR_TRACE =
  '.?trace.?|.race|t.?ace|tr.?ce|tra.?e|trac.?|race|t.race|tr.ace|tra.ce|trac.e|rtace|tarce|trcae|traec';

/** Matches what is, or may be meant as, a marker's tag. */
export const MARKER_TAG = new RegExp(
  `(?<![\\w@\`'"])@(?:${NEAR_TRACE.replaceAll('.', '[a-z]')})(?:[-_]?f[a-z]{2,4})?(?![\\w/(.-])`,
  'gi',
);

const API_IMPORT = new RegExp(`['"]${API_MODULE}['"]`);

export function importsApi(source: string): boolean {
  return API_IMPORT.test(source);
}

/** Our output keeps its markers, and must not be instrumented again. */
export function isInstrumented(source: string): boolean {
  return /\$t[0-9a-f]{3}\$*\.file ?\?\?=/.test(source);
}

export function mayHaveTraceCode(source: string): boolean {
  return source.search(MARKER_TAG) >= 0 || importsApi(source);
}
