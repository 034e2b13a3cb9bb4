// How a command that reads traces is declared. The CLI builds its flags and help from a
// declaration, and the MCP server its tool. A command never prints: it returns an `Answer`, which
// the caller pages and shows as text or JSON.
import type { Trace } from '../../common/model/trace';
import type { OnProgress } from '../analysis/entries';
import type { ViewedTrace } from '../analysis/viewed-trace';

export interface ReadingCommand {
  name: string;
  summary: string;
  /** Each is what would follow `typetrace NAME` on the command line. */
  examples: string[];
  parameters: ParameterTable;
  answer(args: never, context: CommandContext): Promise<Answer>;
}

/** Declares a command, and infers the type of `answer`'s arguments from its parameters. */
export function defineCommand<const Declared extends ParameterTable>(
  command: Omit<ReadingCommand, 'parameters' | 'answer'> & {
    parameters: Declared;
    answer(args: ArgumentsOf<Declared>, context: CommandContext): Promise<Answer>;
  },
): ReadingCommand {
  return command;
}

/** By name. On the command line, `maxDepth` becomes `--max-depth`. */
export type ParameterTable = Record<string, Parameter>;

export interface Parameter {
  type: keyof ArgumentTypes;
  help: string;
  /** The placeholder for the value in the help, such as `TIME` in `--slower-than <TIME>`. */
  operand?: string;
  /** If this is set, the parameter is positional on the command line, and not a flag. */
  word?: 'required' | 'optional';
}

interface ArgumentTypes {
  flag: boolean;
  count: number;
  text: string;
  texts: string[];
}

/** The values that a command gets for its parameters. */
export type ArgumentsOf<Declared extends ParameterTable> = {
  [Key in keyof Declared]:
    | ArgumentTypes[Declared[Key]['type']]
    | (Declared[Key]['word'] extends 'required' ? never : undefined);
};

/**
 * What a command gets from its caller. All that it opens here is closed after the answer is shown.
 */
export interface CommandContext {
  /** Opens a trace as the explorer shows it, with placeholders for any damage. */
  open(path: string): Promise<ViewedTrace>;
  /** Opens a trace with its texts exactly as they are stored. Reading it throws on damage. */
  openStored(path: string): Promise<Trace>;
  /** Returns `resource`, and closes it along with the traces. */
  closeLater<Resource extends { close(): void }>(resource: Resource): Resource;
  /** Adds a sentence to what the user is told after the answer. */
  note(sentence: string): void;
  onProgress: OnProgress;
  /** The answer must fit a token budget, so it should show the ids with which to ask for more. */
  isBudgeted: boolean;
}

export interface Answer {
  /** These are read only as far as they are shown, so a generator can save most of the work. */
  items: Iterable<AnswerItem>;
  /** A line to print above the items. JSON does not have it. */
  heading?: string;
  /** The answer has exactly one item, whose JSON is printed alone and not in an array. */
  isSingle?: boolean;
  /**
   * When the exit code is 1: if there are no items, as with grep, or if there are any, as with
   * diff.
   */
  fails?: 'ifEmpty' | 'ifAny';
  /** What to say if there are no items. */
  ifEmpty?: string;
  /**
   * For a tree: the same items down to a given depth, for when the whole is over a token budget.
   */
  toDepth?: (depth: number) => Iterable<AnswerItem>;
  /** How many items to show if `--limit` is not given. */
  limit?: number;
}

/** The unit that `--limit` and `--offset` count. An item is rendered only if it is shown. */
export interface AnswerItem {
  text(): string;
  json(): object;
  /** The item has children that lie too deep to be shown. */
  isCut?: boolean;
}

export const TRACE_PARAMETER = {
  trace: {
    type: 'text',
    word: 'required',
    help: 'A trace: ours, or a database or text log of ppx_minidebug.',
  },
} as const;

/** The parameters of every command that prints entries of the tree. */
export const DISPLAY_PARAMETERS = {
  valuesFirst: { type: 'flag', help: "Show a scope's result in its header." },
  times: { type: 'flag', help: 'Show how long each scope took.' },
  entryIds: { type: 'flag', help: 'Start each line with the id of the scope that holds it.' },
  stacks: { type: 'flag', help: 'Show the stack of every error, not only of an uncaught one.' },
  maxDepth: { type: 'count', help: 'Show this many levels below the top.' },
} as const;

export type DisplayArguments = Partial<ArgumentsOf<typeof DISPLAY_PARAMETERS>>;

/** Like an array's `map`, but converts each element only when it is read. */
export function* mapLazily<From, To>(
  elements: Iterable<From>,
  convert: (element: From) => To,
): Generator<To> {
  for (const element of elements) yield convert(element);
}
