// Scopes as spans on a time axis, for the flame graph of an HTML export and for other tools'
// formats.
import type { Entry, Role } from '../../common/model/entry';
import { mutationText } from '../../common/model/entry-text';
import { NOT_A_SCOPE, ROOTS, type ScopeId } from '../../common/model/ids';
import type { Trace } from '../../common/model/trace';
import { batchesOf, ReachabilityFilter, type OnProgress } from '../analysis/entries';
import { oneLine } from '../analysis/one-line';
import { LaneLayout, NO_LIMITS } from '../analysis/profile/lanes';
import { latestTimeIn } from '../analysis/profile/profile';
import { valueText } from './text-tree';

const MAX_VALUES = 20;
const MAX_VALUE_LENGTH = 1000;
/** A call also ends with the last of the writes that it did not all keep. */
const ENDING_ROLES: Role[] = ['result', 'exception', 'mutation', 'write'];

export interface ExportedSpan {
  scope: ScopeId;
  parent: ScopeId;
  entry: Entry;
  fromNs: number;
  /** An unfinished scope lasts to the end of the trace. */
  toNs: number;
  /**
   * The spans of one lane nest properly, as a thread's calls do. A scope that overlaps a sibling or
   * outlasts its parent goes into another lane.
   */
  lane: number;
  /** The depth within the lane. */
  depth: number;
}

export interface SpanValues {
  /** The values' texts, each under a different name. */
  textsByName: Map<string, string>;
  /** The text of the exception among them, if there is one. */
  exception?: string;
}

export function traceEndNs(trace: Trace): number {
  const lastPosition = Math.max(0, trace.childCount(ROOTS) - 1);
  const [lastRoot] = trace.children(ROOTS, lastPosition, 1);
  return latestTimeIn(trace.scan(trace.lastCursor()), lastRoot?.endNs ?? 0);
}

/** The spans of the scope `root` and of all scopes under it, in the order that they began. */
export function* spansOf(
  trace: Trace,
  root: ScopeId,
  onProgress?: OnProgress,
): Generator<ExportedSpan> {
  const subtree = new ReachabilityFilter(root);
  const lanes = new LaneLayout(NO_LIMITS);
  const endOfTraceNs = traceEndNs(trace);
  let fromNs = 0;
  for (const batch of batchesOf(trace, onProgress)) {
    for (let i = 0; i < batch.count; i++) {
      const scope = batch.scope(i);
      if (scope === NOT_A_SCOPE || !subtree.accepts(batch, i)) continue;
      // The layout needs times that never go backwards, whatever the file says.
      fromNs = Math.max(fromNs, batch.startNs(i));
      const endNs = batch.endNs(i);
      const toNs = Math.max(fromNs, endNs === Infinity ? endOfTraceNs : endNs);
      const parent = batch.parent(i);
      const { lane, depth } = lanes.place(scope, parent, fromNs, toNs)!;
      yield { scope, parent, entry: batch.entry(i), fromNs, toNs, lane, depth };
    }
  }
}

/** The values among a scope's first children, and how it ends: its result, and what it changed. */
export function valuesOfSpan(trace: Trace, scope: ScopeId): SpanValues {
  const textsByName = new Map<string, string>();
  let exception: string | undefined;
  for (const entry of [...trace.children(scope, 0, MAX_VALUES), ...endingOf(trace, scope)]) {
    if (entry.role === 'scope') continue;
    const plainName = spanNameOf(entry);
    const uniqueName = textsByName.has(plainName) ? `${plainName} ${textsByName.size}` : plainName;
    const text =
      entry.role === 'mutation'
        ? mutationText(entry)
        : valueText(entry, entry.preview ?? entry.text);
    const shownText = oneLine(text, MAX_VALUE_LENGTH);
    textsByName.set(uniqueName, shownText);
    if (entry.role === 'exception') exception ??= shownText;
  }
  return { textsByName, exception };
}

/** The last child, and the run of children before it that tell how the scope ended. */
function endingOf(trace: Trace, scope: ScopeId): Entry[] {
  const ending: Entry[] = [];
  const hasMutations = trace.run.format === 'typetrace';
  const count = trace.childCount(scope);
  const first = Math.max(MAX_VALUES, count - (hasMutations ? MAX_VALUES : 1));
  for (let position = count - 1; position >= first; position--) {
    const [entry] = trace.children(scope, position, 1);
    if (!entry) break;
    const belongs = ENDING_ROLES.includes(entry.role);
    if (belongs || ending.length === 0) ending.unshift(entry);
    if (!belongs) break;
  }
  return ending;
}

function spanNameOf({ role, kind, name }: Entry): string {
  if (role === 'write') return `${oneLine(name)} (written)`;
  if (role === 'mutation') return `${oneLine(name)} (changed)`;
  if (role === 'output' || kind === 'uncaught') return `(${oneLine(name)})`;
  return role === 'value' ? oneLine(name) || '(log)' : `(${role})`;
}
