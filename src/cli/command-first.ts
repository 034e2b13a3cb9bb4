import type { Command } from 'commander';
import { isFile } from '../common/files/folders';

/**
 * Turns `FILE --max-depth 1 show` into `show FILE --max-depth 1`. That order is the one of
 * ppx_minidebug's viewer, whose patterns are globs. Any other words are left as they are.
 */
export function withCommandFirst(words: string[], commands: readonly Command[]): string[] {
  const [first = '', ...rest] = words;
  const isCommand = (word: string | undefined): boolean =>
    commands.some((command) => [command.name(), ...command.aliases()].includes(word ?? ''));
  if (first.startsWith('-') || first === 'help' || isCommand(first)) return words;
  const at = firstOperand(rest, commands);
  const name = rest[at];
  if (name === undefined) return isFile(first) ? ['show', first, ...rest] : words;
  // Commander then names the unknown command, and suggests the nearest.
  if (!isCommand(name)) return isFile(first) ? rest.slice(at) : words;
  if (name === 'run') return words;
  return [name, ...(name === 'search' ? ['--glob'] : []), first, ...rest.toSpliced(at, 1)];
}

/** The index of the first word that is neither a flag nor a flag's value. */
function firstOperand(words: string[], commands: readonly Command[]): number {
  const options = commands.flatMap((command) => command.options);
  const takesValue = (word: string): boolean =>
    options.some(({ long, required }) => required && long === word);
  let at = 0;
  while (words[at]?.startsWith('-')) at += takesValue(words[at]!) ? 2 : 1;
  return at;
}
