#!/usr/bin/env node
import { Command } from 'commander';
import { version } from '../../package.json';
import { isFile } from '../files/folders';
import { loadReading } from './load-reading';
import { say } from './output';
import { runCommand } from './run';

const ERROR_EXIT_CODE = 2;

// Help is often read through `| head`. What prints traces is told of its own errors.
process.stdout.on('error', () => {});

const words = process.argv.slice(2);
const program = new Command('typetrace')
  .description('Trace marked TypeScript and JavaScript, and read the traces.')
  .version(version)
  .enablePositionalOptions()
  .configureHelp({ subcommandTerm: (command) => command.name() })
  .addHelpText('after', '\n"typetrace help COMMAND" has its flags and examples.')
  .exitOverride();
const recording = runCommand().helpGroup('Recording:');
const reading = words[0] === 'run' ? [] : loadReading().readingCommands();
for (const command of [recording, ...reading]) program.addCommand(command.exitOverride());

/** `typetrace FILE search …`, as with ppx_minidebug's viewer, whose patterns are globs. */
function withCommandFirst([first = '', ...rest]: string[]): string[] {
  const isIn = (commands: readonly Command[], word = ''): boolean =>
    commands.some((command) => [command.name(), ...command.aliases()].includes(word));
  if (first.startsWith('-') || first === 'help' || isIn(program.commands, first)) return words;
  const at = rest.findIndex((word) => !word.startsWith('-'));
  if (at < 0) return isFile(first) ? ['show', first, ...rest] : words;
  if (!isIn(reading, rest[at])) return isFile(first) ? rest.slice(at) : words;
  return [rest[at]!, ...(rest[at] === 'search' ? ['--glob'] : []), first, ...rest.toSpliced(at, 1)];
}

// Told apart by their names, since each bundle has its own copy of these classes.
program.parseAsync(withCommandFirst(words), { from: 'user' }).catch((error: unknown) => {
  const { name, message, exitCode } = (error ?? {}) as Error & { exitCode?: number };
  if (name === 'InputError') say(message);
  else if (exitCode === undefined) console.error(error);
  process.exitCode = exitCode === 0 ? 0 : ERROR_EXIT_CODE;
});
