import { rethrowBug } from '../../common/model/bugs';
import type { ChildKey, Entry, PlacedEntry } from '../../common/model/entry';
import type { EntryBatch, ScanHints } from '../../common/model/entry-batch';
import type { BatchCursor, EntryId, ListId, ScopeId } from '../../common/model/ids';
import { DamageError, messageOf } from '../../common/model/input-error';
import type { RunInfo } from '../../common/model/run-info';
import type { Grid, ScopeInfo, StoredSource, Trace } from '../../common/model/trace';
import type { Value } from '../../common/model/value';
import { FIRST_CURSOR } from './entries';
import { withoutOcamlEscapes } from './ocaml-escapes';

/**
 * Wraps a reader's trace for showing it. Damage does not throw here: it is noted in `damage`, and
 * an entry that cannot be read becomes a placeholder that says why. OCaml's escapes are decoded.
 */
export class ViewedTrace implements Trace {
  /** The reason for the first read that failed. */
  damage: string | undefined;
  /** Decodes a stored text. Entries come decoded, but texts from batches and values do not. */
  readonly readable: (text: string) => string;

  constructor(private readonly stored: Trace) {
    this.readable = stored.run.format === 'ppx_minidebug' ? withoutOcamlEscapes : (text) => text;
  }

  get run(): RunInfo {
    return this.stored.run;
  }

  /** A list that cannot be counted has one child, so that there is a row for the placeholder. */
  childCount(list: ListId): number {
    return this.tryRead(() => this.stored.childCount(list)) ?? 1;
  }

  children(list: ListId, offset: number, limit: number): Entry[] {
    try {
      return this.stored.children(list, offset, limit).map((entry) => this.viewOf(entry));
    } catch (error) {
      const reason = damageReasonOf(error);
      this.noteDamage(reason);
      if (limit === 1) return [damageEntry(`Cannot be read: ${reason}`)];
      // Reading the children one by one keeps a damaged entry from spoiling its siblings.
      const length = Math.min(limit, this.childCount(list) - offset);
      return Array.from({ length }, (_, i) => this.children(list, offset + i, 1)).flat();
    }
  }

  results(list: ListId, limit: number): PlacedEntry[] {
    const results = this.tryRead(() => this.stored.results(list, limit)) ?? [];
    return results.map(({ position, entry }) => ({ position, entry: this.viewOf(entry) }));
  }

  childKeys(list: ListId, offset: number, limit: number): ChildKey[] {
    return this.tryRead(() => this.stored.childKeys(list, offset, limit)) ?? [];
  }

  scopeInfo(scope: ScopeId): ScopeInfo | undefined {
    return this.tryRead(() => this.stored.scopeInfo(scope));
  }

  positionOf(scope: ScopeId): number {
    return this.tryRead(() => this.stored.positionOf(scope)) ?? 0;
  }

  scan(cursor: BatchCursor, hints?: ScanHints): EntryBatch | undefined {
    const batch = this.tryRead(() => this.stored.scan(cursor, hints));
    if (batch?.damage) this.noteDamage(batch.damage);
    // A damaged batch whose cursor does not advance would make a pass endless.
    return batch && batch.next > cursor ? batch : undefined;
  }

  lastCursor(): BatchCursor {
    return this.tryRead(() => this.stored.lastCursor()) ?? FIRST_CURSOR;
  }

  cursorBefore(cursor: BatchCursor): BatchCursor | undefined {
    return this.tryRead(() => this.stored.cursorBefore(cursor));
  }

  value(id: EntryId | ListId): Value | undefined {
    return this.tryRead(() => this.stored.value(id));
  }

  grid(list: ListId): Grid {
    return this.tryRead(() => this.stored.grid(list)) ?? { columns: [], rows: [] };
  }

  source(path: string): StoredSource | undefined {
    return this.tryRead(() => this.stored.source(path));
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

  private viewOf(entry: Entry): Entry {
    if (entry.damage) this.noteDamage(entry.damage);
    return { ...entry, name: this.readable(entry.name), text: this.readable(entry.text) };
  }

  private tryRead<T>(read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      this.noteDamage(damageReasonOf(error));
      return undefined;
    }
  }
}

/** A placeholder for an entry that cannot be shown. `text` says why. */
export function damageEntry(text: string): Entry {
  return { role: 'value', tag: 'value', name: '', text, isDamage: true };
}

/** A placeholder for a child that a list counts but does not have. */
export function missingEntry(): Entry {
  return damageEntry('This entry is missing.');
}

/**
 * Why a read failed, with no full stop. A bug of ours is rethrown, as it is not the file's fault.
 */
export function damageReasonOf(error: unknown): string {
  rethrowBug(error);
  return error instanceof DamageError ? error.reason : messageOf(error).replace(/\.$/, '');
}
