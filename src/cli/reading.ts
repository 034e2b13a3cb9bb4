// Every command but `run`. It is a bundle of its own, so that `run` starts without it.
import { setFlagsFromString } from 'node:v8';
import { Command } from 'commander';
import { loadBundle } from '../common/bundles/dist';
import { QUERIES } from '../reading/commands';
import { VIEWER_QUERIES } from '../reading/commands/viewer-names';
import { exportCommand } from './export-command';
import { instrumentCommand } from './instrument-command';
import type * as Server from './mcp/server';
import { queryCommand } from './query-command';

export { LivePrinter } from './run/live-printer';

export function readingCommands(): Command[] {
  // By default V8 starts to optimise SQLite at once, and exiting waits some 200 ms for that.
  setFlagsFromString('--wasm-tiering-budget=100000000');
  // Reading makes short-lived garbage fast, and V8 would answer with 48 MB for it.
  setFlagsFromString('--semi-space-growth-factor=1');
  const mcp = new Command('mcp')
    .description('Serve the reading commands to an AI assistant, over stdio.')
    .action(() => loadBundle<typeof Server>('mcp-server').serve());
  const own = [...QUERIES.map(queryCommand), exportCommand(), mcp];
  own.find((command) => command.name() === 'runs')?.alias('list');
  return [
    instrumentCommand().helpGroup('Recording:'),
    ...own.map((command) => command.helpGroup('Reading:')),
    ...VIEWER_QUERIES.map((query) => queryCommand(query).helpGroup("minidebug_view's names:")),
  ];
}
