import bytes from 'bytes';
import { numberTag, Tag } from '../../common/format/values';
import * as layout from '../platforms/node/ring-layout';
import {
  Control,
  Op,
  OP_SCALE,
  RING_SLOTS,
  SLOT_BYTES,
  SLOT_DOUBLES,
  State,
} from '../platforms/node/ring-layout';
import { warn } from '../platforms/node/warn';
import { TapeReader } from './tape-reader';
import { TraceBuilder } from './trace-builder';
import type { TraceTables } from './trace-tables';

const COMMIT_INTERVAL_MS = 50;
const IDLE_WAIT_MS = 20;
/** Slots read between two looks at the clock. */
const BATCH_SLOTS = 512;
/** The ring holds what this thread can read in so long, at its recent worst pace. */
const MAX_BACKLOG_MS = 40;
const CAPACITY_GROWTH = 1.25;

/** The writer thread's end of the ring. */
export class RingReader {
  private readonly control: Int32Array;
  private readonly words: Int32Array;
  private readonly slots: Float64Array;
  private readonly builder: TraceBuilder;
  private readonly maxFileSize: number;
  private tail = 0;
  private readonly tape = new TapeReader();
  private isCapped = false;
  private isDone = false;

  constructor(
    data: layout.WriterData,
    private readonly tables: TraceTables,
  ) {
    this.control = new Int32Array(data.control);
    this.words = new Int32Array(data.ring);
    this.slots = new Float64Array(data.ring);
    this.builder = new TraceBuilder(tables, data.plan.settings.maxFileSize);
    this.maxFileSize = data.plan.settings.maxFileSize ?? Infinity;
  }

  /** Returns after the last flush. Usually the end of the traced thread ends this one first. */
  run(): void {
    const { control } = this;
    for (let committedAt = 0; !this.isDone;) {
      const doorbell = Atomics.load(control, Control.Doorbell);
      const isDrained = this.readBatch();
      Atomics.store(control, Control.Tail, this.tail);
      pulse(control);
      if (performance.now() - committedAt >= COMMIT_INTERVAL_MS) {
        committedAt = performance.now();
        this.builder.commit();
      }
      if (isDrained && !this.isDone)
        Atomics.wait(control, Control.Doorbell, doorbell, IDLE_WAIT_MS);
    }
  }

  private readBatch(): boolean {
    const head = Atomics.load(this.control, Control.Head);
    const startedAt = performance.now();
    let read = 0;
    while (this.tail !== head && read < BATCH_SLOTS && !this.isDone) {
      const size = this.readRecord(this.tail & (RING_SLOTS - 1));
      this.tail = (this.tail + size) | 0;
      read += size;
    }
    if (read >= BATCH_SLOTS / 2) this.setCapacity(read / (performance.now() - startedAt));
    return this.tail === head;
  }

  private setCapacity(slotsPerMs: number): void {
    const grown = CAPACITY_GROWTH * Atomics.load(this.control, Control.Capacity);
    const capacity = Math.min(RING_SLOTS, grown, slotsPerMs * MAX_BACKLOG_MS);
    Atomics.store(this.control, Control.Capacity, Math.max(layout.MIN_CAPACITY, capacity));
  }

  /** Returns the number of slots that the record takes. */
  private readRecord(slot: number): number {
    const { slots, words } = this;
    const at = slot * SLOT_DOUBLES;
    const op = words[2 * at]! % OP_SCALE;
    const detail = (words[2 * at]! / OP_SCALE) | 0;
    if (op === Op.Entry) this.entry(detail, at);
    else if (op === Op.End) this.builder.end(slots[at + 1]!, slots[at + 3]!, detail, this.nsAt(at));
    else if (op === Op.Message)
      this.message(JSON.parse(this.tape.text(this.tape.length)) as layout.Message);
    else {
      const length = words[2 * at + 1]!;
      if (detail) this.tape.clear();
      this.tape.append(words, (slot + 1) * layout.SLOT_WORDS, length);
      return 1 + Math.ceil((2 * length) / SLOT_BYTES);
    }
    return 1;
  }

  private nsAt(at: number): number {
    return Math.floor(this.slots[at + 2]! * 1e6 + 0.5);
  }

  private entry(detail: number, at: number): void {
    const { builder, slots } = this;
    if (this.isCapped) return;
    let tag = (detail / layout.ROLE_SCALE) | 0;
    let payload = slots[at + 3]!;
    if (tag === Tag.Double) tag = numberTag(payload);
    else if (tag === Tag.Node) {
      const value = builder.encode(this.tape);
      if (!value) return this.cap();
      ({ tag, payload } = value);
    }
    const role = detail % layout.ROLE_SCALE;
    const site = this.words[2 * at + 1]!;
    if (!builder.add(role, site, slots[at + 1]!, this.nsAt(at), tag, payload)) this.cap();
  }

  private message(message: layout.Message): void {
    if (message.type === 'flush') {
      this.tables.setRun(message.run);
      this.builder.commit();
      this.isDone = message.last;
      Atomics.store(this.control, Control.Flushed, message.serial);
    } else if (!this.isCapped) {
      const source = Buffer.from(message.sourceBase64, 'base64').toString();
      if (!this.builder.addFile(message.path, source, message.firstSite, message.sites)) this.cap();
    }
  }

  private cap(): void {
    const cause = `the trace reached its size cap of ${bytes.format(this.maxFileSize)}`;
    this.isCapped = true;
    this.tables.setRun({ stopped: `Recording stopped when ${cause}. The program went on.` });
    Atomics.store(this.control, Control.State, State.Capped);
    warn(`recording has stopped: ${cause}. The program goes on.`);
  }
}

/** Wakes the traced thread, and shows it that this one is alive. */
export function pulse(control: Int32Array): void {
  Atomics.add(control, Control.Pulse, 1);
  Atomics.notify(control, Control.Pulse);
}
