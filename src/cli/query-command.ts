// A query as a command.
import { Argument, Command, InvalidArgumentError, Option } from 'commander';
import { toJson } from '../reading/export/json-tree';
import { InputError } from '../common/model/input-error';
import { Answering } from '../reading/commands/answering';
import { withinBudget } from '../reading/commands/budget';
import { Page, type Paging } from '../reading/commands/page';
import {
  mapped,
  type Answer,
  type Item,
  type Parameters,
  type Query,
} from '../reading/commands/query';
import { flagFor } from '../common/settings/load';
import { print, printLines, progress, say } from './output';

interface Output extends Paging {
  format?: 'text' | 'json';
  maxTokens?: number;
}

const OUTPUT: Parameters = {
  limit: { type: 'count', help: 'Print at most this many entries.' },
  offset: { type: 'count', help: 'Skip this many first.' },
  maxTokens: {
    type: 'count',
    help: 'Fit the text into this many tokens, and say what was left out.',
  },
};

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

/** A command whose action gets its words and its flags in one object. */
export function commandWith<Args>(
  { name, summary, examples, parameters }: Omit<Query, 'answer'>,
  action: (args: Args) => Promise<void>,
): Command {
  const command = new Command(name)
    .description(summary)
    .summary(summary.replace(/(?<=[.:]) .*/, '').replace(/:$/, '.'));
  const words: string[] = [];
  for (const [key, { type, help, operand, word }] of Object.entries(parameters)) {
    const value =
      operand ?? (word ? flagFor(key).slice(2).toUpperCase() : type === 'count' ? 'N' : 'TEXT');
    if (word) {
      const inner = type === 'texts' ? `${value}...` : value;
      const argument = new Argument(word === 'required' ? `<${inner}>` : `[${inner}]`, help);
      command.addArgument(type === 'count' ? argument.argParser(wholeNumber) : argument);
      words.push(key);
      continue;
    }
    const option = new Option(flagFor(key) + (type === 'flag' ? '' : ` <${value}>`), help);
    if (type === 'count') option.argParser(wholeNumber);
    if (type === 'texts') option.argParser((text, earlier: string[] = []) => [...earlier, text]);
    command.addOption(option);
  }
  const lines = examples.map((example) => `  typetrace ${name} ${example}`.trimEnd());
  return command.addHelpText('after', `\nExamples:\n${lines.join('\n')}`).action(() => {
    const given = words.map((key, i) => [key, command.processedArgs[i]] as [string, unknown]);
    return action({ ...command.opts(), ...Object.fromEntries(given) } as Args);
  });
}

export function queryCommand(query: Query): Command {
  const parameters = { ...query.parameters, ...OUTPUT };
  return commandWith({ ...query, parameters }, (args: Output) => run(query, args)).addOption(
    new Option('--format <FORMAT>', 'How to print it.').choices(['text', 'json']),
  );
}

async function run(query: Query, args: Output): Promise<void> {
  const { format, maxTokens } = args;
  if (format === 'json' && maxTokens !== undefined)
    throw new InputError('--max-tokens is for text, not JSON.');
  const context = new Answering(maxTokens !== undefined, progress.show);
  try {
    const answer = await query.answer(args as never, context);
    let isEmpty;
    if (maxTokens === undefined) {
      isEmpty = await printAnswer(answer, args);
      context.notices.forEach(say);
    } else {
      const spell = (key: string, value: number): string => `${flagFor(key)} ${value}`;
      const reply = withinBudget(answer, {
        ...args,
        maxTokens,
        spell,
        notices: () => context.notices,
      });
      await printLines([reply.text]);
      isEmpty = reply.isEmpty;
    }
    if (context.damage) throw new InputError(context.damage);
    if (answer.fails === (isEmpty ? 'ifEmpty' : 'ifAny')) process.exitCode = 1;
  } finally {
    progress.clear();
    context.close();
  }
}

/** Returns whether it had no item at all. */
async function printAnswer(answer: Answer, { format, offset, limit }: Output): Promise<boolean> {
  // The next item may lie at the far end of the trace, and is not worth the wait unasked.
  const page = new Page(
    answer.items,
    { offset, limit: limit ?? answer.limit },
    limit !== undefined,
  );
  if (format === 'json') await print(jsonPieces(page, answer.isSingle));
  else {
    if (answer.heading) await printLines([answer.heading]);
    await print(mapped(page, (item) => `${item.text()}\n`));
  }
  const isEmpty = page.seen === 0 && !page.hasMore;
  if (isEmpty && answer.ifEmpty && format !== 'json') say(answer.ifEmpty);
  if (page.hasMore) say(`more follows: --offset ${page.seen}`);
  return isEmpty;
}

function* jsonPieces(items: Iterable<Item>, isSingle = false): Generator<string> {
  let joint = '';
  if (!isSingle) yield '[';
  for (const item of items) {
    yield `${isSingle ? '' : `${joint}\n`}${toJson(item.json())}`;
    joint = ',';
  }
  yield isSingle ? '\n' : `${joint && '\n'}]\n`;
}
