// The memory that a traced thread shares with its writer thread: a ring buffer of records, and a
// few control cells. ring-sink.ts fills the ring, and writer/ring-reader.ts empties it.
import type { SiteId } from '../../../common/format/codes';
import type { RunRecord } from '../../../common/format/schema';
import type { SiteRecord } from '../../../common/model/site';
import type { RunPlan } from '../../../common/runs/run-plan';

// The ring is an array of slots. A slot is two 32-bit words and then three doubles:
//
//   kind       word 0, less the kind   word 1     double 1   double 2   double 3
//   Entry      role and tag            site       parent     time, ms   payload
//   ScopeEnd   ending                             scope      time, ms   the scope's parent
//   TapeChunk  1 if a tape's first     length     (the chunk's units fill the slots that follow)
//   Message
//
// Word 0 is `kind + (detail << KIND_BITS)`. An entry's detail is `role + (tag << ROLE_BITS)`.

export enum RecordKind {
  /** If its tag is `Tag.Node`, its value is the tape that was sent just before it. */
  Entry = 0,
  ScopeEnd = 1,
  TapeChunk = 2,
  /** The tape that was sent just before it is a `WriterMessage`, as JSON. */
  Message = 3,
}

export const KIND_BITS = 3;
export const ROLE_BITS = 4;

/** The index of each double in a slot. The two words take the place of a double 0. */
export enum SlotField {
  /** An entry's parent, or the scope that ends. */
  Scope = 1,
  TimeMs = 2,
  /** An entry's payload, or the parent of the scope that ends. */
  Payload = 3,
}

export const SLOT_DOUBLES = 4;
export const SLOT_WORDS = 2 * SLOT_DOUBLES;
export const SLOT_UNITS = 4 * SLOT_DOUBLES;
const SLOT_BYTES = 8 * SLOT_DOUBLES;

/**
 * This is a power of two, so that a position is still right after its 32-bit counter has wrapped.
 */
export const RING_SLOTS = 1 << 17;
const MAX_CHUNK_SLOTS = 1 << 9;
export const MAX_CHUNK_UNITS = MAX_CHUNK_SLOTS * SLOT_UNITS;
/** Room for the largest record: a full chunk and its head. */
export const MIN_CAPACITY_SLOTS = MAX_CHUNK_SLOTS + 1;
/** A chunk never wraps. If it starts near the end of the ring, it runs on into spare slots. */
export const RING_BYTES = (RING_SLOTS + MAX_CHUNK_SLOTS) * SLOT_BYTES;

/** The index of each 32-bit control cell. `Head` and `Tail` lie in different cache lines. */
export enum ControlCell {
  /** How many slots the traced thread has filled so far. */
  Head = 0,
  /** How many slots the writer has read so far. */
  Tail = 16,
  /**
   * How many slots may be in use. It shrinks while the writer is slow, so that no entry waits long.
   */
  Capacity = 17,
  /** A `WriterState`. */
  State = 32,
  /** The traced thread increments this to wake the writer. */
  Doorbell = 33,
  /** The writer increments this at each turn of its loop, which wakes the traced thread. */
  Heartbeat = 34,
  /** The serial number of the last flush that is on disk. */
  LastFlush = 35,
  /** A `WriterCommand`. */
  Command = 36,
  /**
   * Set to 1 when a warm-up has loaded SQLite, which is the part that the traced thread waits for.
   */
  IsSqliteLoaded = 37,
}

export const CONTROL_BYTES = 4 * 48;

/** What the traced thread asks of the writer. The writer makes no file before `Record`. */
export enum WriterCommand {
  Wait = 0,
  WarmUp = 1,
  Record = 2,
}

export enum WriterState {
  Starting = 0,
  Writing = 1,
  /** The file may grow no further. The writer takes only the ends of open scopes. */
  Capped = 2,
  /** The writer has been closed or has failed, and takes nothing. */
  Stopped = 3,
}

export type WriterMessage =
  | { type: 'file'; path: string; sourceBase64: string; firstSiteId: SiteId; sites: SiteRecord[] }
  | { type: 'over-budget'; site: SiteId; fullValues: number }
  | { type: 'flush' | 'close'; serial: number; run: Partial<RunRecord> };

/** The writer thread's `workerData`. */
export interface WriterData {
  ring: SharedArrayBuffer;
  control: SharedArrayBuffer;
  /** The writer puts the path of the trace here, in UTF-8 and ended by a zero. */
  path: SharedArrayBuffer;
  plan: RunPlan;
  timeOriginMs: number;
  /** The id of the traced thread. */
  threadId: number;
  /** The flags that Node was started with. */
  nodeFlags: string;
}

/** An entry of this age is on disk, even if a commit was slow. */
export const DURABLE_AFTER_MS = 250;
