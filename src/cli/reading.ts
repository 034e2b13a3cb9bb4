// Every command but `run`. This is a bundle of its own, so that `run` can start without loading it.
import { setFlagsFromString } from 'node:v8';
import { Command } from 'commander';
import { loadBundle } from '../common/bundles/dist';
import { READING_COMMANDS } from '../reading/commands';
import { VIEWER_COMMANDS } from '../reading/commands/viewer-commands';
import { exportCommand } from './export-command';
import { instrumentCommand } from './instrument-command';
import type * as Server from './mcp/server';
import { cliCommandFor } from './reading-command';

export { LivePrinter } from './run/live-printer';

export function readingCommands(): Command[] {
  // By default V8 starts to optimize SQLite's WebAssembly at once, and a short command then waits
  // about 200 ms for that work before it can exit.
  setFlagsFromString('--wasm-tiering-budget=100000000');
  // Reading makes much short-lived garbage, for which V8 would grow its young generation to 48 MB.
  setFlagsFromString('--semi-space-growth-factor=1');
  const mcp = new Command('mcp')
    .description('Serve the reading commands to an AI assistant, over stdio.')
    .action(() => loadBundle<typeof Server>('mcp-server').serve());
  const commands = [...READING_COMMANDS.map(cliCommandFor), exportCommand(), mcp];
  commands.find((command) => command.name() === 'runs')?.alias('list');
  return [
    instrumentCommand().helpGroup('Recording:'),
    ...commands.map((command) => command.helpGroup('Reading:')),
    ...VIEWER_COMMANDS.map((definition) =>
      cliCommandFor(definition).helpGroup("minidebug_view's names:"),
    ),
  ];
}
