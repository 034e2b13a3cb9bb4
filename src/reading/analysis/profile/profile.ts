import type { Label } from '../../../common/model/entry';
import type { EntryBatch } from '../../../common/model/entry-batch';
import type { BatchCursor } from '../../../common/model/ids';
import type { FunctionColumn, FunctionTimes } from '../../../common/model/protocol';
import { oneLine, placeOf } from '../one-line';
import type { Collector } from '../jobs/scan';
import type { ViewedTrace } from '../viewed-trace';
import { CallTree } from './call-tree';
import { Timeline } from './timeline';

const MAX_FUNCTIONS = 500;

/** What one pass over a trace learns about time. */
export class Profile implements Collector {
  readonly calls: CallTree;
  readonly timeline: Timeline;
  readonly fromNs: number;
  toNs: number;

  constructor(private readonly trace: ViewedTrace) {
    const last = trace.lastCursor();
    const first = trace.scan(0);
    this.fromNs = first?.count ? first.startNs(0) : 0;
    this.toNs = latestIn(trace.scan(last), this.fromNs + 1);
    this.calls = new CallTree(trace, this.toNs);
    this.timeline = new Timeline(trace, this.calls, 1 + Math.max(0, last) / (first?.next ?? 1));
  }

  take(batch: EntryBatch, cursor: BatchCursor): void {
    this.calls.take(batch);
    this.timeline.take(batch, cursor);
    this.toNs = latestIn(batch, this.toNs);
  }

  finish(): void {
    this.timeline.finish();
  }

  nameOf(label: Label): string {
    return nameOf(this.trace, label);
  }
}

function nameOf(trace: ViewedTrace, { name }: Label): string {
  return oneLine(trace.readable(name), 100) || 'log.entry';
}

export function functionsOf(
  trace: ViewedTrace,
  { labels }: CallTree,
  sortBy: FunctionColumn,
  isDescending: boolean,
): FunctionTimes[] {
  const rows = labels.all
    .filter(({ isOwner, calls }) => isOwner && calls > 0)
    .map(({ label, calls, totalNs, selfNs, longestCall }) => ({
      name: nameOf(trace, label),
      place: placeOf(label.location) ?? '',
      calls,
      totalNs,
      selfNs: Math.max(0, selfNs),
      longestCall,
    }));
  rows.sort((a, b) => (sortBy === 'name' ? a.name.localeCompare(b.name) : a[sortBy] - b[sortBy]));
  return (isDescending ? rows.reverse() : rows).slice(0, MAX_FUNCTIONS);
}

export function latestIn(batch: EntryBatch | undefined, ns: number): number {
  let latest = ns;
  for (let i = 0; batch && i < batch.count; i++) {
    const endNs = batch.endNs(i);
    latest = Math.max(latest, endNs === Infinity ? batch.startNs(i) : endNs);
  }
  return latest;
}
