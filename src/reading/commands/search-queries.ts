import { parseDurationNs } from '../../common/model/duration';
import { isScopeList } from '../../common/model/ids';
import { InputError } from '../../common/model/input-error';
import type { SearchQuery } from '../../common/model/protocol';
import { escapeRegExp, plural } from '../../common/model/text';
import type { Trace } from '../../common/model/trace';
import { idOf, withResult, type Line } from '../analysis/lines';
import { eachMatch, matchTree, searchAll, smallestHolding } from '../analysis/search/search-views';
import type { Marks } from '../analysis/search/marks';
import { entryJson } from '../export/json-tree';
import { indentedText, leafText, lineText, outcomeText } from '../export/text-tree';
import { withTimeLimit } from '../../common/files/time-limit';
import { DISPLAY, mapped, query, TRACE } from './query';
import type { Answer, Arguments, Context, Display, Item } from './query';
import { listing } from './tree-queries';

export const MATCHING = {
  regex: { type: 'flag', help: 'Patterns are regular expressions.' },
  glob: { type: 'flag', help: 'Patterns have *, ? and [a-z], and their case counts.' },
  quietPath: {
    type: 'text',
    operand: 'RE',
    help: 'Leave out the ancestors from a scope that matches this upwards.',
  },
} as const;

const NARROWING = {
  threw: { type: 'flag', help: 'Only exceptions, and the scopes that they unwound.' },
  calls: { type: 'flag', help: 'Only calls of functions.' },
  slowerThan: { type: 'text', operand: 'TIME', help: 'Only scopes that took longer, such as 5ms.' },
} as const;

const VIEWS = {
  ancestors: { type: 'flag', help: 'Show the matches in the tree, under their ancestors.' },
  prune: { type: 'flag', help: 'The same, with all that is under each match.' },
  depth: { type: 'count', help: 'Show the tree to this depth, with counts of the matches below.' },
} as const;

export type Searching = Display &
  Partial<Arguments<typeof MATCHING & typeof NARROWING & typeof VIEWS>> & {
    trace: string;
    patterns?: string[];
  };

export function queryFor(pattern: string, args: Searching): SearchQuery {
  const slowerThanNs = args.slowerThan === undefined ? undefined : parseDurationNs(args.slowerThan);
  if (args.slowerThan !== undefined && slowerThanNs === undefined) {
    throw new InputError(`"${args.slowerThan}" is not a time, such as 200us, 5ms or 1s.`);
  }
  const isGlob = !!args.glob && !args.regex;
  const hasWildcards = isGlob && /[*?]|\[.+\]/.test(pattern);
  return {
    text: hasWildcards ? globExpression(pattern) : pattern,
    isRegex: hasWildcards || !!args.regex,
    matchesCase: isGlob,
    threw: !!args.threw,
    callsOnly: args.calls,
    slowerThanNs,
    quietPath: args.quietPath ?? '',
  };
}

/** As SQLite's GLOB, matching anywhere in a text. */
function globExpression(glob: string): string {
  return glob.replace(/^\*+|\*+$/g, '').replace(/\[\^?\]?[^\]]*\]|[^]/g, (token) => {
    if (token.length > 1) return `[${token.slice(1, -1).replace(/[\\\]]/g, '\\$&')}]`;
    return token === '*' ? '[^]*' : token === '?' ? '[^]' : escapeRegExp(token);
  });
}

export async function search(args: Searching, context: Context): Promise<Answer> {
  const { patterns = [], ancestors, prune, depth, quietPath } = args;
  if (!patterns.some(Boolean) && !args.threw && !args.calls && !args.slowerThan) {
    throw new InputError('Give a pattern to search for, or a condition such as --threw.');
  }
  const queries = (patterns.length > 0 ? patterns : ['']).map((one) => queryFor(one, args));
  const trace = await context.open(args.trace);
  const marksOf = (one: SearchQuery): Marks =>
    searchAll(trace, one, withTimeLimit, context.onProgress);
  const answer = { fails: 'ifEmpty', ifEmpty: 'No match.' } as const;
  if (queries.length > 1) {
    if (prune || depth !== undefined) throw new InputError('--prune and --depth take one pattern.');
    const scopes = smallestHolding(trace, queries.map(marksOf));
    return { ...answer, items: listing(trace, ancestors ? underAncestors(scopes) : scopes, args) };
  }
  if (!ancestors && !prune && depth === undefined && !quietPath) {
    const matches = eachMatch(trace, queries[0]!, withTimeLimit, context.onProgress);
    return { ...answer, items: mapped(matches, (line) => matchItem(trace, line, args)) };
  }
  const options = { ...args, maxDepth: depth ?? args.maxDepth, withSubtrees: prune };
  const lines = matchTree(trace, marksOf(queries[0]!), options);
  return { ...answer, items: mapped(lines, (line) => treeItem(line, args)) };
}

/** Each ancestor comes once. */
function* underAncestors(lines: Iterable<Line>): Generator<Line> {
  const shown = new WeakSet<Line>();
  for (const line of lines) {
    const above = [];
    for (let at = line.parent; at && !shown.has(at); at = at.parent) above.push(at);
    for (const one of above.reverse()) yield (shown.add(one), one);
    yield { ...line, depth: line.parent ? line.parent.depth + 1 : 0 };
  }
}

function matchItem(trace: Trace, lineOf: () => Line, { times }: Display): Item {
  const holderOf = ({ list }: Line): string | undefined =>
    isScopeList(list) ? trace.scopeFacts(list)?.label.name : undefined;
  return {
    text() {
      const line = withResult(trace, lineOf());
      const { entry } = line;
      if (entry.role === 'scope')
        return `#${idOf(line)} ${lineText({ ...line, hasChildren: true }, { times })}${outcomeText(entry)}`;
      const holder = holderOf(line);
      const text = leafText(entry, entry.preview ?? entry.text);
      return `#${idOf(line)} ${text}${holder && holder !== entry.name ? `  (in ${holder})` : ''}`;
    },
    json() {
      const line = withResult(trace, lineOf());
      return { ...entryJson(line), in: holderOf(line) };
    },
  };
}

function treeItem(line: Line, display: Display): Item {
  const { isMatch, matches, depth } = line;
  const count = matches ? ` ${plural(matches, 'match', 'matches')}` : '';
  return {
    text: () => (isMatch ? '* ' : '  ') + indentedText(line, { ...display, ownIds: true }) + count,
    json: () => ({ depth, ...entryJson(line) }),
  };
}

export const SEARCH = query({
  name: 'search',
  summary:
    'Find entries by name, value or location. With several patterns, find the smallest scopes that hold them all.',
  examples: [
    'run_1.db "amount = 40"',
    'run_1.db timeout --ancestors --quiet-path "^main$"',
    'run_1.db --threw --depth 1',
    'run_1.db alice refund',
  ],
  parameters: {
    ...TRACE,
    patterns: {
      type: 'texts',
      word: 'optional',
      operand: 'PATTERN',
      help: 'Text to look for. Its case counts only if it has a capital letter.',
    },
    ...MATCHING,
    ...NARROWING,
    ...VIEWS,
    ...DISPLAY,
  },
  answer: search,
});
