import { dirname } from 'node:path';
import bytes from 'bytes';
import { Tag, type Ending, type StoredRole } from '../../common/format/codes';
import { numberTag } from '../../common/format/values';
import { noteInJournal } from '../../common/runs/journal';
import type { RunPlan } from '../../common/runs/run-plan';
import {
  ControlCell,
  KIND_BITS,
  MIN_CAPACITY_SLOTS,
  RecordKind,
  RING_SLOTS,
  ROLE_BITS,
  SLOT_DOUBLES,
  SLOT_UNITS,
  SLOT_WORDS,
  SlotField,
  WriterState,
  type WriterData,
  type WriterMessage,
} from '../platforms/node/ring-layout';
import { warn } from '../platforms/node/warn';
import { DiskGuard } from './disk-guard';
import { TapeReader } from './tape-reader';
import { TraceBuilder } from './trace-builder';
import type { TraceTables } from './trace-tables';

const COMMIT_INTERVAL_MS = 50;
const IDLE_WAIT_MS = 20;
/** How many slots are read between two looks at the clock. */
const BATCH_SLOTS = 512;
/**
 * The ring may hold only what this thread can read in this time, which limits what a kill loses.
 */
const MAX_BACKLOG_MS = 40;
/** The ring's capacity shrinks at once after a slow batch, but grows by at most this factor. */
const CAPACITY_GROWTH = 1.25;
const KIND_MASK = (1 << KIND_BITS) - 1;
const ROLE_MASK = (1 << ROLE_BITS) - 1;
const NS_PER_MS = 1e6;

/** The writer thread's end of the ring. It hands each record to a `TraceBuilder`. */
export class RingReader {
  private readonly control: Int32Array;
  /** `words` and `doubles` are two views of the ring. */
  private readonly words: Int32Array;
  private readonly doubles: Float64Array;
  private readonly builder: TraceBuilder;
  private readonly plan: RunPlan;
  /** A size cap replaces the guard, so that a user can decide to use the last of the disk. */
  private readonly diskGuard: DiskGuard | undefined;
  private tail = 0;
  private readonly tape = new TapeReader();
  private isCapped = false;
  private isClosed = false;

  constructor(
    data: WriterData,
    private readonly tables: TraceTables,
  ) {
    this.control = new Int32Array(data.control);
    this.words = new Int32Array(data.ring);
    this.doubles = new Float64Array(data.ring);
    this.builder = new TraceBuilder(tables, data.plan.settings.maxFileSize);
    this.plan = data.plan;
    if (!data.plan.settings.console) tables.setRun({ no_console: 1 });
    if (!data.plan.settings.maxFileSize) this.diskGuard = new DiskGuard(dirname(tables.path));
  }

  /**
   * Returns when the trace is closed. Usually the traced thread ends first, which ends this one.
   */
  run(): void {
    const { control } = this;
    let committedAtMs = 0;
    while (!this.isClosed) {
      const doorbell = Atomics.load(control, ControlCell.Doorbell);
      const isRingEmpty = this.readBatch();
      Atomics.store(control, ControlCell.Tail, this.tail);
      sendHeartbeat(control);
      if (performance.now() - committedAtMs >= COMMIT_INTERVAL_MS) {
        committedAtMs = performance.now();
        this.builder.commit();
      }
      this.checkDisk();
      if (isRingEmpty && !this.isClosed) {
        Atomics.wait(control, ControlCell.Doorbell, doorbell, IDLE_WAIT_MS);
      }
    }
  }

  /** Returns whether it has read all that was in the ring. */
  private readBatch(): boolean {
    const head = Atomics.load(this.control, ControlCell.Head);
    const startedAtMs = performance.now();
    let slotsRead = 0;
    while (this.tail !== head && slotsRead < BATCH_SLOTS && !this.isClosed) {
      const slotCount = this.readRecord(this.tail & (RING_SLOTS - 1));
      this.tail = (this.tail + slotCount) | 0;
      slotsRead += slotCount;
    }
    // A small batch says too little about this thread's pace.
    if (slotsRead >= BATCH_SLOTS / 2) {
      this.adjustCapacity(slotsRead / (performance.now() - startedAtMs));
    }
    return this.tail === head;
  }

  private adjustCapacity(slotsPerMs: number): void {
    const grown = CAPACITY_GROWTH * Atomics.load(this.control, ControlCell.Capacity);
    const capacity = Math.min(RING_SLOTS, grown, slotsPerMs * MAX_BACKLOG_MS);
    Atomics.store(this.control, ControlCell.Capacity, Math.max(MIN_CAPACITY_SLOTS, capacity));
  }

  /** Returns the number of slots that the record takes. */
  private readRecord(slot: number): number {
    const kindAndDetail = this.words[slot * SLOT_WORDS]!;
    const kind: RecordKind = kindAndDetail & KIND_MASK;
    const detail = kindAndDetail >> KIND_BITS;
    switch (kind) {
      case RecordKind.Entry:
        this.readEntry(slot, detail);
        return 1;
      case RecordKind.ScopeEnd:
        this.readScopeEnd(slot, detail);
        return 1;
      case RecordKind.TapeChunk:
        return this.readTapeChunk(slot, detail);
      case RecordKind.Message:
        this.handleMessage(JSON.parse(this.tape.text(this.tape.length)) as WriterMessage);
        return 1;
    }
  }

  private readEntry(slot: number, detail: number): void {
    if (this.isCapped) return;
    const { builder } = this;
    const role: StoredRole = detail & ROLE_MASK;
    let tag: Tag = detail >> ROLE_BITS;
    let payload = this.field(slot, SlotField.Payload);
    if (tag === Tag.Double) {
      // The traced thread sends every number as a double, and leaves it to us to find the integers.
      tag = numberTag(payload);
    } else if (tag === Tag.Node) {
      const value = builder.addValue(this.tape);
      if (!value) return this.stopAtSizeCap();
      tag = value.tag;
      payload = value.payload;
    }
    const site = this.words[slot * SLOT_WORDS + 1]!;
    const parent = this.field(slot, SlotField.Scope);
    const fits = builder.addEntry(role, site, parent, this.timeNs(slot), tag, payload);
    if (!fits) this.stopAtSizeCap();
  }

  private readScopeEnd(slot: number, ending: Ending): void {
    const scope = this.field(slot, SlotField.Scope);
    const parent = this.field(slot, SlotField.Payload);
    this.builder.endScope(scope, parent, ending, this.timeNs(slot));
  }

  /** Returns the number of slots that the chunk and its head take. */
  private readTapeChunk(slot: number, detail: number): number {
    const chunkUnits = this.words[slot * SLOT_WORDS + 1]!;
    const startsTape = detail === 1;
    if (startsTape) this.tape.clear();
    this.tape.append(this.words, (slot + 1) * SLOT_WORDS, chunkUnits);
    return 1 + Math.ceil(chunkUnits / SLOT_UNITS);
  }

  private field(slot: number, field: SlotField): number {
    return this.doubles[slot * SLOT_DOUBLES + field]!;
  }

  private timeNs(slot: number): number {
    return Math.floor(this.field(slot, SlotField.TimeMs) * NS_PER_MS + 0.5);
  }

  private handleMessage(message: WriterMessage): void {
    if (message.type === 'file') {
      if (this.isCapped) return;
      const source = Buffer.from(message.sourceBase64, 'base64').toString();
      const fits = this.builder.addFile(message.path, source, message.firstSiteId, message.sites);
      if (!fits) this.stopAtSizeCap();
    } else if (message.type === 'over-budget') {
      const site = !this.isCapped && this.tables.putOverBudget(message.site, message.fullValues);
      if (site) noteInJournal(this.plan, { is: 'over-budget', site });
    } else {
      this.tables.setRun(message.run);
      this.builder.commit();
      this.isClosed = message.type === 'close';
      Atomics.store(this.control, ControlCell.LastFlush, message.serial);
    }
  }

  private checkDisk(): void {
    const { diskGuard, tables } = this;
    if (this.isCapped || !diskGuard?.isDue(tables.writtenBytes)) return;
    this.builder.commit();
    if (diskGuard.hasRoom(tables.writtenBytes)) return;
    this.stop(`only ${bytes.format(diskGuard.freeBytes)} of the disk was left`);
  }

  private stopAtSizeCap(): void {
    this.stop(`the trace reached its size cap of ${bytes.format(this.plan.settings.maxFileSize!)}`);
  }

  private stop(cause: string): void {
    this.isCapped = true;
    this.tables.setRun({ stopped: `Recording stopped when ${cause}. The program went on.` });
    Atomics.store(this.control, ControlCell.State, WriterState.Capped);
    warn(`recording has stopped: ${cause}. The program goes on.`);
  }
}

/** Wakes the traced thread, and shows it that the writer is alive. */
export function sendHeartbeat(control: Int32Array): void {
  Atomics.add(control, ControlCell.Heartbeat, 1);
  Atomics.notify(control, ControlCell.Heartbeat);
}
