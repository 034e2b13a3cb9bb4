import type { Ending, StoredEntryId, SiteId, StoredRole, Tag } from '../../../common/format/codes';
import type { TapeContents } from '../capture/tape-layout';

/** A source file and its sites, in the form in which its trace code carries them. */
export interface FileRecord {
  path: string;
  /** The file's sites have consecutive ids from this one on. */
  firstSiteId: SiteId;
  /** An array of `SiteRecord`. */
  sitesJson: string;
  sourceBase64: string;
}

/**
 * Takes the entries of one trace, in order. No entry is given an id: the core and the sink both
 * count them from 1. The arguments are numbers so that an entry allocates nothing.
 *
 * Any call may overflow the stack, and must then leave no record half written. A sink throws
 * nothing else: if it fails, it tells the user and stops accepting entries.
 */
export interface Sink {
  /** Once this is false, the core starts no more entries. It still ends the open scopes. */
  readonly isAccepting: boolean;

  /** The trace's file, if there is one. */
  readonly path: string | undefined;

  /** Sets the time of the entries and scope ends that follow. */
  readClock(): void;

  /** Comes before the first entry from any of the file's sites. */
  addFile(file: FileRecord): void;

  /** The value of the next entry, whose tag is `Tag.Node`. The tape is reused after this call. */
  addValue(tape: TapeContents): void;

  /** Every number has the tag `Tag.Double`, and is the payload. Otherwise the payload is 0. */
  addEntry(role: StoredRole, tag: Tag, site: SiteId, parent: StoredEntryId, payload: number): void;

  /** A scope may be ended more than once, and its last ending counts. */
  endScope(ending: Ending, scope: StoredEntryId, parent: StoredEntryId): void;

  /** Notes that a site's values are cut from now on, after `fullValues` that were not. */
  noteOverBudget(site: SiteId, fullValues: number): void;

  /** Stores all that has been added. If the platform can block, it does so until that is done. */
  flush(): void;

  /** Flushes, and marks the trace as complete, so that a later kill does not count as a crash. */
  markComplete(): void;

  /** Flushes, and stores the program's exit code. More entries may still follow. */
  recordExit(exitCode: number): void;

  /** Marks the trace as complete, and frees all that the sink holds. It may be called again. */
  close(): void;
}
