#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { InputError } from '../model/input-error';
import { instrumentCommand } from './instrument';
import { say } from './output';
import { runCommand } from './run';
import { showCommand } from './show';

const ERROR_EXIT_CODE = 2;

const program = new Command('typetrace')
  .description('Trace marked TypeScript and JavaScript, and read the traces.')
  .version(version)
  .enablePositionalOptions()
  .exitOverride();
for (const command of [runCommand(), showCommand(), instrumentCommand()]) {
  program.addCommand(command.exitOverride());
}

program.parseAsync().catch((error: unknown) => {
  if (error instanceof InputError) say(error.message);
  else if (!(error instanceof CommanderError)) console.error(error);
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : ERROR_EXIT_CODE;
});
