import { Buffer } from 'node:buffer';
import { join } from 'node:path';
import { performance } from 'node:perf_hooks';
import { threadId, Worker } from 'node:worker_threads';
import type { RunRecord } from '../format/schema';
import { messageOf } from '../model/input-error';
import type { RunPlan } from '../runs/run-plan';
import { add, ceil, load, max, min, notify, nowMs, round, slice } from './builtins';
import { store, stringify, wait, writeText } from './builtins';
import * as layout from './ring-layout';
import { Control, Op, OP_SCALE, RING_SLOTS, SLOT_BYTES, SLOT_DOUBLES, State } from './ring-layout';
import { hideThread } from './thread-end';
import { warn } from './warn';

const WAIT_MS = 100;
/** Counted in waits, not by the clock, so that a suspended process does not give up on waking. */
const MAX_SILENT_WAITS = 300;
const MAX_PATH_BYTES = 1 << 15;
const TIME_ORIGIN_MS = performance.timeOrigin;

/**
 * The traced thread's end of the ring. Each record is published by one last store, so a stack
 * overflow in the middle of one leaves nothing half written.
 */
export class RingWriter {
  private readonly control = new Int32Array(new SharedArrayBuffer(layout.CONTROL_BYTES));
  private readonly bytes = Buffer.from(new SharedArrayBuffer(layout.RING_BYTES));
  private readonly slots = new Float64Array(this.bytes.buffer);
  private readonly pathBytes = Buffer.from(new SharedArrayBuffer(MAX_PATH_BYTES));
  private head = 0;
  /** Slots that can be filled without a look at the tail. */
  private room = 0;
  private flushes = 0;

  /** Returns when the file exists, so that a kill at any later moment leaves one that opens. */
  constructor(plan: RunPlan) {
    this.control[Control.Capacity] = layout.MIN_CAPACITY;
    const workerData: layout.WriterData = {
      ring: this.bytes.buffer,
      control: this.control.buffer,
      path: this.pathBytes.buffer,
      plan,
      timeOriginMs: TIME_ORIGIN_MS,
      thread: threadId,
    };
    // The program's flags and preloads are not for this thread, nor are its stdout and stderr.
    const options = { workerData, execArgv: [], env: {}, stdout: true, stderr: true };
    try {
      const worker = new Worker(join(__dirname, 'writer.js'), options);
      worker.on('error', (error) => this.giveUp(messageOf(error)));
      worker.unref();
      hideThread(worker);
    } catch (error) {
      this.giveUp(messageOf(error));
    }
    this.waitUntil(() => this.state !== State.Starting);
  }

  get state(): number {
    return this.control[Control.State]!;
  }

  get path(): string | undefined {
    return this.pathBytes.toString('utf8', 0, this.pathBytes.indexOf(0)) || undefined;
  }

  entry(role: number, tag: number, site: number, parent: number, payload: number): void {
    const detail = role + layout.ROLE_SCALE * (tag + layout.TAG_SCALE * site);
    this.record(Op.Entry + OP_SCALE * detail, parent, round(nowMs() * 1e6), payload);
  }

  end(ending: number, scope: number, parent: number): void {
    this.record(Op.End + OP_SCALE * ending, scope, round(nowMs() * 1e6), parent);
  }

  text(text: string): void {
    for (let from = 0; from < text.length; from += layout.CHUNK_LENGTH) {
      const length = min(text.length - from, layout.CHUNK_LENGTH);
      const size = 1 + ceil((2 * length) / SLOT_BYTES);
      if (this.room < size && !this.makeRoom(size)) return;
      const slot = this.head & (RING_SLOTS - 1);
      this.slots[slot * SLOT_DOUBLES] = Op.Text + (from === 0 ? OP_SCALE : 0);
      this.slots[slot * SLOT_DOUBLES + 1] = length;
      writeText(this.bytes, slice(text, from, from + length), (slot + 1) * SLOT_BYTES, 'utf16le');
      this.publish(size);
    }
  }

  /** `json` is a `Message`. */
  message(json: string): void {
    this.text(json);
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

  private record(first: number, second: number, third: number, fourth: number): void {
    if (this.room < 1 && !this.makeRoom(1)) return;
    const { slots } = this;
    const at = (this.head & (RING_SLOTS - 1)) * SLOT_DOUBLES;
    slots[at] = first;
    slots[at + 1] = second;
    slots[at + 2] = third;
    slots[at + 3] = fourth;
    this.publish(1);
  }

  private publish(size: number): void {
    this.head = store(this.control, Control.Head, (this.head + size) | 0);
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
