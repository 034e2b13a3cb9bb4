// Scopes as spans of time, for the tools that draw those.
import { batchesOf, Reach, type OnProgress } from '../analysis/entries';
import { oneLine } from '../analysis/one-line';
import { latestIn } from '../analysis/profile/profile';
import { InputError } from '../../common/model/input-error';
import { NO_TIMES } from '../../common/model/run-notices';
import type { Entry, ListId, Trace } from '../../common/model/trace';

const MAX_VALUES = 20;
const MAX_VALUE_LENGTH = 1000;
/** Lanes that are looked at for a free one, from the first and again from a moving start. */
const PROBES = 32;

export interface Span {
  scope: ListId;
  parent: ListId;
  entry: Entry;
  fromNs: number;
  /** One that is unfinished lasts to the end of the trace. */
  toNs: number;
  /** The spans of a lane nest. One that overlaps a sibling, or outlasts its parent, starts another. */
  lane: number;
  depth: number;
}

export function requireTimes(trace: Trace): void {
  if (trace.run.logTimes === 'none') throw new InputError(`${NO_TIMES} This format needs them.`);
}

export function endOfTrace(trace: Trace): number {
  const lastRoot = trace.children(0, Math.max(0, trace.childCount(0) - 1), 1)[0];
  return latestIn(trace.scan(trace.lastCursor()), lastRoot?.endNs ?? 0);
}

/** Those of the scope `root` and all under it, in order of start. */
export function* spansOf(trace: Trace, root: ListId, onProgress?: OnProgress): Generator<Span> {
  const [reach, lanes, lastNs] = [new Reach(root), new Lanes(), endOfTrace(trace)];
  let fromNs = 0;
  for (const batch of batchesOf(trace, onProgress)) {
    for (let i = 0; i < batch.count; i++) {
      const scope = batch.scope(i);
      if (scope === 0 || !reach.takes(batch, i)) continue;
      fromNs = Math.max(fromNs, batch.startNs(i));
      const toNs = Math.max(fromNs, batch.endNs(i) === Infinity ? lastNs : batch.endNs(i));
      const span = { scope, parent: batch.parent(i), entry: batch.entry(i), fromNs, toNs };
      yield lanes.place({ ...span, lane: 0, depth: 0 });
    }
  }
}

class Lanes {
  private readonly stacks: Span[][] = [];
  private readonly laneOf = new Map<ListId, number>();
  private turn = 0;

  place(span: Span): Span {
    const own = this.laneOf.get(span.parent);
    const above = own === undefined ? undefined : this.topOf(own, span);
    const fits = above?.scope === span.parent && span.toNs <= above.toNs;
    span.lane = fits ? own! : this.freeLane(span);
    span.depth = (this.stacks[span.lane] ??= []).push(span) - 1;
    this.laneOf.set(span.scope, span.lane);
    return span;
  }

  private topOf(lane: number, span: Span): Span | undefined {
    const stack = this.stacks[lane]!;
    // A parent still holds a child that takes no time, and begins just as it ends.
    const hasEnded = ({ scope, toNs }: Span): boolean =>
      toNs < span.fromNs || (toNs === span.fromNs && (scope !== span.parent || toNs < span.toNs));
    while (stack.length > 0 && hasEnded(stack.at(-1)!)) this.laneOf.delete(stack.pop()!.scope);
    return stack.at(-1);
  }

  private freeLane(span: Span): number {
    const { length } = this.stacks;
    for (let i = 0; i < Math.min(length, 2 * PROBES); i++) {
      const lane = i < PROBES ? i : this.turn++ % length;
      if (!this.topOf(lane, span)) return lane;
    }
    return length;
  }
}

/** A scope's first values and how it ended, each under a name of its own. */
export function valuesOfSpan(trace: Trace, scope: ListId): Map<string, string> {
  const count = trace.childCount(scope);
  const entries = [
    ...trace.children(scope, 0, MAX_VALUES),
    ...(count > MAX_VALUES ? trace.children(scope, count - 1, 1) : []),
  ];
  const values = new Map<string, string>();
  for (const { role, name, text, preview } of entries) {
    if (role === 'scope') continue;
    const wanted = role === 'value' ? oneLine(name) || '(log)' : `(${role})`;
    const key = values.has(wanted) ? `${wanted} ${values.size}` : wanted;
    values.set(key, oneLine(preview ?? text, MAX_VALUE_LENGTH));
  }
  return values;
}
