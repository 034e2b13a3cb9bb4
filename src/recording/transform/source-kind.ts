// Cheap tests that spare a file the parser. Nothing here loads TypeScript.
import { API_MODULE } from '../../common/model/site';

export function isTypeScriptPath(path: string): boolean {
  return /\.([cm]?ts|tsx)$/i.test(path);
}

export function isSourcePath(path: string): boolean {
  return /\.([cm]?[jt]s|[jt]sx)$/i.test(path) && !isDeclarationPath(path);
}

/** Such as `bin/tool`, which Node runs as JavaScript. */
export function hasNoEnding(path: string): boolean {
  return !/[^/\\]\.[^/\\]*$/.test(path);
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

/** Where one of these is, only a parser can tell what a file exports. */
const INDIRECT_EXPORTS = /\bconst\s+enum\b|\bexport\s*(type\s*)?[{*=]/;
const VALUE_KEYWORD = String.raw`(?:(?:declare|abstract|async) )*(?:function\*?|class|const|let|var|enum)`;

/** Whether a glance shows that the export `name` exists at run time and holds no const enum. */
export function plainlyExportsValue(source: string, name: string): boolean {
  if (!/^\w+$/.test(name) || INDIRECT_EXPORTS.test(source)) return false;
  if (name === 'default')
    return (
      !/\bexport\s+default\s+(interface\b|[\w$.]+\s*(;|$))/m.test(source) &&
      /^export default /m.test(source)
    );
  const declaresValue = new RegExp(`^export ${VALUE_KEYWORD} ${name}(?![\\w$])`, 'm');
  // The value's declaration may be in a comment, and a variable may be a namespace's other name.
  const mayBeOther = new RegExp(
    `\\b(interface|type|namespace) ${name}\\b|\\b${name} = [A-Za-z_$][\\w$.]*;?$`,
    'm',
  );
  return declaresValue.test(source) && !mayBeOther.test(source);
}

/** In two parts, or a tool that searches our own bundles for their source maps would find this. */
export const MAP_LINK = ['//#', 'sourceMappingURL='].join(' ');

/** The comment that gives code the source map `json`. */
export function inlineMapLink(json: string): string {
  const base64 = Buffer.from(json).toString('base64');
  return `\n${MAP_LINK}data:application/json;base64,${base64}\n`;
}
