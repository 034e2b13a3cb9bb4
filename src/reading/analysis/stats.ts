// The counts and times that the command `stats` prints.
import { ROOTS } from '../../common/model/ids';
import type { FunctionTimes } from '../../common/model/protocol';
import { batchesOf, isScopeAt, ReachabilityFilter, type OnProgress } from './entries';
import { CallTree } from './profile/call-tree';
import { functionTable } from './profile/function-table';
import { latestTimeIn, latestTimeInLastBatch } from './profile/profile';
import type { ViewedTrace } from './viewed-trace';

export interface Stats {
  /** The entries of all roles. The parts of values do not count. */
  entries: number;
  roots: number;
  scopes: number;
  values: number;
  results: number;
  exceptions: number;
  writes: number;
  /** Writes that the program made, but that are not among the entries. */
  skippedWrites: number;
  mutations: number;
  outputs: number;
  /** The number of scopes that never finished. */
  unfinished: number;
  /** From the first entry to the last. It is missing if the trace has no times. */
  elapsedNs?: number;
  /** Sorted by self time or, if the trace has no times, by the number of calls. */
  functions: FunctionTimes[];
}

export function statsOf(trace: ViewedTrace, onProgress?: OnProgress): Stats {
  const counts = {
    scopes: 0,
    values: 0,
    results: 0,
    exceptions: 0,
    writes: 0,
    mutations: 0,
    outputs: 0,
  };
  let unfinished = 0;
  let skippedWrites = 0;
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
        if (batch.endNs(i) === Infinity) unfinished++;
        continue;
      }
      const role = batch.role(i);
      if (role === 'value') counts.values++;
      else if (role === 'result') counts.results++;
      else if (role === 'exception') counts.exceptions++;
      else if (role === 'mutation') counts.mutations++;
      else if (role === 'output') counts.outputs++;
      else {
        counts.writes++;
        skippedWrites += batch.write(i)!.skipped;
      }
    }
  }

  const hasTimes = trace.run.logTimes !== 'none';
  const sortBy = hasTimes ? 'selfNs' : 'calls';
  return {
    entries: Object.values(counts).reduce((sum, count) => sum + count),
    roots: trace.childCount(ROOTS),
    ...counts,
    skippedWrites,
    unfinished,
    elapsedNs: hasTimes ? Math.max(0, toNs - fromNs) : undefined,
    functions: functionTable(trace, callTree, { sortBy, isDescending: true }),
  };
}
