// How both forms of a text log write a value: `name = text`, or only the text.
import { isPatternName } from '../ppx/stored-label';

/** A value stops taking further lines at this length. */
export const MAX_VALUE_LENGTH = 1 << 22;

/** The name is an identifier with any type, or `=>`, or `<exception>`. */
const NAME_PREFIX = /^([a-z_][\w':.]*(?: : [^=\n]{1,200})?|=>|<exception>) =(?: |$|(?=\n))/;

export interface LoggedValue {
  /** Empty if the value has no name. */
  name: string;
  text: string;
}

export function parseValue(source: string): LoggedValue {
  const match = NAME_PREFIX.exec(source);
  if (!match) return { name: '', text: source };
  return { name: match[1]!, text: source.slice(match[0].length) };
}

export function isNamedValue(source: string): boolean {
  return NAME_PREFIX.test(source);
}

/**
 * A log does not mark results, so they are inferred. A scope named by a pattern, such as `(a, b)`,
 * has a result for each variable in it. Any other scope's result is its last child, if that has the
 * scope's own name or the scope is a case of an anonymous `function`.
 */
export function isResultOf(
  scopeName: string,
  { name }: LoggedValue,
  isLastChild: boolean,
): boolean {
  if (name === '') return false;
  if (isPatternName(scopeName)) return scopeName.split(/[^\w']+/).includes(name);
  return isLastChild && (name === scopeName || scopeName.startsWith('<function -- '));
}
