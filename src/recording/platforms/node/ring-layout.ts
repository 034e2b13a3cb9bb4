// The shared memory between a traced thread and its writer thread.
import type { RunRecord } from '../../../common/format/schema';
import type { SiteRecord } from '../../../common/model/site';
import type { RunPlan } from '../../../common/runs/run-plan';

/** A slot is two 32-bit words and then three doubles. The first word is `Op + OP_SCALE * detail`. */
export const SLOT_DOUBLES = 4;
export const SLOT_WORDS = 2 * SLOT_DOUBLES;
export const SLOT_BYTES = 8 * SLOT_DOUBLES;
export const OP_SCALE = 8;
/** An entry's detail is `role + ROLE_SCALE * tag`. Every number is sent as `Tag.Double`. */
export const ROLE_SCALE = 4;

/** A power of two, so that positions stay in step when their 32-bit counters wrap. */
export const RING_SLOTS = 1 << 17;
export const CHUNK_SLOTS = 1 << 9;
export const MIN_CAPACITY = CHUNK_SLOTS + 1;
export const CHUNK_LENGTH = (CHUNK_SLOTS * SLOT_BYTES) / 2;
/** A chunk that starts near the end runs on into this slack instead of wrapping. */
export const RING_BYTES = (RING_SLOTS + CHUNK_SLOTS) * SLOT_BYTES;

/** On a tape, a whole string of up to this length is `SHORT_STRING_TAG + length` and its units. */
export const MAX_SHORT_STRING = 47;
export const SHORT_STRING_TAG = 16;

export const Op = {
  /** Then site, parent, time in ms, payload. Under `Tag.Node` the value is the tape sent just before. */
  Entry: 0,
  /** The detail is the ending. Then 0, scope, time in ms, the scope's parent. */
  End: 1,
  /** The detail is 1 for the first chunk of a tape. Then length; its units follow in later slots. */
  Tape: 2,
  /** The tape sent just before is a `Message` in JSON. */
  Message: 3,
} as const;

/** Indices of 32-bit cells. `Head` and `Tail` lie in different cache lines. */
export const Control = {
  Head: 0,
  Tail: 16,
  /** How many slots may be in use: fewer while the writer is slow, so that none waits long. */
  Capacity: 17,
  State: 32,
  /** Raised to wake the writer. */
  Doorbell: 33,
  /** Raised by the writer at each turn of its loop, to wake the traced thread. */
  Pulse: 34,
  /** The serial number of the last `flush` that is on disk. */
  Flushed: 35,
  Wanted: 36,
  /** Set when a `Wanted.WarmUp` has got past the part that the traced thread must wait for. */
  IsLoaded: 37,
} as const;
export const CONTROL_BYTES = 4 * 48;

/** What is asked of the writer. It makes no file until there is something to record. */
export const Wanted = { Nothing: 0, WarmUp: 1, Recording: 2 } as const;

/** `Capped` still takes the ends of open scopes; `Gone` takes nothing. */
export const State = { Starting: 0, Writing: 1, Capped: 2, Gone: 3 } as const;

export type Message =
  | { type: 'file'; path: string; sourceBase64: string; firstSite: number; sites: SiteRecord[] }
  | { type: 'flush'; serial: number; run: Partial<RunRecord>; last: boolean };

export interface WriterData {
  ring: SharedArrayBuffer;
  control: SharedArrayBuffer;
  /** For the path of the trace, in UTF-8 and ended by a zero. */
  path: SharedArrayBuffer;
  plan: RunPlan;
  timeOriginMs: number;
  thread: number;
  /** Those that Node was started with. */
  flags: string;
}

/** Everything older than this is on disk, with room for a slow commit. */
export const DURABLE_AFTER_MS = 250;
