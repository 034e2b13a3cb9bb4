import { ROOTS } from '../../common/model/ids';
import type { FunctionTimes } from '../../common/model/protocol';
import { batchesOf, Reach, type OnProgress } from './entries';
import { CallTree } from './profile/call-tree';
import { functionsOf, latestIn } from './profile/profile';
import type { ViewedTrace } from './viewed-trace';

export interface Stats {
  /** Scopes, values, results and exceptions, one each. The parts of values do not count. */
  entries: number;
  roots: number;
  scopes: number;
  values: number;
  results: number;
  exceptions: number;
  unfinished: number;
  /** From the first entry to the last. */
  elapsedNs?: number;
  /** By self time, or in a trace without times by calls. */
  functions: FunctionTimes[];
}

export function statsOf(trace: ViewedTrace, onProgress?: OnProgress): Stats {
  let [scopes, values, results, exceptions, unfinished] = [0, 0, 0, 0, 0];
  let [fromNs, toNs] = [Infinity, latestIn(trace.scan(trace.lastCursor()), 0)];
  const [reach, calls] = [new Reach(), new CallTree(trace, toNs)];
  for (const batch of batchesOf(trace, onProgress)) {
    calls.take(batch);
    toNs = latestIn(batch, toNs);
    if (batch.count > 0) fromNs = Math.min(fromNs, batch.startNs(0));
    for (let i = 0; i < batch.count; i++) {
      if (!reach.takes(batch, i)) continue;
      if (batch.scope(i) > 0) {
        scopes++;
        if (batch.endNs(i) === Infinity) unfinished++;
      } else if (batch.threw(i)) exceptions++;
      else if (batch.isResult(i)) results++;
      else values++;
    }
  }
  const hasTimes = trace.run.logTimes !== 'none';
  return {
    entries: scopes + values + results + exceptions,
    roots: trace.childCount(ROOTS),
    ...{ scopes, values, results, exceptions, unfinished },
    elapsedNs: hasTimes ? Math.max(0, toNs - fromNs) : undefined,
    functions: functionsOf(trace, calls, hasTimes ? 'selfNs' : 'calls', true),
  };
}
