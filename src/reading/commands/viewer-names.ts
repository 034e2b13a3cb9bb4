// The commands of ppx_minidebug's viewer, for people who have those in their fingers.
import { parseId } from '../../common/model/address';
import { InputError } from '../../common/model/input-error';
import type { Trace } from '../../common/model/trace';
import { childrenOf, lineIn, linesOf, linesTo, type Line } from '../analysis/lines';
import { Pattern } from '../analysis/search/pattern';
import { eachMatch, follow } from '../analysis/search/search-views';
import { textTree } from '../export/text-tree';
import { withTimeLimit } from '../../common/files/time-limit';
import { DISPLAY, mapped, query, TRACE, type Query } from './query';
import { MATCHING, queryFor, search, type Searching } from './search-queries';
import { ID_HELP, lineItem, listing, show } from './tree-queries';

const PATTERN = {
  type: 'text',
  word: 'required',
  help: 'Text, with *, ? and [a-z]. Case counts.',
} as const;
const SEARCHING = { ...TRACE, pattern: PATTERN, ...MATCHING, ...DISPLAY };
const ENTRY = {
  ...TRACE,
  id: { type: 'text', word: 'required', help: ID_HELP },
  ...DISPLAY,
} as const;
/** Results are told apart by this much of their text. */
const MAX_COMPARED_LINES = 10_000;

function searchAs(name: string, summary: string, view: Partial<Searching>): Query {
  return query({
    name,
    summary,
    examples: ['run_1.db "fib*"'],
    parameters: SEARCHING,
    answer: (args, context) =>
      search({ ...args, ...view, patterns: [args.pattern], glob: true }, context),
  });
}

function relatives(
  name: string,
  summary: string,
  of: (way: Line[], trace: Trace) => Iterable<Line>,
): Query {
  return query({
    name,
    summary,
    examples: ['run_1.db 12'],
    parameters: ENTRY,
    async answer(args, context) {
      const trace = await context.open(args.trace);
      const lines = of(linesTo(trace, parseId(args.id)), trace);
      return { items: listing(trace, lines, args), ifEmpty: 'It has none.' };
    },
  });
}

function* children(way: Line[], trace: Trace): Generator<Line> {
  const parent = way.at(-1)!;
  const list = parent.entry.children;
  for (const { position } of list === undefined ? [] : childrenOf(trace, list)) {
    yield { ...lineIn(trace, list!, position, parent)!, depth: 0 };
  }
}

const EXTRACT = query({
  name: 'search-extract',
  summary:
    'Wherever one path of patterns fits, print what another leads to, unless it is as before.',
  examples: ['run_1.db "step,phase" "step,loss"'],
  parameters: {
    ...TRACE,
    searchPath: {
      type: 'text',
      word: 'required',
      help: 'Patterns with commas between, each for a child of the one before.',
    },
    extractPath: {
      type: 'text',
      word: 'required',
      help: 'The same, and with the same first pattern.',
    },
    ...MATCHING,
    ...DISPLAY,
  },
  async answer(args, context) {
    const [[first = '', ...tests], [same, ...steps]] = [
      args.searchPath.split(','),
      args.extractPath.split(','),
    ];
    if (first !== same || first === '')
      throw new InputError('The two paths must begin with the same pattern.');
    const trace = await context.open(args.trace);
    const globs = { ...args, glob: true };
    const [testPath, stepPath] = [tests, steps].map((path) =>
      path.map((one) => {
        const { text, isRegex, matchesCase } = queryFor(one, globs);
        return new Pattern(text, isRegex, withTimeLimit, matchesCase);
      }),
    );
    function* lines(): Generator<Line> {
      let previous: string | undefined;
      for (const match of eachMatch(
        trace,
        queryFor(first, globs),
        withTimeLimit,
        context.onProgress,
      )) {
        const start = match();
        const found = follow(trace, start, testPath!) && follow(trace, start, stepPath!);
        if (!found) continue;
        const root = { ...found, depth: 0 };
        const text = [];
        for (const line of textTree(trace, { root }))
          if (text.push(line) > MAX_COMPARED_LINES) break;
        const isRepeat = text.length <= MAX_COMPARED_LINES && text.join('\n') === previous;
        previous = text.join('\n');
        if (!isRepeat) yield* linesOf(trace, { ...args, root });
      }
    }
    const items = mapped(lines(), (line) => lineItem(line, { ...args, ownIds: true }));
    return { items, fails: 'ifEmpty', ifEmpty: 'No match.' };
  },
});

export const VIEWER_QUERIES = [
  searchAs('search-tree', 'search --ancestors', { ancestors: true }),
  searchAs('search-subtree', 'search --prune', { prune: true }),
  query({
    name: 'search-at-depth',
    summary: 'search --depth',
    examples: ['run_1.db error 2'],
    parameters: {
      ...SEARCHING,
      depth: { type: 'count', word: 'required', help: 'Roots have depth 0.' },
    },
    answer: (args, context) => search({ ...args, patterns: [args.pattern], glob: true }, context),
  }),
  query({
    name: 'search-intersection',
    summary: 'search, with several patterns',
    examples: ['run_1.db alice refund'],
    parameters: { ...SEARCHING, others: { ...PATTERN, type: 'texts', operand: 'PATTERN' } },
    answer: (args, context) =>
      search({ ...args, patterns: [args.pattern, ...args.others], glob: true }, context),
  }),
  EXTRACT,
  query({
    name: 'show-scope',
    summary: 'Print a scope and its children, or with --ancestors the way to it.',
    examples: ['run_1.db 12'],
    parameters: {
      ...ENTRY,
      ancestors: { type: 'flag', help: 'Show the scopes above it instead.' },
    },
    answer: (args, context) =>
      show({ ...args, ids: true, maxDepth: args.maxDepth ?? (args.ancestors ? 0 : 1) }, context),
  }),
  query({
    name: 'show-subtree',
    summary: 'show ID --ancestors',
    examples: ['run_1.db 12 --max-depth=2'],
    parameters: { ...ENTRY, ancestors: { type: 'flag', help: 'They are always shown.' } },
    answer: (args, context) => show({ ...args, ids: true, ancestors: true }, context),
  }),
  relatives('get-ancestors', 'List the scopes above an entry, from its root down.', (way) =>
    way.slice(0, -1),
  ),
  relatives('get-parent', 'Print the scope that holds an entry.', (way) =>
    way.slice(-2, -1).map((line) => ({ ...line, depth: 0 })),
  ),
  relatives('get-children', "List an entry's children.", children),
];
