// The structure of a value that OCaml has printed, as a sexp or by `show`. Nothing says which.
import { leafValue, type Value } from '../../../common/model/value';

const TOKEN = /"(?:[^"\\]|\\[^])*"?|'[^\\]'|\[\||\|\]|[()[\]{};,]|(?:[^\s()[\]{};,"|]|\|(?!\]))+/g;
const OPENING = /^[([{]/;
const CLOSING = /^(\|?\]|[)}])$/;
const MAX_NESTING = 200;
/** A longer text is left as it is. */
const MAX_LENGTH = 1 << 20;
const NON_FINITE: Record<string, number> = {
  ...{ NAN: NaN, '-NAN': NaN, nan: NaN, '-nan': NaN },
  ...{ INF: Infinity, inf: Infinity, infinity: Infinity },
  ...{ '-INF': -Infinity, '-inf': -Infinity, neg_infinity: -Infinity },
};

/** A word, a string, or what lies between brackets. */
export interface Term {
  text: string;
  items?: Term[];
}

/** Text that does not begin with a bracket is one term, such as a sentence. */
export function parseTerm(text: string): Term {
  if (!OPENING.test(text.trimStart()) || text.length > MAX_LENGTH) return { text };
  const open = [{ from: 0, items: [] as Term[] }];
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (OPENING.test(token)) {
      if (open.push({ from: index, items: [] }) > MAX_NESTING) return { text };
    } else if (CLOSING.test(token) && open.length > 1) {
      const { from, items } = open.pop()!;
      open.at(-1)!.items.push({ text: text.slice(from, index + token.length), items });
    } else open.at(-1)!.items.push({ text: token });
  }
  const [whole, more] = open[0]!.items;
  return whole && !more && open.length === 1 ? whole : { text };
}

export function termValue(name: string, { text, items }: Term, key = 0): Value {
  if (!items) return leafValue(name, text, numberIn(text.trim()));
  return { name, key, text: () => text, parts: () => partsOf(text, items) };
}

function numberIn(text: string): number | undefined {
  if (Object.hasOwn(NON_FINITE, text)) return NON_FINITE[text];
  return /^-?\d+(\.\d*)?(e[-+]?\d+)?$/i.test(text) ? Number(text) : undefined;
}

function partsOf(text: string, items: Term[]): Value[] {
  const isSeparator = (term: Term): boolean => term.text === ';' || term.text === ',';
  if (!text.startsWith('(') || items.some(isSeparator)) {
    const groups: Term[][] = [[]];
    for (const item of items) {
      if (isSeparator(item)) groups.push([]);
      else groups.at(-1)!.push(item);
    }
    return groups
      .filter((group) => group.length > 0)
      .map((group, i) =>
        group[1]?.text === '='
          ? termValue(group[0]!.text.replace(/^.*\./, ''), joined(group.slice(2)))
          : termValue(String(i), joined(group)),
      );
  }
  // In a sexp, a field of a record is a list of its name and its value.
  return items.map((item, i) => {
    const [head, ...rest] = item.items ?? [];
    const isField = head && rest.length > 0 && /^[a-z_][\w']*$/.test(head.text);
    return isField && numberIn(head.text) === undefined
      ? termValue(head.text, joined(rest))
      : termValue(String(i), item);
  });
}

export function joined(items: Term[]): Term {
  if (items.length === 1) return items[0]!;
  return { text: `(${items.map(({ text }) => text).join(' ')})`, items };
}
