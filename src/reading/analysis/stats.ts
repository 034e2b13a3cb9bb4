// The counts and times that the command `stats` prints.
import { ROOTS } from '../../common/model/ids';
import type { FunctionTimes } from '../../common/model/protocol';
import { batchesOf, isScopeAt, ReachabilityFilter, type OnProgress } from './entries';
import { CallTree } from './profile/call-tree';
import { functionTable } from './profile/function-table';
import { latestTimeIn, latestTimeInLastBatch } from './profile/profile';
import type { ViewedTrace } from './viewed-trace';

export interface Stats {
  /** The sum of scopes, values, results and exceptions. The parts of values do not count. */
  entries: number;
  roots: number;
  scopes: number;
  values: number;
  results: number;
  exceptions: number;
  /** The number of scopes that never finished. */
  unfinished: number;
  /** From the first entry to the last. It is missing if the trace has no times. */
  elapsedNs?: number;
  /** Sorted by self time or, if the trace has no times, by the number of calls. */
  functions: FunctionTimes[];
}

export function statsOf(trace: ViewedTrace, onProgress?: OnProgress): Stats {
  const counts = { scopes: 0, values: 0, results: 0, exceptions: 0, unfinished: 0 };
  let fromNs = Infinity;
  let toNs = latestTimeInLastBatch(trace, 0);
  const reachable = new ReachabilityFilter();
  const callTree = new CallTree(trace, toNs);
  for (const batch of batchesOf(trace, onProgress)) {
    callTree.collect(batch);
    toNs = latestTimeIn(batch, toNs);
    if (batch.count > 0) fromNs = Math.min(fromNs, batch.startNs(0));
    for (let i = 0; i < batch.count; i++) {
      if (!reachable.accepts(batch, i)) continue;
      if (isScopeAt(batch, i)) {
        counts.scopes++;
        if (batch.endNs(i) === Infinity) counts.unfinished++;
      } else if (batch.threw(i)) counts.exceptions++;
      else if (batch.isResult(i)) counts.results++;
      else counts.values++;
    }
  }

  const hasTimes = trace.run.logTimes !== 'none';
  const sortBy = hasTimes ? 'selfNs' : 'calls';
  return {
    entries: counts.scopes + counts.values + counts.results + counts.exceptions,
    roots: trace.childCount(ROOTS),
    ...counts,
    elapsedNs: hasTimes ? Math.max(0, toNs - fromNs) : undefined,
    functions: functionTable(trace, callTree, { sortBy, isDescending: true }),
  };
}
