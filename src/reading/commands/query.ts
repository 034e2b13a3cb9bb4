// A question about traces, declared once for the command line and the MCP server.
import type { OnProgress } from '../analysis/entries';
import type { ViewedTrace } from '../analysis/viewed-trace';
import type { Trace } from '../../common/model/trace';

export interface Parameter {
  type: keyof Types;
  help: string;
  /** What the help calls its value. */
  operand?: string;
  /** On the command line it is a word of its own, not a flag. */
  word?: 'required' | 'optional';
}

interface Types {
  flag: boolean;
  count: number;
  text: string;
  texts: string[];
}

export type Parameters = Record<string, Parameter>;

export type Arguments<Declared extends Parameters> = {
  [Key in keyof Declared]:
    Types[Declared[Key]['type']] | (Declared[Key]['word'] extends 'required' ? never : undefined);
};

export interface Context {
  /** As the explorer shows it. It is closed when the answer has been given. */
  open(path: string): Promise<ViewedTrace>;
  /** With its text as it was stored. Reading it throws on damage. */
  openStored(path: string): Promise<Trace>;
  /** Closes `resource` when the answer has been given. */
  own<Resource extends { close(): void }>(resource: Resource): Resource;
  onProgress: OnProgress;
  /** The answer is for a reader with little room, who needs ids to ask for more. */
  isBudgeted: boolean;
}

/** What `--limit` and `--offset` count. Only those that are shown are rendered. */
export interface Item {
  text(): string;
  json(): object;
}

export interface Answer {
  items: Iterable<Item>;
  /** A line above the items of a text. */
  heading?: string;
  /** Its JSON is its one item, not a list. */
  isSingle?: boolean;
  /** Which of the two has exit code 1. */
  fails?: 'ifEmpty' | 'ifAny';
  /** What to say if there is no item. */
  ifEmpty?: string;
  /** The same answer to a lesser depth, for when the whole does not fit. */
  toDepth?: (depth: number) => Iterable<Item & { isCut?: boolean }>;
  /** How many items to show unless `--limit` says. */
  limit?: number;
}

export interface Query {
  name: string;
  summary: string;
  examples: string[];
  parameters: Parameters;
  answer(args: never, context: Context): Promise<Answer>;
}

export function query<const Declared extends Parameters>(
  declared: Omit<Query, 'parameters' | 'answer'> & {
    parameters: Declared;
    answer(args: Arguments<Declared>, context: Context): Promise<Answer>;
  },
): Query {
  return declared;
}

export const TRACE = {
  trace: {
    type: 'text',
    word: 'required',
    help: 'A trace: ours, or a database or text log of ppx_minidebug.',
  },
} as const;

export const DISPLAY = {
  valuesFirst: { type: 'flag', help: "Show a scope's result in its header." },
  times: { type: 'flag', help: 'Show how long each scope took.' },
  entryIds: { type: 'flag', help: 'Start each line with the id of the scope that holds it.' },
  maxDepth: { type: 'count', help: 'Show this many levels below the top.' },
} as const;

export type Display = Partial<Arguments<typeof DISPLAY>>;

export function* mapped<From, To>(all: Iterable<From>, convert: (one: From) => To): Generator<To> {
  for (const one of all) yield convert(one);
}
