// The table of functions beside the flame graph, and in the output of `stats`.
import type { Label } from '../../../common/model/entry';
import type { FunctionColumn, FunctionTimes } from '../../../common/model/protocol';
import { oneLine, fileAndLineOf } from '../one-line';
import type { ViewedTrace } from '../viewed-trace';
import type { CallTree } from './call-tree';

const MAX_FUNCTIONS = 500;
export const MAX_PROFILE_NAME_LENGTH = 100;

export function functionTable(
  trace: ViewedTrace,
  callTree: CallTree,
  { sortBy, isDescending }: { sortBy: FunctionColumn; isDescending: boolean },
): FunctionTimes[] {
  const functions = callTree.labels.totals.filter(
    ({ isFunction, calls }) => isFunction && calls > 0,
  );
  const rows = functions.map(({ label, calls, totalNs, selfNs, longestCall }) => ({
    name: profileNameOf(trace, label),
    place: fileAndLineOf(label.location) ?? '',
    calls,
    totalNs,
    selfNs: Math.max(0, selfNs),
    longestCall,
  }));
  rows.sort((a, b) => (sortBy === 'name' ? a.name.localeCompare(b.name) : a[sortBy] - b[sortBy]));
  if (isDescending) rows.reverse();
  return rows.slice(0, MAX_FUNCTIONS);
}

/** The label of a `log.entry` has no name, since each of its entries has a header of its own. */
export function profileNameOf(trace: ViewedTrace, { name }: Label): string {
  return oneLine(trace.readable(name), MAX_PROFILE_NAME_LENGTH) || 'log.entry';
}
