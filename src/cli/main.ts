#!/usr/bin/env node
import { Command } from 'commander';
import { version } from '../../package.json';
import { withCommandFirst } from './command-first';
import { loadReading } from './lazy-bundles';
import { sayError } from './output';
import { runCommand } from './run/run-command';

const ERROR_EXIT_CODE = 2;

// A closed pipe, as in `typetrace help | head`, must not crash us. `print` still learns of a failed
// write, through its callback.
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

program
  .parseAsync(withCommandFirst(words, program.commands), { from: 'user' })
  .catch((error: unknown) => {
    // Only Commander's own errors have an exit code, and Commander has printed those already.
    const { exitCode } = (error ?? {}) as { exitCode?: number };
    if (exitCode === undefined) sayError(error);
    process.exitCode = exitCode === 0 ? 0 : ERROR_EXIT_CODE;
  });
