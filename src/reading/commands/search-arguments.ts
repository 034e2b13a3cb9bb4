// The parameters of the commands that search, and how their arguments become a `SearchQuery`.
import { parseDurationNs } from '../../common/model/duration';
import { InputError } from '../../common/model/input-error';
import type { SearchQuery } from '../../common/model/protocol';
import { escapeRegExp } from '../../common/model/text';
import type { ArgumentsOf, DisplayArguments } from './command';

export const PATTERN_PARAMETERS = {
  regex: { type: 'flag', help: 'Patterns are regular expressions.' },
  glob: { type: 'flag', help: 'Patterns have *, ? and [a-z], and their case counts.' },
  quietPath: {
    type: 'text',
    operand: 'RE',
    help: 'Leave out the ancestors from a scope that matches this upwards.',
  },
} as const;

export const CONDITION_PARAMETERS = {
  threw: { type: 'flag', help: 'Only exceptions, and the scopes that they unwound.' },
  calls: { type: 'flag', help: 'Only calls of functions.' },
  slowerThan: { type: 'text', operand: 'TIME', help: 'Only scopes that took longer, such as 5ms.' },
  object: {
    type: 'count',
    help: 'Only entries in which this object appears. JSON gives it as "identity".',
  },
} as const;

export const VIEW_PARAMETERS = {
  ancestors: { type: 'flag', help: 'Show the matches in the tree, under their ancestors.' },
  prune: { type: 'flag', help: 'The same, with all that is under each match.' },
  depth: { type: 'count', help: 'Show the tree to this depth, with counts of the matches below.' },
} as const;

type SearchFlags = ArgumentsOf<
  typeof PATTERN_PARAMETERS & typeof CONDITION_PARAMETERS & typeof VIEW_PARAMETERS
>;

export interface SearchArguments extends DisplayArguments, Partial<SearchFlags> {
  trace: string;
  patterns?: string[];
}

const GLOB_WILDCARD = /[*?]|\[.+\]/;
/** A character class, in which a `]` may come first, or else any one character. */
const GLOB_TOKEN = /\[\^?\]?[^\]]*\]|[^]/g;

export function toSearchQuery(pattern: string, args: SearchArguments): SearchQuery {
  const isGlob = Boolean(args.glob && !args.regex);
  // A glob with no wildcards stays plain text, which is much faster to search for.
  const hasWildcards = isGlob && GLOB_WILDCARD.test(pattern);
  return {
    text: hasWildcards ? globToRegexSource(pattern) : pattern,
    isRegex: hasWildcards || Boolean(args.regex),
    matchesCase: isGlob,
    threw: Boolean(args.threw),
    callsOnly: args.calls,
    object: args.object,
    slowerThanNs: args.slowerThan === undefined ? undefined : requireDurationNs(args.slowerThan),
    quietPath: args.quietPath ?? '',
  };
}

function requireDurationNs(text: string): number {
  const ns = parseDurationNs(text);
  if (ns === undefined) throw new InputError(`"${text}" is not a time, such as 200us, 5ms or 1s.`);
  return ns;
}

/** The syntax is that of SQLite's GLOB, but the pattern may match anywhere in a text. */
function globToRegexSource(glob: string): string {
  const withoutOuterStars = glob.replace(/^\*+|\*+$/g, '');
  return withoutOuterStars.replace(GLOB_TOKEN, (token) => {
    if (token === '*') return '[^]*';
    if (token === '?') return '[^]';
    if (token.length === 1) return escapeRegExp(token);
    const classBody = token.slice(1, -1);
    return `[${classBody.replace(/[\\\]]/g, '\\$&')}]`;
  });
}
