import type { Label } from '../../../common/model/entry';
import type { EntryBatch } from '../../../common/model/entry-batch';
import type { BatchCursor } from '../../../common/model/ids';
import type { Trace } from '../../../common/model/trace';
import { FIRST_CURSOR } from '../entries';
import type { Collector } from '../jobs/scan';
import type { ViewedTrace } from '../viewed-trace';
import { CallTree } from './call-tree';
import { profileNameOf } from './function-table';
import { Timeline } from './timeline';
import type { LabelIndex } from './totals';

/** Everything that one pass over a trace learns about time. The flame graph is drawn from this. */
export class Profile implements Collector {
  readonly callTree: CallTree;
  readonly timeline: Timeline;
  /** The time that the trace covers. */
  readonly fromNs: number;
  toNs: number;

  constructor(private readonly trace: ViewedTrace) {
    const firstBatch = trace.scan(FIRST_CURSOR);
    this.fromNs = firstBatch?.count ? firstBatch.startNs(0) : 0;
    // The graph needs a width, even if the trace takes no time.
    this.toNs = latestTimeInLastBatch(trace, this.fromNs + 1);
    this.callTree = new CallTree(trace, this.toNs);
    const cursorsPerBatch = firstBatch?.next ?? 1;
    const expectedBatches = 1 + Math.max(0, trace.lastCursor()) / cursorsPerBatch;
    this.timeline = new Timeline(trace, this.callTree, expectedBatches);
  }

  collect(batch: EntryBatch, cursor: BatchCursor): void {
    this.callTree.collect(batch);
    this.timeline.collect(batch, cursor);
    this.toNs = latestTimeIn(batch, this.toNs);
  }

  finish(): void {
    this.timeline.finishChunk();
  }

  labelAt(labelIndex: LabelIndex): Label {
    return this.callTree.labels.totals[labelIndex]!.label;
  }

  nameAt(labelIndex: LabelIndex): string {
    return profileNameOf(this.trace, this.labelAt(labelIndex));
  }
}

/**
 * The latest time in a batch, or `atLeastNs` if that is later. An unfinished scope has only a
 * start.
 */
export function latestTimeIn(batch: EntryBatch | undefined, atLeastNs: number): number {
  if (!batch) return atLeastNs;
  let latestNs = atLeastNs;
  for (let i = 0; i < batch.count; i++) {
    const endNs = batch.endNs(i);
    latestNs = Math.max(latestNs, endNs === Infinity ? batch.startNs(i) : endNs);
  }
  return latestNs;
}

/**
 * Estimates when the trace ends without reading all of it. A scope that began earlier may end
 * later.
 */
export function latestTimeInLastBatch(trace: Trace, atLeastNs: number): number {
  return latestTimeIn(trace.scan(trace.lastCursor()), atLeastNs);
}
