// Finds the parts of a value that OCaml has printed. The text is either an S-expression, such as
// `((x 1) (y 2))`, or the output of `show`, such as `{ Point.x = 1; y = 2 }`. The trace does not
// say which, so each bracket is judged by its own content.
import { NO_VALUE_KEY, type ValueKey } from '../../../common/model/ids';
import { leafValue, type Value } from '../../../common/model/value';

/** A string, a character, an array's `[|` or `|]`, a bracket or separator, or a word. */
const TOKEN = /"(?:[^"\\]|\\[^])*"?|'[^\\]'|\[\||\|\]|[()[\]{};,]|(?:[^\s()[\]{};,"|]|\|(?!\]))+/g;
const OPENING_BRACKET = /^[([{]/;
const CLOSING_BRACKET = /^(\|?\]|[)}])$/;
const FIELD_NAME = /^[a-z_][\w']*$/;
const MODULE_PREFIX = /^.*\./;
const DECIMAL_NUMBER = /^-?\d+(\.\d*)?(e[-+]?\d+)?$/i;

// A text that is deeper or longer than this is not taken apart.
export const MAX_NESTING = 200;
const MAX_LENGTH = 1 << 20;

const NON_FINITE_NUMBERS = new Map([
  ['NAN', NaN],
  ['-NAN', NaN],
  ['nan', NaN],
  ['-nan', NaN],
  ['INF', Infinity],
  ['inf', Infinity],
  ['infinity', Infinity],
  ['-INF', -Infinity],
  ['-inf', -Infinity],
  ['neg_infinity', -Infinity],
]);

/** One token, or a pair of brackets with the `items` between them. */
export interface Term {
  text: string;
  items?: Term[];
}

/**
 * A text that is not one balanced pair of brackets, such as a sentence, is a term with no items.
 */
export function parseTerm(text: string): Term {
  if (!OPENING_BRACKET.test(text.trimStart()) || text.length > MAX_LENGTH) return { text };
  const topLevel: Term[] = [];
  const stack = [{ start: 0, items: topLevel }];
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (OPENING_BRACKET.test(token)) {
      stack.push({ start: index, items: [] });
      if (stack.length > MAX_NESTING) return { text };
    } else if (CLOSING_BRACKET.test(token) && stack.length > 1) {
      const { start, items } = stack.pop()!;
      stack.at(-1)!.items.push({ text: text.slice(start, index + token.length), items });
    } else {
      stack.at(-1)!.items.push({ text: token });
    }
  }
  const isBalanced = stack.length === 1;
  return isBalanced && topLevel.length === 1 ? topLevel[0]! : { text };
}

/** Puts several terms in parentheses. A single term stays as it is. */
export function joinTerms(items: Term[]): Term {
  if (items.length === 1) return items[0]!;
  return { text: `(${items.map(({ text }) => text).join(' ')})`, items };
}

export function termValue(name: string, term: Term, key: ValueKey = NO_VALUE_KEY): Value {
  const { text, items } = term;
  if (!items) return leafValue(name, text, parseNumber(text.trim()));
  const parts = (): Value[] => {
    const isSexp = text.startsWith('(') && !items.some(isSeparator);
    return isSexp ? items.map(sexpPart) : splitAtSeparators(items).map(showPart);
  };
  return { name, key, text: () => text, parts };
}

function parseNumber(text: string): number | undefined {
  return NON_FINITE_NUMBERS.get(text) ?? (DECIMAL_NUMBER.test(text) ? Number(text) : undefined);
}

/** In an S-expression, a field of a record is a list of its name and its value: `(x 1)`. */
function sexpPart(item: Term, position: number): Value {
  const [head, ...rest] = item.items ?? [];
  const isField =
    head && rest.length > 0 && FIELD_NAME.test(head.text) && !NON_FINITE_NUMBERS.has(head.text);
  return isField ? termValue(head.text, joinTerms(rest)) : termValue(String(position), item);
}

/** In the output of `show`, a field of a record is `x = 1`, or `Point.x = 1`. */
function showPart(terms: Term[], position: number): Value {
  const [first, second, ...rest] = terms;
  if (second?.text !== '=') return termValue(String(position), joinTerms(terms));
  return termValue(first!.text.replace(MODULE_PREFIX, ''), joinTerms(rest));
}

function isSeparator({ text }: Term): boolean {
  return text === ';' || text === ',';
}

function splitAtSeparators(items: Term[]): Term[][] {
  const groups: Term[][] = [[]];
  for (const item of items) {
    if (isSeparator(item)) groups.push([]);
    else groups.at(-1)!.push(item);
  }
  return groups.filter((group) => group.length > 0);
}
