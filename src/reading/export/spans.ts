// Scopes as spans of time, for the tools that draw those.
import type { Entry } from '../../common/model/entry';
import type { ScopeId } from '../../common/model/ids';
import { InputError } from '../../common/model/input-error';
import { NO_TIMES } from '../../common/model/run-notices';
import type { Trace } from '../../common/model/trace';
import { batchesOf, Reach, type OnProgress } from '../analysis/entries';
import { oneLine } from '../analysis/one-line';
import { LaneLayout, NO_LIMITS } from '../analysis/profile/lanes';
import { latestIn } from '../analysis/profile/profile';

const MAX_VALUES = 20;
const MAX_VALUE_LENGTH = 1000;

export interface Span {
  scope: ScopeId;
  parent: ScopeId;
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
export function* spansOf(trace: Trace, root: ScopeId, onProgress?: OnProgress): Generator<Span> {
  const [reach, lanes, lastNs] = [new Reach(root), new LaneLayout(NO_LIMITS), endOfTrace(trace)];
  let fromNs = 0;
  for (const batch of batchesOf(trace, onProgress)) {
    for (let i = 0; i < batch.count; i++) {
      const scope = batch.scope(i);
      if (scope === 0 || !reach.takes(batch, i)) continue;
      fromNs = Math.max(fromNs, batch.startNs(i));
      const toNs = Math.max(fromNs, batch.endNs(i) === Infinity ? lastNs : batch.endNs(i));
      const parent = batch.parent(i);
      const { lane, depth } = lanes.place(scope, parent, fromNs, toNs)!;
      yield { scope, parent, entry: batch.entry(i), fromNs, toNs, lane, depth };
    }
  }
}

/** A scope's first values and how it ended, each under a name of its own. */
export function valuesOfSpan(trace: Trace, scope: ScopeId): Map<string, string> {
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
