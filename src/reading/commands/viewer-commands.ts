// The commands of ppx_minidebug's viewer, `minidebug_view`, for people who are used to them. Most
// are `search` or `show` with some flags set. The CLI offers them, but the MCP server does not.
import { parseId } from '../../common/model/address';
import type { Trace } from '../../common/model/trace';
import { childrenOf, lineIn, linesTo, type Line } from '../analysis/lines';
import { pickedLineItems } from './line-items';
import { defineCommand, DISPLAY_PARAMETERS, TRACE_PARAMETER, type ReadingCommand } from './command';
import { PATTERN_PARAMETERS, type SearchArguments } from './search-arguments';
import { search } from './search-command';
import { SEARCH_EXTRACT } from './search-extract-command';
import { ID_HELP, showTree } from './tree-commands';

const PATTERN = {
  type: 'text',
  word: 'required',
  help: 'Text, with *, ? and [a-z]. Case counts.',
} as const;

const SEARCH_PARAMETERS = {
  ...TRACE_PARAMETER,
  pattern: PATTERN,
  ...PATTERN_PARAMETERS,
  ...DISPLAY_PARAMETERS,
};

const ENTRY_PARAMETERS = {
  ...TRACE_PARAMETER,
  id: { type: 'text', word: 'required', help: ID_HELP },
  ...DISPLAY_PARAMETERS,
} as const;

export const VIEWER_COMMANDS = [
  searchAlias('search-tree', 'search --ancestors', { ancestors: true }),
  searchAlias('search-subtree', 'search --prune', { prune: true }),
  defineCommand({
    name: 'search-at-depth',
    summary: 'search --depth',
    examples: ['run_1.db error 2'],
    parameters: {
      ...SEARCH_PARAMETERS,
      depth: { type: 'count', word: 'required', help: 'Roots have depth 0.' },
    },
    answer: (args, context) => search({ ...args, patterns: [args.pattern], glob: true }, context),
  }),
  defineCommand({
    name: 'search-intersection',
    summary: 'search, with several patterns',
    examples: ['run_1.db alice refund'],
    parameters: { ...SEARCH_PARAMETERS, others: { ...PATTERN, type: 'texts', operand: 'PATTERN' } },
    answer: (args, context) =>
      search({ ...args, patterns: [args.pattern, ...args.others], glob: true }, context),
  }),
  SEARCH_EXTRACT,
  defineCommand({
    name: 'show-scope',
    summary: 'Print a scope and its children, or with --ancestors the way to it.',
    examples: ['run_1.db 12'],
    parameters: {
      ...ENTRY_PARAMETERS,
      ancestors: { type: 'flag', help: 'Show the scopes above it instead.' },
    },
    answer: (args, context) =>
      showTree(
        { ...args, ids: true, maxDepth: args.maxDepth ?? (args.ancestors ? 0 : 1) },
        context,
      ),
  }),
  defineCommand({
    name: 'show-subtree',
    summary: 'show ID --ancestors',
    examples: ['run_1.db 12 --max-depth=2'],
    parameters: {
      ...ENTRY_PARAMETERS,
      ancestors: { type: 'flag', help: 'They are always shown.' },
    },
    answer: (args, context) => showTree({ ...args, ids: true, ancestors: true }, context),
  }),
  relativesCommand('get-ancestors', 'List the scopes above an entry, from its root down.', (path) =>
    path.slice(0, -1),
  ),
  relativesCommand('get-parent', 'Print the scope that holds an entry.', (path) =>
    path.slice(-2, -1).map((line) => ({ ...line, depth: 0 })),
  ),
  relativesCommand('get-children', "List an entry's children.", childLines),
];

/** A command that is `search` for one glob, with `fixedArgs` set. */
function searchAlias(
  name: string,
  summary: string,
  fixedArgs: Partial<SearchArguments>,
): ReadingCommand {
  return defineCommand({
    name,
    summary,
    examples: ['run_1.db "fib*"'],
    parameters: SEARCH_PARAMETERS,
    answer: (args, context) =>
      search({ ...args, ...fixedArgs, patterns: [args.pattern], glob: true }, context),
  });
}

/** A command that lists an entry's relatives. `path` leads from a root down to the entry itself. */
function relativesCommand(
  name: string,
  summary: string,
  relativesOf: (path: Line[], trace: Trace) => Iterable<Line>,
): ReadingCommand {
  return defineCommand({
    name,
    summary,
    examples: ['run_1.db 12'],
    parameters: ENTRY_PARAMETERS,
    async answer(args, context) {
      const trace = await context.open(args.trace);
      const lines = relativesOf(linesTo(trace, parseId(args.id)), trace);
      return { items: pickedLineItems(trace, lines, args), ifEmpty: 'It has none.' };
    },
  });
}

function* childLines(path: Line[], trace: Trace): Generator<Line> {
  const parent = path.at(-1)!;
  const list = parent.entry.children;
  if (list === undefined) return;
  for (const { position } of childrenOf(trace, list)) {
    yield { ...lineIn(trace, list, position, parent)!, depth: 0 };
  }
}
