import { lstatSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import bytes from 'bytes';
import { isFile } from '../../common/files/folders';
import { rethrowBug } from '../../common/model/bugs';
import { cannotRead } from '../../common/model/input-error';
import type { RunInfo } from '../../common/model/run-info';
import { hasTraceExtension, parseTraceName, TRACE_FOLDER } from '../../common/runs/trace-name';
import { oneLine } from '../analysis/one-line';
import { openTrace } from '../readers/open-trace';
import { defineCommand } from './command';
import { tableLines } from './text-table';
import { summarizeTrace, type TraceSummary } from './trace-summary';

const SIZE_COLUMN = 3;

interface ListedTrace {
  startedMs: number;
  summary: TraceSummary;
}

export const RUNS = defineCommand({
  name: 'runs',
  summary: 'List the traces in a folder and its .typetrace, newest first.',
  examples: ['', '_build/default/test --limit 1'],
  parameters: {
    folder: {
      type: 'text',
      word: 'optional',
      help: 'By default the current one. A trace stands for the runs with its name.',
    },
  },
  async answer({ folder = '.' }) {
    const traces: ListedTrace[] = [];
    for (const file of candidateFiles(folder)) {
      const run = await readRunIfTrace(file);
      if (!run) continue;
      const startedMs = Date.parse(run.startedAt ?? '') || statSync(file).mtimeMs;
      traces.push({ startedMs, summary: summarizeTrace(file, run) });
    }
    traces.sort((a, b) => b.startedMs - a.startedMs);
    const lines = tableLines(traces.map(cellsOf), { rightAligned: [SIZE_COLUMN] });
    const items = traces.map(({ summary }, i) => ({ text: () => lines[i]!, json: () => summary }));
    return { items, ifEmpty: `There is no trace in ${folder}.` };
  },
});

/** For a folder, its files and those in its `.typetrace`. For `app_3.db`, the runs called `app`. */
function candidateFiles(path: string): string[] {
  try {
    if (isFile(path)) return filesIn(dirname(path)).filter((file) => stemOf(file) === stemOf(path));
    const files = filesIn(path);
    const traceFolder = join(path, TRACE_FOLDER);
    return files.includes(traceFolder) ? [...files, ...filesIn(traceFolder)] : files;
  } catch (error) {
    throw cannotRead(path, error);
  }
}

function filesIn(folder: string): string[] {
  return readdirSync(folder).map((name) => join(folder, name));
}

function stemOf(file: string): string {
  const name = basename(file);
  return parseTraceName(name)?.stem ?? name;
}

async function readRunIfTrace(file: string): Promise<RunInfo | undefined> {
  // ppx_minidebug links `NAME.db` to its latest trace, which would then be listed twice.
  if (!hasTraceExtension(file) || !lstatSync(file).isFile()) return undefined;
  const trace = await openTrace(file).catch(rethrowBug);
  trace?.close();
  return trace?.run;
}

function cellsOf({ startedMs, summary }: ListedTrace): string[] {
  const cells = [
    summary.file,
    // The Swedish locale writes local time as `2025-01-31 12:00:00`.
    new Date(startedMs).toLocaleString('sv'),
    summary.ending ?? summary.format,
    bytes.format(summary.bytes),
    summary.command ?? '',
  ];
  return cells.map((cell) => oneLine(String(cell)));
}
