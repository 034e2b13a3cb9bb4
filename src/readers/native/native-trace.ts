import { Ending, StoredRole } from '../../format/entry-block';
import { FORMAT_VERSION, type RunRecord } from '../../format/schema';
import { Tag } from '../../format/values';
import { plural } from '../../model/text';
import type { Entry, ListId, PlacedEntry, RunInfo, Trace } from '../../model/trace';
import type { Database } from '../sqlite/database';
import { checkVersion } from '../version-check';
import { ScopeIndex, type Child } from './scope-index';
import { SiteStore } from './site-store';
import { partCount, partEntry, presentValue, remark } from './value-entries';
import { ValueStore } from './value-store';
import type { NodeLookup } from './value-text';

const VERSIONS = { subject: 'trace format', oldest: 1, newest: FORMAT_VERSION };
const NO_END = 'The program was killed, or is still running. This is what it had recorded.';

/** A file written by our own recorder. */
export class NativeTrace implements Trace {
  readonly run: RunInfo;
  private readonly keepLast: number;
  private readonly scopes: ScopeIndex;
  private readonly sites: SiteStore;
  private readonly lookup: NodeLookup;

  constructor(private readonly db: Database) {
    checkVersion(db.path, db.read(() => db.number('PRAGMA user_version')) ?? 0, VERSIONS);
    const rows = db.read(() => db.all<[string, string | number]>('SELECT key, value FROM run'));
    const record = Object.fromEntries(rows) as Partial<RunRecord>;
    this.run = toRunInfo(record);
    this.keepLast = Number(record.keep_last) || Infinity;
    this.scopes = new ScopeIndex(db);
    this.sites = new SiteStore(db);
    const values = new ValueStore(db);
    this.lookup = (id) => values.node(id);
    db.onChange = () => [this.scopes, this.sites, values].forEach((store) => store.clear());
  }

  childCount(list: ListId): number {
    return this.db.read(() => {
      if (list < 0) return partCount(this.lookup(-list));
      return this.scopes.count(list) - this.window(list).shift;
    });
  }

  children(list: ListId, offset: number, limit: number): Entry[] {
    return this.db.read(() => {
      if (list < 0) {
        const node = this.lookup(-list);
        const length = Math.min(limit, partCount(node) - offset);
        return Array.from({ length }, (_, i) => partEntry(node, offset + i, this.lookup));
      }
      const { dropped, shift } = this.window(list);
      const from = Math.max(dropped, offset + shift);
      const kept = this.scopes.range(list, from, offset + limit + shift);
      const entries = Array.from(kept, (child) => this.toEntry(child));
      if (dropped > 0 && offset === 0 && limit > 0) {
        entries.unshift(
          remark(`… ${plural(dropped, 'earlier entry', 'earlier entries')} not kept`),
        );
      }
      return entries;
    });
  }

  results(list: ListId, limit: number): PlacedEntry[] {
    if (list <= 0) return [];
    return this.db.read(() => {
      const { dropped, shift } = this.window(list);
      const found: PlacedEntry[] = [];
      for (const child of this.scopes.results(list, dropped)) {
        if (found.length >= limit) break;
        found.push({ position: child.position - shift, entry: this.toEntry(child) });
      }
      return found;
    });
  }

  close(): void {
    this.db.close();
  }

  /** Under `keep_last`, one remark stands for the `dropped` children; the rest move up `shift`. */
  private window(scope: ListId): { dropped: number; shift: number } {
    const dropped = scope > 0 ? Math.max(0, this.scopes.count(scope) - this.keepLast) : 0;
    return { dropped, shift: Math.max(0, dropped - 1) };
  }

  private toEntry({ entries, index }: Child): Entry {
    const { name, mode, flat, location } = this.sites.get(entries.sites[index]!);
    const value = { tag: entries.tags[index]!, payload: entries.payloads[index]! };
    const startNs = entries.startNs[index]!;
    const role = entries.roles[index];
    if (role === StoredRole.Scope) {
      const ending = entries.endings[index];
      const isOpen = ending === Ending.Open;
      return {
        role: 'scope',
        tag: mode,
        name: value.tag === Tag.None ? name : presentValue(value, this.lookup, true).text,
        text: '',
        location,
        startNs,
        endNs: isOpen ? undefined : entries.endNs[index],
        outcome: isOpen ? 'unfinished' : ending === Ending.Threw ? 'threw' : 'returned',
        children: entries.firstId + index,
      };
    }
    const isException = role === StoredRole.Exception;
    return {
      role: isException ? 'exception' : role === StoredRole.Result ? 'result' : 'value',
      tag: 'value',
      name: isException ? '<exception>' : name,
      location,
      startNs,
      endNs: startNs,
      ...presentValue(value, this.lookup, flat),
    };
  }
}

function toRunInfo(record: Partial<RunRecord>): RunInfo {
  const hasEnded = record.exit_code !== undefined || record.closed !== undefined;
  const notice = record.stopped?.toString() ?? (hasEnded ? undefined : NO_END);
  return {
    format: 'typetrace',
    name: record.name?.toString(),
    command: record.command?.toString(),
    startedAt: record.started_at?.toString(),
    root: record.root?.toString(),
    exitCode: record.exit_code,
    notices: notice ? [notice] : [],
  };
}
