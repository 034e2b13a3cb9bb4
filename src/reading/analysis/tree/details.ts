// What the details pane shows for an entry.
import { elapsedNs, formatDuration, formatTimestamp } from '../../../common/model/duration';
import type { Entry } from '../../../common/model/entry';
import { NOT_A_SCOPE, type ListId } from '../../../common/model/ids';
import { formatLocation, pointsAtSource } from '../../../common/model/location';
import type { HeatMap } from '../../../common/model/numbers';
import type { Details, DetailsPart } from '../../../common/model/protocol';
import { abbreviate, plural, showControls } from '../../../common/model/text';
import type { Trace } from '../../../common/model/trace';
import { keyOfEntry } from '../child-ref';
import { heatMapsOf } from '../numbers/heat-maps';
import { oneLine } from '../one-line';
import { valuesOfScope, type ScopeValues } from './scope-values';
import { shownEntryOf } from './shown-entry';

const PARTS_PER_PAGE = 100;
const MAX_SELECTED_TEXT_LENGTH = 100_000;
/** For each of a scope's values, and each of a value's parts. */
const MAX_LISTED_TEXT_LENGTH = 10_000;

export function detailsOf(trace: Trace, entry: Entry, { withHeatMaps = false } = {}): Details {
  const isScope = entry.role === 'scope';
  const { values, unreadCount }: ScopeValues = isScope
    ? valuesOfScope(trace, entry.children!)
    : { values: [{ entry }], unreadCount: 0 };
  const maxLength = isScope ? MAX_LISTED_TEXT_LENGTH : MAX_SELECTED_TEXT_LENGTH;
  const entries = values.map((value) => value.entry);
  const parts = values.map((value) => ({
    ...detailsPartOf(value.entry, maxLength),
    remark: value.remark,
  }));
  const unread = plural(unreadCount, 'entry', 'entries');
  return {
    title: oneLine(entry.name) || entry.role,
    facts: factsOf(entry).map((fact) => oneLine(fact)),
    parts,
    note: unreadCount > 0 ? `This leaves out ${unread} in the middle of the scope.` : undefined,
    objects: [],
    grid: entry.isTable ? trace.grid(entry.children!) : undefined,
    heatMaps: withHeatMaps ? heatMapsIn(trace, entries) : [],
  };
}

export function partsOf(
  trace: Trace,
  list: ListId,
  offset: number,
): { parts: DetailsPart[]; total: number } {
  const entries = trace.children(list, offset, PARTS_PER_PAGE);
  const parts = entries.map((entry) => detailsPartOf(entry, MAX_LISTED_TEXT_LENGTH));
  return { parts, total: trace.childCount(list) };
}

function factsOf(entry: Entry): string[] {
  const { role, change, location, startNs, outcome } = entry;
  const { scope } = keyOfEntry(entry);
  const tookNs = role === 'scope' ? elapsedNs(entry) : undefined;
  const facts: string[] = [];
  if (scope !== NOT_A_SCOPE) facts.push(`#${scope}`);
  if (change?.kind === 'deleted') facts.push('only in the old run');
  if (change?.kind === 'inserted') facts.push('only in this run');
  if (pointsAtSource(location)) facts.push(formatLocation(location));
  if (startNs !== undefined) facts.push(`at ${formatTimestamp(startNs)}`);
  if (tookNs !== undefined) facts.push(`took ${formatDuration(tookNs)}`);
  if (outcome && outcome !== 'returned') facts.push(outcome);
  return facts;
}

function detailsPartOf(entry: Entry, maxLength: number): DetailsPart {
  const fit = (text: string): string => showControls(abbreviate(text, maxLength)).toWellFormed();
  const shown = shownEntryOf(entry, fit);
  return {
    ...shown,
    name: entry.role === 'result' ? '(result)' : shown.name,
    list: entry.children,
    change: entry.change,
    stack: entry.stack?.map((frame) => ({ ...frame, name: oneLine(frame.name) })),
  };
}

function heatMapsIn(trace: Trace, entries: Entry[]): HeatMap[] {
  // Only our own format has tensors.
  if (trace.run.format !== 'typetrace') return [];
  const values = entries.flatMap(({ name, children, id }) => {
    // A tensor unfolds, and is found by its list of parts, unless it is inside a short value.
    const valueId = children ?? id;
    const value = valueId ? trace.value(valueId) : undefined;
    return value ? [{ name, value }] : [];
  });
  return heatMapsOf(values);
}
