// The queries that print a tree, or a part of one.
import { parseId } from '../../common/model/address';
import type { ChildKey } from '../../common/model/entry';
import type { Trace } from '../../common/model/trace';
import { linesOf, linesTo, withResult, type Line, type LineOptions } from '../analysis/lines';
import { entryJson } from '../export/json-tree';
import { indentedText, type TextOptions } from '../export/text-tree';
import { DISPLAY, mapped, query, TRACE } from './query';
import type { Answer, Context, Display, Item } from './query';

export function lineItem(line: Line, options: TextOptions): Item & { isCut?: boolean } {
  return {
    text: () => indentedText(line, options),
    json: () => ({ depth: line.depth, ...entryJson(line) }),
    isCut: line.isCut,
  };
}

export const ID_HELP = 'An entry: 12 is a scope, 12.0 its first child, 12.0.3 a part of that.';

interface Showing extends Display {
  trace: string;
  id?: string;
  ancestors?: boolean;
  ids?: boolean;
}

export async function show(
  args: Showing,
  context: Context,
  keeps?: LineOptions['keeps'],
): Promise<Answer> {
  const ownIds = args.ids || context.isBudgeted;
  const trace = await (ownIds ? context.open(args.trace) : context.openStored(args.trace));
  const way = args.id === undefined ? [] : linesTo(trace, parseId(args.id));
  const above = args.ancestors ? way.slice(0, -1) : [];
  const root = way.length > 0 ? { ...way.at(-1)!, depth: above.length } : undefined;
  const options = { ...args, ownIds };
  function* items(maxDepth?: number): Generator<Item> {
    for (const line of above)
      yield lineItem(args.valuesFirst ? withResult(trace, line) : line, options);
    for (const line of linesOf(trace, { ...args, root, maxDepth, keeps }))
      yield lineItem(line, options);
  }
  return {
    items: items(args.maxDepth),
    toDepth: args.maxDepth === undefined ? items : undefined,
    ifEmpty: 'The trace has no entries.',
  };
}

/** Lines that stand by themselves, each with its id. */
export function listing(trace: Trace, lines: Iterable<Line>, display: Display): Iterable<Item> {
  const options = { ...display, ownIds: true };
  return mapped(lines, (line) =>
    lineItem(display.valuesFirst ? withResult(trace, line) : line, options),
  );
}

const IDS = { ids: { type: 'flag', help: "End each header with the scope's own id." } } as const;
const SUBTREE = {
  id: { type: 'text', word: 'optional', help: `Show only this. ${ID_HELP}` },
  ancestors: { type: 'flag', help: 'Show the scopes above that entry too.' },
} as const;

export const TREE_QUERIES = [
  query({
    name: 'show',
    summary: 'Print the tree, or one entry and what is under it.',
    examples: ['run_1.db --values-first --max-depth 2', 'run_1.db 12 --ancestors'],
    parameters: { ...TRACE, ...SUBTREE, ...DISPLAY, ...IDS },
    answer: (args, context) => show(args, context),
  }),
  query({
    name: 'compact',
    summary: 'Print the tree of scopes, without their values.',
    examples: ['run_1.db --times'],
    parameters: { ...TRACE, ...SUBTREE, ...DISPLAY },
    answer: (args, context) =>
      show(
        { ...args, ids: true },
        context,
        () =>
          ({ scope }: ChildKey) =>
            scope > 0,
      ),
  }),
  query({
    name: 'roots',
    summary: 'List the top-level entries.',
    examples: ['run_1.db --with-values'],
    parameters: {
      ...TRACE,
      ...DISPLAY,
      withValues: { type: 'flag', help: 'Show their own values too.' },
    },
    answer: (args, context) =>
      show({ ...args, ids: true, maxDepth: args.withValues ? 1 : 0 }, context, (parent) =>
        parent ? ({ scope }) => scope === 0 : true,
      ),
  }),
];
