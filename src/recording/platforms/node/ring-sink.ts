import { Buffer } from 'node:buffer';
import type { Ending, StoredEntryId, SiteId, StoredRole, Tag } from '../../../common/format/codes';
import type { RunRecord } from '../../../common/format/schema';
import { messageOf } from '../../../common/model/input-error';
import type { RunPlan } from '../../../common/runs/run-plan';
import { ceil, max, min, stringify } from '../../runtime/builtins';
import { Tape } from '../../runtime/capture/tape';
import type { TapeContents } from '../../runtime/capture/tape-layout';
import { dropObjectPrototype } from '../../runtime/drop-object-prototype';
import type { FileRecord, Sink } from '../../runtime/seam/sink';
import { add, load, notify, nowMs, store, wait } from './builtins';
import {
  ControlCell,
  KIND_BITS,
  MAX_CHUNK_UNITS,
  MIN_CAPACITY_SLOTS,
  RecordKind,
  RING_SLOTS,
  ROLE_BITS,
  SLOT_DOUBLES,
  SLOT_UNITS,
  SLOT_WORDS,
  SlotField,
  WriterCommand,
  WriterState,
} from './ring-layout';
import { countOpenTrace, hideThread, uncountOpenTrace } from './thread-end';
import { warn } from './warn';
import { earlyThread, WriterThread } from './writer-thread';

const WAIT_MS = 100;
/**
 * The limit counts waits, not time, so that a process that was suspended does not give up on
 * waking.
 */
const MAX_SILENT_WAITS = 300;
/**
 * These processors keep stores in order, so the store that publishes a record need not be atomic.
 */
const KEEPS_STORES_IN_ORDER = process.arch === 'x64' || process.arch === 'ia32';

/**
 * Node's sink: the traced thread's end of the ring that ring-layout.ts describes. Each record is
 * published by one last store, so a stack overflow in the middle leaves nothing half written.
 */
export class RingSink implements Sink {
  static {
    dropObjectPrototype(this);
  }

  private readonly control: Int32Array;
  /** `words` and `doubles` are two views of the ring. */
  private readonly words: Int32Array;
  private readonly doubles: Float64Array;
  private readonly pathBytes: Buffer;
  /**
   * The time of the records that follow. It starts as a fraction so that V8 stores it as a double.
   */
  private timeMs = 0.5;
  private head = 0;
  /** How many slots can be filled before the writer's position must be read again. */
  private reservedSlots = 0;
  private lastFlush = 0;

  /** Returns when the file exists, so that a kill at any later moment leaves a trace that opens. */
  constructor(private readonly plan: RunPlan) {
    countOpenTrace(plan);
    const early = earlyThread();
    const thread = early?.data.plan.id === plan.id ? early : new WriterThread(plan);
    const { control, ring, path } = thread.data;
    this.control = new Int32Array(control);
    this.words = new Int32Array(ring);
    this.doubles = new Float64Array(ring);
    this.pathBytes = Buffer.from(path);
    this.control[ControlCell.Capacity] = MIN_CAPACITY_SLOTS;
    hideThread(thread.worker);
    thread.onError = () => this.giveUp(messageOf(thread.error));
    if (thread.error) thread.onError();
    store(this.control, ControlCell.Command, WriterCommand.Record);
    notify(this.control, ControlCell.Command);
    this.waitUntil(() => this.state !== WriterState.Starting);
  }

  get isAccepting(): boolean {
    // Each entry asks this, so it reads the cell itself and leaves V8 one getter less to inline.
    const state: WriterState = this.control[ControlCell.State]!;
    return state === WriterState.Writing;
  }

  get path(): string | undefined {
    return this.pathBytes.toString('utf8', 0, this.pathBytes.indexOf(0)) || undefined;
  }

  readClock(): void {
    this.timeMs = nowMs();
  }

  addFile({ path, firstSiteId, sitesJson, sourceBase64 }: FileRecord): void {
    // The sites are JSON already, and base64 needs no escapes.
    this.sendMessage(
      `{"type":"file","path":${stringify(path)},"firstSiteId":${firstSiteId},` +
        `"sites":${sitesJson},"sourceBase64":"${sourceBase64}"}`,
    );
  }

  addValue({ words: tapeWords, length: tapeUnits }: TapeContents): void {
    const { words } = this;
    for (let from = 0; from < tapeUnits; from += MAX_CHUNK_UNITS) {
      const chunkUnits = min(tapeUnits - from, MAX_CHUNK_UNITS);
      const slotCount = 1 + ceil(chunkUnits / SLOT_UNITS);
      if (this.reservedSlots < slotCount && !this.reserve(slotCount)) return;
      const detail = from === 0 ? 1 : 0;
      let at = (this.head & (RING_SLOTS - 1)) * SLOT_WORDS;
      words[at] = RecordKind.TapeChunk + (detail << KIND_BITS);
      words[at + 1] = chunkUnits;
      at += SLOT_WORDS;
      for (let i = from >> 1; 2 * i < from + chunkUnits; i++) words[at++] = tapeWords[i]!;
      this.publish(slotCount);
    }
  }

  addEntry(role: StoredRole, tag: Tag, site: SiteId, parent: StoredEntryId, payload: number): void {
    const detail = role + (tag << ROLE_BITS);
    this.sendRecord(RecordKind.Entry + (detail << KIND_BITS), site, parent, payload);
  }

  endScope(ending: Ending, scope: StoredEntryId, parent: StoredEntryId): void {
    this.sendRecord(RecordKind.ScopeEnd + (ending << KIND_BITS), 0, scope, parent);
  }

  noteOverBudget(site: SiteId, fullValues: number): void {
    this.sendMessage(`{"type":"over-budget","site":${site},"fullValues":${fullValues}}`);
  }

  flush(): void {
    this.commit('flush', {});
  }

  markComplete(): void {
    this.commit('flush', { closed: 1 });
  }

  recordExit(exitCode: number): void {
    this.commit('flush', { exit_code: exitCode });
  }

  close(): void {
    this.commit('close', { closed: 1 });
    uncountOpenTrace(this.plan);
  }

  private get state(): WriterState {
    return load(this.control, ControlCell.State);
  }

  /** Returns when all that was sent, and the rows of `run`, are on disk. */
  private commit(type: 'flush' | 'close', run: Partial<RunRecord>): void {
    const serial = ++this.lastFlush;
    // With no prototype, these objects cannot inherit a `toJSON` of the program's.
    const message = { __proto__: null, type, serial, run: { __proto__: null, ...run } };
    this.sendMessage(stringify(message));
    this.waitUntil(() => load(this.control, ControlCell.LastFlush) === serial);
  }

  /** `json` is a `WriterMessage`. */
  private sendMessage(json: string): void {
    this.addValue(Tape.ofRawText(json));
    this.sendRecord(RecordKind.Message, 0, 0, 0);
  }

  private sendRecord(
    kindAndDetail: number,
    site: SiteId,
    scope: StoredEntryId,
    payload: number,
  ): void {
    if (this.reservedSlots < 1 && !this.reserve(1)) return;
    const { doubles, words } = this;
    const at = (this.head & (RING_SLOTS - 1)) * SLOT_DOUBLES;
    words[2 * at] = kindAndDetail;
    words[2 * at + 1] = site;
    doubles[at + SlotField.Scope] = scope;
    doubles[at + SlotField.TimeMs] = this.timeMs;
    doubles[at + SlotField.Payload] = payload;
    this.publish(1);
  }

  private publish(slotCount: number): void {
    const head = (this.head + slotCount) | 0;
    if (KEEPS_STORES_IN_ORDER) this.control[ControlCell.Head] = head;
    else store(this.control, ControlCell.Head, head);
    this.head = head;
    this.reservedSlots -= slotCount;
  }

  /**
   * Waits until `slotCount` slots are free, and returns false if the writer has stopped. It
   * reserves at most a quarter of the ring, so that the writer is woken long before the ring is
   * full.
   */
  private reserve(slotCount: number): boolean {
    const { control } = this;
    const freeSlots = (): number => {
      const usedSlots = (this.head - load(control, ControlCell.Tail)) | 0;
      return load(control, ControlCell.Capacity) - usedSlots;
    };
    if (!this.waitUntil(() => freeSlots() >= slotCount)) return false;
    const quarter = load(control, ControlCell.Capacity) >> 2;
    this.reservedSlots = max(slotCount, min(freeSlots(), quarter));
    return true;
  }

  /** Wakes the writer and blocks until `isDone`. Returns false if the writer has stopped. */
  private waitUntil(isDone: () => boolean): boolean {
    const { control } = this;
    add(control, ControlCell.Doorbell, 1);
    notify(control, ControlCell.Doorbell);
    let silentWaits = 0;
    for (;;) {
      const heartbeat = load(control, ControlCell.Heartbeat);
      if (this.state === WriterState.Stopped) return false;
      if (isDone()) return true;
      const isSilent = wait(control, ControlCell.Heartbeat, heartbeat, WAIT_MS) === 'timed-out';
      silentWaits = isSilent ? silentWaits + 1 : 0;
      if (silentWaits === MAX_SILENT_WAITS) this.giveUp('the writer thread does not answer');
    }
  }

  private giveUp(cause: string): void {
    if (this.state === WriterState.Stopped) return;
    store(this.control, ControlCell.State, WriterState.Stopped);
    warn(`recording has stopped: ${cause}. The program goes on.`);
  }
}
