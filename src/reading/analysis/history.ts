// The values that one name took during a run, for the command `history`.
import type { Address } from '../../common/model/address';
import type { Label } from '../../common/model/entry';
import type { ScopeId } from '../../common/model/ids';
import type { Trace } from '../../common/model/trace';
import { partAt, readPaths } from '../../common/model/value';
import { callLabelOf } from './enclosing-call';
import {
  addressIn,
  batchesOf,
  isNamed,
  isScopeAt,
  ReachabilityFilter,
  type OnProgress,
} from './entries';
import type { ViewedTrace } from './viewed-trace';

/** A value that was recorded `count` times in a row. */
export interface HistoryItem {
  text: string;
  count: number;
  /** Where and when the value was first recorded. */
  first: Address;
  startNs: number;
}

export interface HistoryOptions {
  /** The name of a function. Only the values in its calls count. */
  within?: string;
  onProgress?: OnProgress;
}

/** `subject` is a name, which a path into its value may follow: `cart.items[0].price`. */
export function* historyOf(
  trace: ViewedTrace,
  subject: string,
  { within, onProgress }: HistoryOptions = {},
): Generator<HistoryItem> {
  const pathFor = pathFinder(subject);
  const reachable = new ReachabilityFilter();
  let item: HistoryItem | undefined;
  for (const batch of batchesOf(trace, onProgress)) {
    for (let i = 0; i < batch.count; i++) {
      if (!reachable.accepts(batch, i) || isScopeAt(batch, i)) continue;
      const path = pathFor(batch.label(i));
      if (!path) continue;
      if (within && !isInCallOf(trace, batch.parent(i), within)) continue;
      const value = partAt(batch.value(i), path);
      if (!value) continue;

      const text = trace.readable(value.text());
      if (item?.text === text) {
        item.count++;
        continue;
      }
      if (item) yield item;
      item = { text, count: 1, first: addressIn(batch, i), startNs: batch.startNs(i) };
    }
  }
  if (item) yield item;
}

/**
 * A name may have dots in it, so the label decides where the path begins. For the subject
 * `Cart.total.net`, the label `Cart.total` gives the path `['net']`, and `price` gives `null`.
 */
function pathFinder(subject: string): (label: Label) => string[] | null {
  const readings = readPaths(subject);
  const paths = new WeakMap<Label, string[] | null>();
  return (label) => {
    let path = paths.get(label);
    if (path === undefined) {
      path = readings.find(({ name }) => isNamed(label, name))?.path ?? null;
      paths.set(label, path);
    }
    return path;
  };
}

function isInCallOf(trace: Trace, scope: ScopeId, functionName: string): boolean {
  const label = callLabelOf(trace, scope);
  return label !== undefined && isNamed(label, functionName);
}
