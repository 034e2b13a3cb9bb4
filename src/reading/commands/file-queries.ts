// The queries about whole files.
import { lstatSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import bytes from 'bytes';
import { rethrowBug } from '../../common/model/bugs';
import { formatDuration } from '../../common/model/duration';
import { cannotRead } from '../../common/model/input-error';
import { describeRunState, runStateOf, type RunInfo } from '../../common/model/run-info';
import { oneLine } from '../analysis/one-line';
import { statsOf } from '../analysis/stats';
import { isFile } from '../../common/files/folders';
import { openTrace } from '../readers/open-trace';
import type { SqlValue } from '../storage/sqlite/connection';
import { Database } from '../storage/sqlite/database';
import { TRACE_FOLDER } from '../../common/runs/ledger';
import { isRunning } from '../../common/runs/writer-process';
import { convertedCopy } from '../storage/converted-copy';
import { PpxDatabase } from '../storage/ppx-database';
import { copyEntries } from '../export/files/ppx-export';
import { mapped, query, TRACE } from './query';

const TOP_FUNCTIONS = 10;

function describe(file: string, run: RunInfo): Record<string, string | number | undefined> {
  const { name, command, startedAt, exitCode, logTimes, format } = run;
  const ending = describeRunState(run, runStateOf(run, isRunning(run)));
  const { size } = statSync(file);
  return {
    file,
    format: logTimes ? `${format} log` : format,
    name,
    command,
    startedAt,
    ending,
    exitCode,
    bytes: size,
  };
}

function table(rows: string[][], isNumber: (column: number) => boolean): string[] {
  const widths = rows[0]?.map((_, i) => Math.max(...rows.map((row) => row[i]!.length))) ?? [];
  const padded = (cell: string, i: number): string =>
    isNumber(i) ? cell.padStart(widths[i]!) : cell.padEnd(widths[i]!);
  return rows.map((row) => row.map(padded).join('  ').trimEnd());
}

export const STATS = query({
  name: 'stats',
  summary: 'Describe a run: its size, how it ended, and the functions that took the most time.',
  examples: ['run_1.db', 'run_1.db --format=json'],
  parameters: TRACE,
  async answer(args, context) {
    const trace = await context.open(args.trace);
    const { functions: all, elapsedNs, ...counts } = statsOf(trace, context.onProgress);
    const { bytes: size, ...run } = describe(args.trace, trace.run);
    const functions = all.slice(0, TOP_FUNCTIONS);
    const time = (ns: number): string =>
      elapsedNs === undefined ? '' : formatDuration(Math.round(ns));
    const facts = {
      ...run,
      exitCode: undefined,
      size: bytes.format(Number(size)),
      elapsed: time(elapsedNs ?? 0) || undefined,
      ...counts,
    };
    const rows = Object.entries(facts).flatMap(([key, value]) =>
      value === undefined ? [] : [[key.replace(/At$/, ''), oneLine(String(value))]],
    );
    const calls = functions.map((one) => [
      one.name,
      `${one.calls}`,
      time(one.totalNs),
      time(one.selfNs),
      one.place,
    ]);
    const header = ['function', 'calls', 'total', 'self', 'source'];
    const lines = [
      ...table(rows, () => false),
      ...(calls.length > 0 ? ['', ...table([header, ...calls], (i) => i > 0 && i < 4)] : []),
    ];
    const json = { ...run, bytes: size, ...counts, elapsedNs, functions };
    return { items: [{ text: () => lines.join('\n'), json: () => json }], isSingle: true };
  },
});

/** A file stands for the runs that have its name. */
function candidatesAt(path: string): string[] {
  const inFolder = (folder: string): string[] =>
    readdirSync(folder).map((name) => join(folder, name));
  const stemOf = (file: string): string =>
    basename(file).replace(/(_(\d+|meta))?(\.\d+)?\.db$/, '');
  try {
    if (isFile(path))
      return inFolder(dirname(path)).filter((file) => stemOf(file) === stemOf(path));
    const own = join(path, TRACE_FOLDER);
    const all = inFolder(path);
    return [...all, ...(all.includes(own) ? inFolder(own) : [])];
  } catch (error) {
    throw cannotRead(path, error);
  }
}

export const RUNS = query({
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
    const runs = [];
    for (const file of candidatesAt(folder)) {
      const isOwnFile = file.endsWith('.db') && lstatSync(file).isFile();
      const trace = isOwnFile ? await openTrace(file).catch(rethrowBug) : undefined;
      trace?.close();
      if (!trace) continue;
      runs.push({
        ms: Date.parse(trace.run.startedAt ?? '') || statSync(file).mtimeMs,
        facts: describe(file, trace.run),
      });
    }
    runs.sort((a, b) => b.ms - a.ms);
    const rows = runs.map(({ ms, facts: { file, ending, format, command, bytes: size } }) =>
      [
        file,
        new Date(ms).toLocaleString('sv'),
        ending ?? format,
        bytes.format(Number(size)),
        command ?? '',
      ].map((cell) => oneLine(String(cell))),
    );
    const lines = table(rows, (i) => i === 3);
    const items = runs.map(({ facts }, i) => ({ text: () => lines[i]!, json: () => facts }));
    return { items, ifEmpty: `There is no trace in ${folder}.` };
  },
});

function cellOf(value: SqlValue): string | number | null {
  return value instanceof Uint8Array ? `x'${Buffer.from(value).toString('hex')}'` : value;
}

export const SQL = query({
  name: 'sql',
  summary:
    "Run a read-only SQLite query over ppx_minidebug's tables: entries(scope_id, seq_id, child_scope_id, depth, " +
    'message_value_id, location_value_id, data_value_id, elapsed_start_ns, elapsed_end_ns, is_result, entry_type), ' +
    'value_atoms(value_id, value_content) and entry_parents(scope_id, parent_id).',
  examples: [
    'run_1.db "SELECT value_content, count(*) FROM entries JOIN value_atoms ON value_id = message_value_id GROUP BY 1"',
  ],
  parameters: { ...TRACE, query: { type: 'text', word: 'required', help: 'One statement.' } },
  async answer(args, context) {
    const trace = await context.openStored(args.trace);
    const path =
      trace.run.format === 'ppx_minidebug' && !trace.run.logTimes
        ? args.trace
        : convertedCopy(args.trace, 'tables', (copy, stamp) =>
            PpxDatabase.write(copy, stamp, (tables) =>
              copyEntries(trace, 0, tables, context.onProgress),
            ),
          );
    const db = context.own(await Database.open(path));
    const rows = db.query(args.query);
    const names = (rows.next().value ?? []) as string[];
    const escaped = (value: SqlValue): string =>
      String(cellOf(value) ?? 'NULL').replace(/[\t\n]/g, (one) => (one === '\t' ? '\\t' : '\\n'));
    const items = mapped(rows, (row) => ({
      text: () => row.map(escaped).join('\t'),
      json: () => Object.fromEntries(names.map((name, i) => [name, cellOf(row[i]!)])),
    }));
    return { items, heading: names.map(escaped).join('\t') };
  },
});
