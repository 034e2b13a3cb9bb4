import { Buffer } from 'node:buffer';
import type { RunRecord } from '../../../common/format/schema';
import { messageOf } from '../../../common/model/input-error';
import type { RunPlan } from '../../../common/runs/run-plan';
import { add, ceil, load, max, min, notify, nowMs } from '../../runtime/builtins';
import { store, stringify, wait } from '../../runtime/builtins';
import { Tape } from '../../runtime/capture/tape';
import * as layout from './ring-layout';
import {
  Control,
  Op,
  OP_SCALE,
  RING_SLOTS,
  SLOT_BYTES,
  SLOT_DOUBLES,
  State,
} from './ring-layout';
import { hideThread } from './thread-end';
import { warn } from './warn';
import { earlyThread, WriterThread } from './writer-thread';
import { standsAlone } from '../../runtime/drop-object-prototype';

const WAIT_MS = 100;
/** Counted in waits, not by the clock, so that a suspended process does not give up on waking. */
const MAX_SILENT_WAITS = 300;
/** These processors keep stores in order, so the one that publishes a record need not be atomic. */
const KEEPS_ORDER = process.arch === 'x64' || process.arch === 'ia32';

/**
 * The traced thread's end of the ring. Each record is published by one last store, so a stack
 * overflow in the middle of one leaves nothing half written.
 */
export class RingWriter {
  static {
    standsAlone(this);
  }

  private readonly control: Int32Array;
  private readonly words: Int32Array;
  private readonly slots: Float64Array;
  private readonly pathBytes: Buffer;
  /** The time of the records that follow. */
  private ms = 0.5;
  private head = 0;
  /** Slots that can be filled without a look at the tail. */
  private room = 0;
  private flushes = 0;

  /** Returns when the file exists, so that a kill at any later moment leaves one that opens. */
  constructor(plan: RunPlan) {
    const early = earlyThread();
    const thread = early?.data.plan.id === plan.id ? early : new WriterThread(plan);
    const { control, ring, path } = thread.data;
    this.control = new Int32Array(control);
    this.words = new Int32Array(ring);
    this.slots = new Float64Array(ring);
    this.pathBytes = Buffer.from(path);
    this.control[Control.Capacity] = layout.MIN_CAPACITY;
    hideThread(thread.worker);
    thread.onError = () => this.giveUp(messageOf(thread.error));
    if (thread.error) thread.onError();
    store(this.control, Control.Wanted, layout.Wanted.Recording);
    notify(this.control, Control.Wanted);
    this.waitUntil(() => this.state !== State.Starting);
  }

  get state(): number {
    return this.control[Control.State]!;
  }

  get path(): string | undefined {
    return this.pathBytes.toString('utf8', 0, this.pathBytes.indexOf(0)) || undefined;
  }

  readClock(): void {
    this.ms = nowMs();
  }

  entry(role: number, tag: number, site: number, parent: number, payload: number): void {
    this.record(Op.Entry + OP_SCALE * (role + layout.ROLE_SCALE * tag), site, parent, payload);
  }

  end(ending: number, scope: number, parent: number): void {
    this.record(Op.End + OP_SCALE * ending, 0, scope, parent);
  }

  send({ words: source, length: total }: Tape): void {
    const { words } = this;
    for (let from = 0; from < total; from += layout.CHUNK_LENGTH) {
      const length = min(total - from, layout.CHUNK_LENGTH);
      const size = 1 + ceil((2 * length) / SLOT_BYTES);
      if (this.room < size && !this.makeRoom(size)) return;
      let at = (this.head & (RING_SLOTS - 1)) * layout.SLOT_WORDS;
      words[at] = Op.Tape + (from === 0 ? OP_SCALE : 0);
      words[at + 1] = length;
      at += layout.SLOT_WORDS;
      for (let i = from >> 1; 2 * i < from + length; i++) words[at++] = source[i]!;
      this.publish(size);
    }
  }

  /** `json` is a `Message`. */
  message(json: string): void {
    this.send(Tape.of(json));
    this.record(Op.Message, 0, 0, 0);
  }

  /** Returns when all that was written, and `run`, is on disk. `last` ends the writer. */
  flush(run: Partial<RunRecord>, last: boolean): void {
    const serial = ++this.flushes;
    // With no prototype, these cannot inherit a `toJSON` of the program's.
    const message = {
      __proto__: null,
      type: 'flush',
      serial,
      run: { __proto__: null, ...run },
      last,
    };
    this.message(stringify(message));
    this.waitUntil(() => load(this.control, Control.Flushed) === serial);
  }

  private record(head: number, site: number, first: number, last: number): void {
    if (this.room < 1 && !this.makeRoom(1)) return;
    const { slots, words } = this;
    const at = (this.head & (RING_SLOTS - 1)) * SLOT_DOUBLES;
    words[2 * at] = head;
    words[2 * at + 1] = site;
    slots[at + 1] = first;
    slots[at + 2] = this.ms;
    slots[at + 3] = last;
    this.publish(1);
  }

  private publish(size: number): void {
    const head = (this.head + size) | 0;
    if (KEEPS_ORDER) this.control[Control.Head] = head;
    else store(this.control, Control.Head, head);
    this.head = head;
    this.room -= size;
  }

  /** Takes a quarter of the ring at a time, so that the writer is woken long before it is full. */
  private makeRoom(size: number): boolean {
    const { control } = this;
    const free = (): number =>
      load(control, Control.Capacity) - ((this.head - load(control, Control.Tail)) | 0);
    if (!this.waitUntil(() => free() >= size)) return false;
    this.room = max(size, min(free(), load(control, Control.Capacity) >> 2));
    return true;
  }

  /** Wakes the writer and waits for it. False if it has gone. */
  private waitUntil(isDone: () => boolean): boolean {
    const { control } = this;
    add(control, Control.Doorbell, 1);
    notify(control, Control.Doorbell);
    for (let silentWaits = 0; ;) {
      const pulse = load(control, Control.Pulse);
      if (load(control, Control.State) === State.Gone) return false;
      if (isDone()) return true;
      const isSilent = wait(control, Control.Pulse, pulse, WAIT_MS) === 'timed-out';
      silentWaits = isSilent ? silentWaits + 1 : 0;
      if (silentWaits === MAX_SILENT_WAITS) this.giveUp('the writer thread does not answer');
    }
  }

  private giveUp(cause: string): void {
    if (this.state === State.Gone) return;
    store(this.control, Control.State, State.Gone);
    warn(`recording has stopped: ${cause}. The program goes on.`);
  }
}
