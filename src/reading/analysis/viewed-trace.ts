import { rethrowBug } from '../../common/model/bugs';
import type { ChildKey, Entry, PlacedEntry } from '../../common/model/entry';
import type { EntryBatch, ScanHints } from '../../common/model/entry-batch';
import type { BatchCursor, EntryId, ListId, ScopeId } from '../../common/model/ids';
import { DamageError, messageOf } from '../../common/model/input-error';
import type { RunInfo } from '../../common/model/run-info';
import type { Grid, ScopeFacts, StoredSource, Trace } from '../../common/model/trace';
import type { Value } from '../../common/model/value';

const UTF8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** OCaml writes the bytes of `ë` as `\195\171`. Bytes that are not UTF-8 stay as they are written. */
export function withoutOcamlEscapes(text: string): string {
  if (!text.includes('\\')) return text;
  return text.replace(/\\\\|(?:\\(?:12[89]|1[3-9]\d|2[0-4]\d|25[0-5]))+/g, (escapes) => {
    try {
      if (escapes === '\\\\') return escapes;
      return UTF8.decode(Uint8Array.from(escapes.slice(1).split('\\'), Number));
    } catch {
      return escapes;
    }
  });
}

export function damageEntry(text: string): Entry {
  return { role: 'value', tag: 'value', name: '', text, isDamage: true };
}

/** A trace as the explorer shows it: escapes are read, and damage becomes entries that say so. */
export class ViewedTrace implements Trace {
  /** The first damage that was met. */
  damage: string | undefined;
  readonly readable: (text: string) => string;

  constructor(private readonly stored: Trace) {
    this.readable = stored.run.format === 'ppx_minidebug' ? withoutOcamlEscapes : (text) => text;
  }

  get run(): RunInfo {
    return this.stored.run;
  }

  childCount(list: ListId): number {
    return this.attempt(() => this.stored.childCount(list)) ?? 1;
  }

  children(list: ListId, offset: number, limit: number): Entry[] {
    try {
      return this.stored.children(list, offset, limit).map((entry) => this.read(entry));
    } catch (error) {
      const reason = reasonOf(error);
      this.noteDamage(reason);
      if (limit === 1) return [damageEntry(`Cannot be read: ${reason}`)];
      const length = Math.min(limit, this.childCount(list) - offset);
      return Array.from({ length }, (_, i) => this.children(list, offset + i, 1)).flat();
    }
  }

  results(list: ListId, limit: number): PlacedEntry[] {
    const results = this.attempt(() => this.stored.results(list, limit)) ?? [];
    return results.map(({ position, entry }) => ({ position, entry: this.read(entry) }));
  }

  childKeys(list: ListId, offset: number, limit: number): ChildKey[] {
    return this.attempt(() => this.stored.childKeys(list, offset, limit)) ?? [];
  }

  scopeFacts(scope: ScopeId): ScopeFacts | undefined {
    return this.attempt(() => this.stored.scopeFacts(scope));
  }

  positionOf(scope: ScopeId): number {
    return this.attempt(() => this.stored.positionOf(scope)) ?? 0;
  }

  scan(cursor: BatchCursor, hints?: ScanHints): EntryBatch | undefined {
    const batch = this.attempt(() => this.stored.scan(cursor, hints));
    if (batch?.damage) this.noteDamage(batch.damage);
    return batch && batch.next > cursor ? batch : undefined;
  }

  lastCursor(): number {
    return this.attempt(() => this.stored.lastCursor()) ?? 0;
  }

  cursorBefore(cursor: BatchCursor): number | undefined {
    return this.attempt(() => this.stored.cursorBefore(cursor));
  }

  value(id: EntryId | ListId): Value | undefined {
    return this.attempt(() => this.stored.value(id));
  }

  grid(list: ListId): Grid {
    return this.attempt(() => this.stored.grid(list)) ?? { columns: [], rows: [] };
  }

  source(path: string): StoredSource | undefined {
    return this.attempt(() => this.stored.source(path));
  }

  refresh(): void {
    this.stored.refresh();
  }

  close(): void {
    this.stored.close();
  }

  noteDamage(reason: string): void {
    this.damage ??= reason;
  }

  private read(entry: Entry): Entry {
    if (entry.damage) this.noteDamage(entry.damage);
    return { ...entry, name: this.readable(entry.name), text: this.readable(entry.text) };
  }

  private attempt<T>(read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      this.noteDamage(reasonOf(error));
      return undefined;
    }
  }
}

/** Why a read failed, as a clause. A bug of ours is thrown on: it is not the file's fault. */
export function reasonOf(error: unknown): string {
  rethrowBug(error);
  return error instanceof DamageError ? error.reason : messageOf(error).replace(/\.$/, '');
}
