// Quick tests on a file's path and text, so that most files never have to be parsed. Nothing here
// loads TypeScript.
import { API_MODULE } from '../../common/model/site';

export function isTypeScriptPath(path: string): boolean {
  return /\.([cm]?ts|tsx)$/i.test(path);
}

/** TypeScript or JavaScript, but not a declaration file. */
export function isSourcePath(path: string): boolean {
  return /\.([cm]?[jt]s|[jt]sx)$/i.test(path) && !isDeclarationPath(path);
}

/** A file with no extension, such as `bin/tool`. Node runs it as JavaScript. */
export function hasNoExtension(path: string): boolean {
  return !/[^/\\]\.[^/\\]*$/.test(path);
}

export function isDeclarationPath(path: string): boolean {
  return /\.d\.[cm]?ts$/i.test(path);
}

/** Whether the file must be compiled before it can run, even if it is not traced. */
export function needsCompiling(path: string): boolean {
  return isTypeScriptPath(path) || /\.jsx$/i.test(path);
}

/** `trace`, or `trace` with one letter wrong, missing, added or swapped. `.` is any letter. */
const NEAR_TRACE =
  '.?trace.?|.race|t.?ace|tr.?ce|tra.?e|trac.?|race|t.race|tr.ace|tra.ce|trac.e|rtace|tarce|trcae|traec';

/**
 * Matches `@trace`, `@trace-file` and their likely misspellings. It does not match a tag in quotes,
 * or in an address or a package name, as in `me@trace.example` and `@trace/core`.
 */
export const MARKER_TAG = new RegExp(
  `(?<![\\w@\`'"])@(?:${NEAR_TRACE.replaceAll('.', '[a-z]')})(?:[-_]?f[a-z]{2,4})?(?![\\w/(.-])`,
  'gi',
);

const API_SPECIFIER = new RegExp(`['"]${API_MODULE}['"]`);

/** A guess that may be true too often, but is never false for a file that imports our package. */
export function importsApi(source: string): boolean {
  return API_SPECIFIER.test(source);
}

/** Looks for our footer. Our output still has its markers, but must not be instrumented again. */
export function isInstrumented(source: string): boolean {
  return /\$t[0-9a-f]{3}\$*\.file ?\?\?=/.test(source);
}

/** Whether the file may have a marker or a log, and so may need trace code. */
export function mayHaveTraceCode(source: string): boolean {
  return source.search(MARKER_TAG) >= 0 || importsApi(source);
}

/** `const enum`, `export {`, `export *` or `export =`. Only a parser can follow these. */
const INDIRECT_EXPORTS = /\bconst\s+enum\b|\bexport\s*(type\s*)?[{*=]/;
/** `export default interface` or `export default someName`, which may both be types. */
const DEFAULT_MAY_BE_TYPE = /\bexport\s+default\s+(interface\b|[\w$.]+\s*(;|$))/m;
const VALUE_KEYWORD = String.raw`(?:(?:declare|abstract|async) )*(?:function\*?|class|const|let|var|enum)`;

/**
 * Whether the text shows, without parsing, that the export `name` exists at run time and neither is
 * nor contains a const enum. In case of doubt the result is false.
 */
export function plainlyExportsValue(source: string, name: string): boolean {
  if (!/^\w+$/.test(name) || INDIRECT_EXPORTS.test(source)) return false;
  if (name === 'default') {
    return !DEFAULT_MAY_BE_TYPE.test(source) && /^export default /m.test(source);
  }
  const declaresValue = new RegExp(`^export ${VALUE_KEYWORD} ${name}(?![\\w$])`, 'm');
  // That declaration may be commented out, with a type of the same name as the real export. Or it
  // may be `const name = other`, where `other` is a namespace with const enums.
  const raisesDoubt = new RegExp(
    `\\b(interface|type|namespace) ${name}\\b|\\b${name} = [A-Za-z_$][\\w$.]*;?$`,
    'm',
  );
  return declaresValue.test(source) && !raisesDoubt.test(source);
}

/** Written in two parts, or a tool that looks for our own bundles' source maps would find it. */
export const MAP_LINK = ['//#', 'sourceMappingURL='].join(' ');

/** The comment that attaches the source map `json` to the code above it. */
export function inlineMapLink(json: string): string {
  const base64 = Buffer.from(json).toString('base64');
  return `\n${MAP_LINK}data:application/json;base64,${base64}\n`;
}
