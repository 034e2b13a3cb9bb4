import { closeSync, openSync, readSync } from 'node:fs';
import bytes from 'bytes';
import { Option, type Command } from 'commander';
import { isFile } from '../common/files/folders';
import { parseId } from '../common/model/address';
import {
  EXPORT_FORMATS,
  type ExportFormat,
  type ExportRequest,
} from '../common/model/export-formats';
import { InputError } from '../common/model/input-error';
import { CommandInvocation } from '../reading/commands/command-invocation';
import {
  DISPLAY_PARAMETERS,
  mapLazily,
  TRACE_PARAMETER,
  type ArgumentsOf,
} from '../reading/commands/command';
import { ID_HELP } from '../reading/commands/tree-commands';
import { checkSplit, exportPieces } from '../reading/export/export';
import { exportToFiles } from '../reading/export/files/export-files';
import { commandFrom } from './declared-command';
import { print, progress, say } from './output';

const SQLITE_SIGNATURE = 'SQLite';

const PARAMETERS = {
  ...TRACE_PARAMETER,
  file: { type: 'text', word: 'optional', help: 'Where to write; by default, to stdout.' },
  out: { type: 'text', operand: 'FILE', help: 'The same, as a flag.' },
  id: { type: 'text', operand: 'ID', help: `Export only this. ${ID_HELP}` },
  maxDepth: DISPLAY_PARAMETERS.maxDepth,
  times: { type: 'flag', help: 'In text, show how long each scope took.' },
  stacks: DISPLAY_PARAMETERS.stacks,
  valuesFirst: { type: 'flag', help: 'In JSON too, put results in headers.' },
  split: {
    type: 'text',
    operand: 'SIZE',
    help: 'Split Markdown or HTML into pages of this size, such as 5MB.',
  },
  highlight: {
    type: 'texts',
    operand: 'TERM',
    help: 'In HTML, mark this and unfold the way to it.',
  },
  linkPrefix: {
    type: 'text',
    operand: 'URL',
    help: 'Link to sources under this. It may have {path} and {line}.',
  },
  force: { type: 'flag', help: 'Replace the file even if it is a database.' },
} as const;

type ExportArguments = ArgumentsOf<typeof PARAMETERS> & { format?: ExportFormat };

export function exportCommand(): Command {
  const declaration = {
    name: 'export',
    summary: 'Write a trace, or a subtree, in another format.',
    examples: [
      'run_1.db report.html --highlight timeout --link-prefix https://example.com/repo/blob/main/',
      'run_1.db --format box --id 12',
      'run_1.db run.speedscope.json',
      'run_1.db for_ocaml_1.db',
    ],
    parameters: PARAMETERS,
  };
  const format = new Option(
    '--format <FORMAT>',
    "By default as the file's ending says, or else text.",
  );
  return commandFrom(declaration, run).addOption(format.choices(Object.keys(EXPORT_FORMATS)));
}

function formatOf(file = ''): ExportFormat {
  const found = Object.entries(EXPORT_FORMATS).find(([, { ending }]) =>
    file.toLowerCase().endsWith(ending),
  );
  return (found?.[0] as ExportFormat | undefined) ?? 'text';
}

function isDatabase(file: string): boolean {
  if (!isFile(file)) return false;
  const start = Buffer.alloc(SQLITE_SIGNATURE.length);
  const fd = openSync(file, 'r');
  readSync(fd, start);
  closeSync(fd);
  return start.toString() === SQLITE_SIGNATURE;
}

async function run(args: ExportArguments): Promise<void> {
  const out = args.out ?? args.file;
  const request: ExportRequest = {
    ...args,
    format: args.format ?? formatOf(out),
    root: args.id === undefined ? undefined : parseId(args.id),
    splitBytes: args.split === undefined ? undefined : (bytes.parse(args.split) ?? NaN),
  };
  checkSplit(request);
  if (out === undefined && (request.format === 'ppx' || request.splitBytes)) {
    throw new InputError('This export needs a file to write to.');
  }
  if (out !== undefined && !args.force && isDatabase(out)) {
    throw new InputError(`${out} is a database, perhaps a trace. --force replaces it.`);
  }
  const isBudgeted = false;
  const context = new CommandInvocation(isBudgeted, progress.show);
  try {
    const { damage } =
      out === undefined
        ? await printExport(context, args.trace, request)
        : await writeExport(context, args.trace, request, out);
    context.notices.forEach(say);
    if (damage) {
      throw new InputError(`The trace is damaged: ${damage}. What could be read was exported.`);
    }
  } finally {
    progress.clear();
    context.close();
  }
}

async function printExport(
  context: CommandInvocation,
  tracePath: string,
  request: ExportRequest,
): Promise<{ damage?: string }> {
  const trace = await context.open(tracePath);
  const pieces = exportPieces(trace, request, String, progress.show);
  // A piece that is not text starts a page, and stdout has only one.
  await print(mapLazily(pieces, (piece) => (typeof piece === 'string' ? piece : '')));
  return { damage: trace.damage };
}

async function writeExport(
  context: CommandInvocation,
  tracePath: string,
  request: ExportRequest,
  out: string,
): Promise<{ damage?: string }> {
  const trace = await context.openStored(tracePath);
  const { files, damage } = exportToFiles(trace, tracePath, request, out, progress.show);
  const written =
    files.length > 2 ? `${out} and ${files.length - 1} more pages` : files.join(' and ');
  say(`wrote ${written}`);
  return { damage };
}
