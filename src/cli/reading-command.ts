// Offers a reading command on the command line, and prints its answer.
import { Command, Option } from 'commander';
import { InputError } from '../common/model/input-error';
import { flagFor } from '../common/settings/load';
import { CommandInvocation } from '../reading/commands/command-invocation';
import { withinBudget } from '../reading/commands/budget';
import { AnswerPage, type Paging } from '../reading/commands/answer-page';
import {
  mapLazily,
  type Answer,
  type AnswerItem,
  type ParameterTable,
  type ReadingCommand,
} from '../reading/commands/command';
import { toJson } from '../reading/export/json-tree';
import { commandFrom } from './declared-command';
import { print, printLines, progress, say } from './output';

interface OutputFlags extends Paging {
  format?: 'text' | 'json';
  maxTokens?: number;
}

const OUTPUT_PARAMETERS: ParameterTable = {
  limit: { type: 'count', help: 'Print at most this many entries.' },
  offset: { type: 'count', help: 'Skip this many first.' },
  maxTokens: {
    type: 'count',
    help: 'Fit the text into this many tokens, and say what was left out.',
  },
};

export function cliCommandFor(definition: ReadingCommand): Command {
  const parameters = { ...definition.parameters, ...OUTPUT_PARAMETERS };
  const format = new Option('--format <FORMAT>', 'How to print it.').choices(['text', 'json']);
  const command = commandFrom({ ...definition, parameters }, (args: OutputFlags) =>
    run(definition, args),
  );
  return command.addOption(format);
}

async function run(definition: ReadingCommand, args: OutputFlags): Promise<void> {
  const { format, maxTokens } = args;
  const isBudgeted = maxTokens !== undefined;
  if (format === 'json' && isBudgeted) throw new InputError('--max-tokens is for text, not JSON.');
  const context = new CommandInvocation(isBudgeted, progress.show);
  try {
    const answer = await definition.answer(args as never, context);
    const { isEmpty } = isBudgeted
      ? await printWithinBudget(answer, { ...args, maxTokens }, context)
      : await printAnswer(answer, args, context);
    if (context.damage) throw new InputError(context.damage);
    if (answer.fails === (isEmpty ? 'ifEmpty' : 'ifAny')) process.exitCode = 1;
  } finally {
    progress.clear();
    context.close();
  }
}

async function printWithinBudget(
  answer: Answer,
  args: Paging & { maxTokens: number },
  context: CommandInvocation,
): Promise<{ isEmpty: boolean }> {
  const reply = withinBudget(answer, {
    ...args,
    formatArgument: (key, value) => `${flagFor(key)} ${value}`,
    notices: () => context.notices,
  });
  await printLines([reply.text]);
  return reply;
}

async function printAnswer(
  answer: Answer,
  { format, offset, limit }: OutputFlags,
  context: CommandInvocation,
): Promise<{ isEmpty: boolean }> {
  // To say that more follows, the page must find one more item, which may mean reading the whole
  // trace. That is worth the wait only if the user has asked for a limit.
  const looksAhead = limit !== undefined;
  const page = new AnswerPage(answer.items, { offset, limit: limit ?? answer.limit }, looksAhead);
  if (format === 'json') {
    await print(answer.isSingle ? jsonValue(page) : jsonArray(page));
  } else {
    if (answer.heading) await printLines([answer.heading]);
    await print(mapLazily(page, (item) => `${item.text()}\n`));
  }
  const isEmpty = page.seen === 0 && !page.hasMore;
  if (isEmpty && answer.ifEmpty && format !== 'json') say(answer.ifEmpty);
  if (page.hasMore) say(`more follows: --offset ${page.seen}`);
  context.notices.forEach(say);
  return { isEmpty };
}

/** For an answer that has one item at most. */
function* jsonValue(items: Iterable<AnswerItem>): Generator<string> {
  for (const item of items) yield toJson(item.json());
  yield '\n';
}

/** An array with one item on each line. */
function* jsonArray(items: Iterable<AnswerItem>): Generator<string> {
  yield '[';
  let isFirst = true;
  for (const item of items) {
    yield `${isFirst ? '' : ','}\n${toJson(item.json())}`;
    isFirst = false;
  }
  yield isFirst ? ']\n' : '\n]\n';
}
