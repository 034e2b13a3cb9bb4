// Parses the words that follow `@trace` in a marker, as in `@trace track 2 skip=password`.
import { closest, distance } from 'fastest-levenshtein';
import { MAX_LEVEL, type Mode } from '../model/site';

/** What one marker says. Only the level is inherited from an enclosing marker. */
export interface Marker {
  mode: Mode | 'off';
  level?: number;
  all?: boolean;
  skip?: string[];
  types?: boolean;
  show?: boolean;
  nan?: boolean;
  maxDepth?: number;
  maxChildren?: number;
}

export interface WordProblem {
  /** `start` and `end` are offsets in the text that was parsed. */
  start: number;
  end: number;
  message: string;
  /** The word that was probably meant. It is empty if the word is best left out. */
  correction: string;
}

export const MODES = ['debug', 'track', 'diagn', 'off'] as const;
const SWITCHES = ['all', 'types', 'show', 'nan'] as const;
const LIMITS = ['maxDepth', 'maxChildren'] as const;
/** The words that are written as `word=value`. */
export const WORDS_WITH_VALUE: readonly string[] = [...LIMITS, 'skip'];
const WORDS = [...MODES, ...SWITCHES, ...WORDS_WITH_VALUE];

/**
 * Words are separated by spaces, but a space after a comma is part of a list, as in `skip=a, b`.
 */
const WORD = /(?:[^\s,]|,\s*)+/g;
/** Comparing a very long word with the known ones would be slow, so only its start is compared. */
const MAX_COMPARED_LENGTH = 50;
const MAX_TYPO_DISTANCE = 2;

/** What each word does, in Markdown. */
export const WORD_HELP: Record<
  (typeof MODES | typeof SWITCHES | typeof LIMITS)[number] | 'skip',
  string
> = {
  debug: 'Records calls, their annotated parameters, bindings and results, and exceptions.',
  track: 'Records what `debug` does, and also every function, branch, loop and iteration.',
  diagn: "Records explicit logs only, under their function's header.",
  off: 'Records nothing here, logs included.',
  all: 'Records unannotated values too.',
  types: 'Shows the annotation beside each name.',
  show: 'Shows each value on one line, not as a tree.',
  nan: 'Throws at the first recorded NaN or infinity, also inside a value.',
  maxDepth: '`maxDepth=N` throws when calls nest more than N deep.',
  maxChildren: '`maxChildren=N` throws when a scope gets more than N children.',
  skip: "`skip=a,b` leaves these names out. A function's own name stands for its result.",
};

function isOneOf<T extends string>(list: readonly T[], word: string): word is T {
  return (list as readonly string[]).includes(word);
}

/** Reads `[mode] [level] [options]`, in any order. A word with a problem is left out. */
export function parseWords(text: string): { marker: Marker; problems: WordProblem[] } {
  const given: Partial<Marker> = {};
  const problems: WordProblem[] = [];
  for (const { 0: word, index } of text.matchAll(WORD)) {
    const message = applyWord(given, word);
    if (!message) continue;
    const correction = correctionOf(word);
    problems.push({ start: index, end: index + word.length, message, correction });
  }
  return { marker: { mode: 'debug', ...given }, problems };
}

/** Sets what the word says in `marker`. If the word is wrong, returns a message instead. */
function applyWord(marker: Partial<Marker>, word: string): string | undefined {
  const [, name = '', value] = /^([^=]*)(?:=(.*))?$/s.exec(word) ?? [];
  if (isOneOf(MODES, word)) {
    if (marker.mode) return `A marker has one mode, and this one is already "${marker.mode}".`;
    marker.mode = word;
  } else if (isOneOf(SWITCHES, word)) {
    marker[word] = true;
  } else if (/^-?\d+$/.test(word)) {
    if (Number(word) < 1 || Number(word) > MAX_LEVEL) return `A level is from 1 to ${MAX_LEVEL}.`;
    if (marker.level) return `A marker has one level, and this one is already ${marker.level}.`;
    marker.level = Number(word);
  } else if (isOneOf(LIMITS, name)) {
    if (!/^[1-9]\d{0,14}$/.test(value ?? '')) return `"${name}" needs a number, as in ${name}=100.`;
    marker[name] = Number(value);
  } else if (name === 'skip') {
    const names = value?.split(/,\s*/).filter(Boolean) ?? [];
    if (names.length === 0) return '"skip" needs names, as in skip=a,b.';
    marker.skip = [...(marker.skip ?? []), ...names];
  } else {
    return unknownWordMessage(word, name);
  }
  return undefined;
}

function correctionOf(word: string): string {
  const name = word.replace(/=.*/s, '');
  const guess = WORDS.includes(name) ? undefined : nearestWord(name);
  return guess ? guess + word.slice(name.length) : '';
}

function nearestWord(name: string): string | undefined {
  const compared = name.slice(0, MAX_COMPARED_LENGTH);
  const guess = closest(compared, WORDS);
  const isNear = distance(compared.toLowerCase(), guess.toLowerCase()) <= MAX_TYPO_DISTANCE;
  return isNear ? guess : undefined;
}

function unknownWordMessage(word: string, name: string): string {
  const guess = nearestWord(name);
  const advice = guess
    ? `Did you mean "${guess}"?`
    : `The words are ${WORDS.join(', ')} and a level.`;
  return `Unknown marker word "${word}". ${advice}`;
}
