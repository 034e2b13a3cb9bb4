// The commands that print the tree, or a part of it: `show`, `compact` and `roots`.
import { parseId } from '../../common/model/address';
import type { ChildKey } from '../../common/model/entry';
import { NOT_A_SCOPE } from '../../common/model/ids';
import { linesOf, linesTo, withResult, type LineOptions } from '../analysis/lines';
import { lineItem } from './line-items';
import { defineCommand, DISPLAY_PARAMETERS, TRACE_PARAMETER } from './command';
import type { Answer, CommandContext, DisplayArguments, AnswerItem } from './command';

export const ID_HELP = 'An entry: 12 is a scope, 12.0 its first child, 12.0.3 a part of that.';

const SUBTREE_PARAMETERS = {
  id: { type: 'text', word: 'optional', help: `Show only this. ${ID_HELP}` },
  ancestors: { type: 'flag', help: 'Show the scopes above that entry too.' },
} as const;

export const SHOW = defineCommand({
  name: 'show',
  summary: 'Print the tree, or one entry and what is under it.',
  examples: ['run_1.db --values-first --max-depth 2', 'run_1.db 12 --ancestors'],
  parameters: {
    ...TRACE_PARAMETER,
    ...SUBTREE_PARAMETERS,
    ...DISPLAY_PARAMETERS,
    ids: { type: 'flag', help: "End each header with the scope's own id." },
  },
  answer: (args, context) => showTree(args, context),
});

export const COMPACT = defineCommand({
  name: 'compact',
  summary: 'Print the tree of scopes, without their values.',
  examples: ['run_1.db --times'],
  parameters: { ...TRACE_PARAMETER, ...SUBTREE_PARAMETERS, ...DISPLAY_PARAMETERS },
  answer: (args, context) => showTree({ ...args, ids: true }, context, () => isScope),
});

export const ROOTS_COMMAND = defineCommand({
  name: 'roots',
  summary: 'List the top-level entries.',
  examples: ['run_1.db --with-values'],
  parameters: {
    ...TRACE_PARAMETER,
    ...DISPLAY_PARAMETERS,
    withValues: { type: 'flag', help: 'Show their own values too.' },
  },
  answer(args, context) {
    const maxDepth = args.withValues ? 1 : 0;
    // Every top-level entry is shown, but under a scope only the values.
    const childFilter: LineOptions['filterChildren'] = (parent) => (parent ? isValue : true);
    return showTree({ ...args, ids: true, maxDepth }, context, childFilter);
  },
});

interface ShowArguments extends DisplayArguments {
  trace: string;
  id?: string;
  ancestors?: boolean;
  ids?: boolean;
}

export async function showTree(
  args: ShowArguments,
  context: CommandContext,
  childFilter?: LineOptions['filterChildren'],
): Promise<Answer> {
  const ownIds = args.ids || context.isBudgeted;
  // Without ids, the output must equal that of ppx_minidebug's viewer, so texts stay as stored.
  const trace = await (ownIds ? context.open(args.trace) : context.openStored(args.trace));
  const path = args.id === undefined ? [] : linesTo(trace, parseId(args.id));
  const ancestors = args.ancestors ? path.slice(0, -1) : [];
  const root = path.length > 0 ? { ...path.at(-1)!, depth: ancestors.length } : undefined;
  const options = { ...args, ownIds };

  function* itemsToDepth(maxDepth?: number): Generator<AnswerItem> {
    for (const line of ancestors) {
      yield lineItem(args.valuesFirst ? withResult(trace, line) : line, options);
    }
    const shown = { ...args, root, maxDepth, briefMutations: true, filterChildren: childFilter };
    for (const line of linesOf(trace, shown)) yield lineItem(line, options);
  }
  return {
    items: itemsToDepth(args.maxDepth),
    toDepth: args.maxDepth === undefined ? itemsToDepth : undefined,
    ifEmpty: 'The trace has no entries.',
  };
}

function isScope({ scope }: ChildKey): boolean {
  return scope !== NOT_A_SCOPE;
}

function isValue({ scope }: ChildKey): boolean {
  return scope === NOT_A_SCOPE;
}
