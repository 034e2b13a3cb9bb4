// Builds a Commander command from parameters that are declared as data, as those of a reading
// command are.
import { Argument, Command, InvalidArgumentError, Option } from 'commander';
import { flagFor } from '../common/settings/load';
import type { Parameter, ReadingCommand } from '../reading/commands/command';

/** `action` gets the positional arguments and the flags together, in one object. */
export function commandFrom<Args>(
  { name, summary, examples, parameters }: Omit<ReadingCommand, 'answer'>,
  action: (args: Args) => Promise<void>,
): Command {
  const command = new Command(name).description(summary).summary(firstClauseOf(summary));
  const positionalKeys: string[] = [];
  for (const [key, parameter] of Object.entries(parameters)) {
    if (parameter.word) {
      command.addArgument(argumentFor(key, parameter));
      positionalKeys.push(key);
    } else {
      command.addOption(optionFor(key, parameter));
    }
  }
  const exampleLines = examples.map((example) => `  typetrace ${name} ${example}`.trimEnd());
  command.addHelpText('after', `\nExamples:\n${exampleLines.join('\n')}`);
  return command.action(() => {
    const positional = positionalKeys.map((key, i): [string, unknown] => [
      key,
      command.processedArgs[i],
    ]);
    return action({ ...command.opts(), ...Object.fromEntries(positional) } as Args);
  });
}

/** For the list of commands: the text up to the first full stop or colon, as a sentence. */
function firstClauseOf(summary: string): string {
  return summary.replace(/(?<=[.:]) .*/, '').replace(/:$/, '.');
}

function argumentFor(key: string, { type, help, operand, word }: Parameter): Argument {
  const name = operand ?? flagFor(key).slice('--'.length).toUpperCase();
  const usage = type === 'texts' ? `${name}...` : name;
  const argument = new Argument(word === 'required' ? `<${usage}>` : `[${usage}]`, help);
  return type === 'count' ? argument.argParser(parseWholeNumber) : argument;
}

function optionFor(key: string, { type, help, operand }: Parameter): Option {
  if (type === 'flag') return new Option(flagFor(key), help);
  const valueName = operand ?? (type === 'count' ? 'N' : 'TEXT');
  const option = new Option(`${flagFor(key)} <${valueName}>`, help);
  if (type === 'count') option.argParser(parseWholeNumber);
  if (type === 'texts') option.argParser((text, earlier: string[] = []) => [...earlier, text]);
  return option;
}

function parseWholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}
