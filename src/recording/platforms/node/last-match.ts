// Node's own code uses regular expressions, and any match overwrites `RegExp.$1` and its like. A
// program may be about to read those. They have no setters, so we restore them with another match.
import { execRegExp, getOwnPropertyDescriptor, indexOf, uncurry } from '../../runtime/builtins';

const RegExpClass = RegExp;

function accessor(key: string, half: 'get' | 'set'): (value?: string) => string {
  const member = getOwnPropertyDescriptor(RegExp, key)?.[half];
  if (!member) return () => '';
  const call = uncurry(member as (value?: string) => string);
  return (value) => call(RegExpClass, value);
}

const getInput = accessor('input', 'get');
const setInput = accessor('input', 'set');
const getBefore = accessor('leftContext', 'get');
const getMatch = accessor('lastMatch', 'get');
const getAfter = accessor('rightContext', 'get');
/** `lastParen` gives the last group, so it can stand for a tenth. */
const GROUP_GETTERS = ['$1', '$2', '$3', '$4', '$5', '$6', '$7', '$8', '$9', 'lastParen'].map(
  (key) => accessor(key, 'get'),
);

interface LastMatch {
  input: string;
  before: string;
  match: string;
  after: string;
  groups: string[];
}

/** Calls `work`, and then undoes what any match in it has done to the properties of `RegExp`. */
export function keepingLastMatch<T>(work: () => T): T {
  const saved = lastMatch();
  try {
    return work();
  } finally {
    if (!isSame(saved, lastMatch())) restore(saved);
  }
}

function lastMatch(): LastMatch {
  const groups: string[] = [];
  for (let i = 0; i < GROUP_GETTERS.length; i++) groups[i] = GROUP_GETTERS[i]!();
  return { input: getInput(), before: getBefore(), match: getMatch(), after: getAfter(), groups };
}

function isSame(a: LastMatch, b: LastMatch): boolean {
  for (let i = 0; i < a.groups.length; i++) if (a.groups[i] !== b.groups[i]) return false;
  return a.input === b.input && a.before.length === b.before.length && a.match === b.match;
}

function restore({ input, before, match, after, groups }: LastMatch): void {
  const text = before + match + after;
  // A group may lie outside the match, so each is captured by looking ahead from the text's start.
  let captures = '';
  for (let i = 0; i < groups.length; i++) {
    captures += `(?=[^]{${indexOf(text, groups[i]!)}}([^]{${groups[i]!.length}}))`;
  }
  const pattern = new RegExpClass(
    `(?<=^${captures}[^]{${before.length}})[^]{${match.length}}`,
    'y',
  );
  pattern.lastIndex = before.length;
  execRegExp(pattern, text);
  setInput(input);
}
