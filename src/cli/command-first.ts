import type { Command } from 'commander';
import { isFile } from '../common/files/folders';

/**
 * Accepts the order of arguments of ppx_minidebug's viewer, in which the file comes first. It turns
 * `FILE --max-depth 1 show` into `show FILE --max-depth 1`, and leaves other command lines as they
 * are.
 */
export function withCommandFirst(words: string[], commands: readonly Command[]): string[] {
  const [first = '', ...rest] = words;
  const isCommand = (word: string): boolean =>
    commands.some((command) => [command.name(), ...command.aliases()].includes(word));
  if (first.startsWith('-') || first === 'help' || isCommand(first)) return words;
  const nameIndex = indexOfFirstOperand(rest, commands);
  const name = rest[nameIndex];
  if (name === undefined) return isFile(first) ? ['show', first, ...rest] : words;
  // With the unknown command first, Commander reports it and suggests the nearest known one.
  if (!isCommand(name)) return isFile(first) ? rest.slice(nameIndex) : words;
  if (name === 'run') return words;
  // That viewer's search patterns are globs.
  const impliedFlags = name === 'search' ? ['--glob'] : [];
  return [name, ...impliedFlags, first, ...rest.toSpliced(nameIndex, 1)];
}

/** The index of the first word that is neither a flag nor a flag's value. */
function indexOfFirstOperand(words: string[], commands: readonly Command[]): number {
  const options = commands.flatMap((command) => command.options);
  const takesValue = (word: string): boolean =>
    options.some(({ long, required }) => required && long === word);
  let index = 0;
  while (words[index]?.startsWith('-')) index += takesValue(words[index]!) ? 2 : 1;
  return index;
}
