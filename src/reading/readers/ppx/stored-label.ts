// ppx_minidebug stores an entry's name and location as plain texts. They are parsed here, once.
import type { Declaration, Label } from '../../../common/model/entry';
import type { Location } from '../../../common/model/location';

const CONTROL_FLOW_NAME = /^(then|else|for|while):|^<(match|for|while) /;
/** A binding that destructures is named by its pattern, such as `(a, b)`. */
const PATTERN_NAME = /^[({[]/;
/** An identifier, with any modules before it and any type after it: `Cart.add : int`. */
const DECLARED_NAME = /^((?:\p{Lu}[\p{L}\d_']*\.)*([\p{L}_$][\p{L}\d_$']*))(?: ?: |$)/u;
/** ppx_minidebug writes `total : int`, and our export to its format `total: number`. */
const TYPE_SUFFIX = / ?: .*/s;
const LOCATION_RANGE = /:(-?\d+):(-?\d+)-(-?\d+):(-?\d+)$/;

interface ParsedName {
  kind: 'control flow' | 'pattern' | 'other';
  withoutType: string;
  declaration?: Declaration;
}

export function parseLabel(key: Label['key'], name: string, locationText: string): Label {
  const parsed = parseName(name);
  const location = parseLocation(locationText);
  return { key, name, declaration: parsed.declaration, location, isCall: isCall(parsed, location) };
}

export function isPatternName(name: string): boolean {
  return PATTERN_NAME.test(name);
}

function parseName(name: string): ParsedName {
  const declared = DECLARED_NAME.exec(name);
  return {
    kind: kindOf(name),
    withoutType: name.replace(TYPE_SUFFIX, ''),
    declaration: declared ? { qualifiedName: declared[1]!, shortName: declared[2]! } : undefined,
  };
}

function kindOf(name: string): ParsedName['kind'] {
  if (CONTROL_FLOW_NAME.test(name)) return 'control flow';
  return isPatternName(name) ? 'pattern' : 'other';
}

/** Reads `path:line:column-line:column`. */
function parseLocation(text: string): Location | undefined {
  const match = LOCATION_RANGE.exec(text);
  if (!match) return undefined;
  return {
    path: text.slice(0, match.index),
    startLine: Number(match[1]),
    startColumn: Number(match[2]),
    endLine: Number(match[3]),
    endColumn: Number(match[4]),
    columnUnit: 'byte',
  };
}

/**
 * The file does not say whether a scope is a call or a binding. But a binding's location covers
 * exactly its name, while a function's runs from its first parameter to the end of its body.
 */
function isCall({ kind, withoutType }: ParsedName, location: Location | undefined): boolean {
  if (kind === 'control flow') return false;
  // `%log_entry` and `%log_block` have no location, and count as calls.
  if (!location || location.startLine === 0) return true;
  if (kind === 'pattern') return false;
  const { startLine, startColumn, endLine, endColumn } = location;
  const coversName =
    startLine === endLine && endColumn - startColumn === Buffer.byteLength(withoutType);
  return !coversName;
}
