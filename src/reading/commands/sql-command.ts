import { ROOTS } from '../../common/model/ids';
import { copyEntries } from '../export/files/ppx-export';
import { convertedCopy } from '../storage/converted-copy';
import type { SqlValue } from '../storage/sqlite/connection';
import { Database } from '../storage/sqlite/database';
import { defineCommand, mapLazily, TRACE_PARAMETER, type CommandContext } from './command';

export const SQL = defineCommand({
  name: 'sql',
  summary:
    "Run a read-only SQLite query over ppx_minidebug's tables: entries(scope_id, seq_id, child_scope_id, depth, " +
    'message_value_id, location_value_id, data_value_id, elapsed_start_ns, elapsed_end_ns, is_result, entry_type), ' +
    'value_atoms(value_id, value_content) and entry_parents(scope_id, parent_id).',
  examples: [
    'run_1.db "SELECT value_content, count(*) FROM entries JOIN value_atoms ON value_id = message_value_id GROUP BY 1"',
  ],
  parameters: {
    ...TRACE_PARAMETER,
    query: { type: 'text', word: 'required', help: 'One statement.' },
  },
  async answer(args, context) {
    const path = await pathWithPpxTables(args.trace, context);
    const db = context.closeLater(await Database.open(path));
    const rows = db.streamUserQuery(args.query);
    const columns = (rows.next().value ?? []) as string[];
    const items = mapLazily(rows, (row) => ({
      text: () => tabSeparated(row),
      json: () => Object.fromEntries(columns.map((name, i) => [name, withBlobAsText(row[i]!)])),
    }));
    return { items, heading: tabSeparated(columns) };
  },
});

/**
 * A database of ppx_minidebug is queried as it is, and any other trace through a converted copy.
 */
async function pathWithPpxTables(tracePath: string, context: CommandContext): Promise<string> {
  const trace = await context.openStored(tracePath);
  const isPpxDatabase = trace.run.format === 'ppx_minidebug' && !trace.run.logTimes;
  if (isPpxDatabase) return tracePath;
  return convertedCopy(tracePath, 'tables', (copy) =>
    copyEntries(trace, ROOTS, copy, context.onProgress),
  );
}

function tabSeparated(row: SqlValue[]): string {
  const cells = row.map((value) => String(withBlobAsText(value) ?? 'NULL'));
  return cells.map((cell) => cell.replaceAll('\t', '\\t').replaceAll('\n', '\\n')).join('\t');
}

/** A blob is written as SQL's literal for it, such as `x'00ff'`. */
function withBlobAsText(value: SqlValue): string | number | null {
  return value instanceof Uint8Array ? `x'${Buffer.from(value).toString('hex')}'` : value;
}
