import { elapsedNs, formatDuration, formatTimestamp } from '../../../common/model/duration';
import { idOfScope, type Entry } from '../../../common/model/entry';
import type { ListId, ScopeId } from '../../../common/model/ids';
import { formatLocation, pointsAtSource } from '../../../common/model/location';
import type { Details, DetailsPart } from '../../../common/model/protocol';
import { abbreviate, showControls } from '../../../common/model/text';
import type { Trace } from '../../../common/model/trace';
import type { Value } from '../../../common/model/value';
import { heatMapsOf } from '../numbers/heat-maps';
import { oneLine } from '../one-line';

const PAGE = 100;
/** For the entry that is selected, and for each of the others that are listed with it. */
const MAX_LENGTH = { own: 100_000, other: 10_000 };

export function detailsOf(trace: Trace, entry: Entry, withHeatMaps = false): Details {
  const { role, location, startNs, children } = entry;
  const ns = role === 'scope' ? elapsedNs(entry) : undefined;
  const facts = [
    role === 'scope' && children! > 0 && `#${children}`,
    entry.change?.kind === 'deleted' && 'only in the old run',
    entry.change?.kind === 'inserted' && 'only in this run',
    pointsAtSource(location) && formatLocation(location),
    startNs !== undefined && `at ${formatTimestamp(startNs)}`,
    ns !== undefined && `took ${formatDuration(ns)}`,
    entry.outcome !== 'returned' && entry.outcome,
  ];
  const values = role === 'scope' ? valuesOf(trace, idOfScope(entry)) : [entry];
  return {
    title: oneLine(entry.name) || role,
    facts: facts.flatMap((fact) => (fact ? [oneLine(fact)] : [])),
    parts: values.map((one) => partOf(one, one === entry ? MAX_LENGTH.own : MAX_LENGTH.other)),
    grid: entry.isTable ? trace.grid(children!) : undefined,
    heatMaps: heatMapsOf(withHeatMaps ? values.flatMap((one) => namedValue(trace, one)) : []),
  };
}

function namedValue(trace: Trace, entry: Entry): [string, Value][] {
  // Only a native trace has tensors, and those unfold unless they are part of a short value.
  const id = entry.children ?? entry.id;
  const value = id && trace.run.format === 'typetrace' ? trace.value(id) : undefined;
  return value ? [[entry.name, value]] : [];
}

export function partsOf(
  trace: Trace,
  list: ListId,
  offset: number,
): { parts: DetailsPart[]; total: number } {
  const parts = trace.children(list, offset, PAGE).map((one) => partOf(one, MAX_LENGTH.other));
  return { parts, total: trace.childCount(list) };
}

/** Those among its first children, which is where arguments are, and its results. */
function valuesOf(trace: Trace, scope: ScopeId): Entry[] {
  const first = trace.children(scope, 0, PAGE).filter(({ role }) => role !== 'scope');
  const results = trace.results(scope, 10).filter(({ position }) => position >= PAGE);
  return [...first, ...results.map(({ entry }) => entry)];
}

function partOf(
  { role, name, text, preview, children, change }: Entry,
  length: number,
): DetailsPart {
  return {
    name: role === 'result' ? '(result)' : oneLine(name),
    text: showControls(abbreviate(preview ?? text, length)).toWellFormed(),
    list: children,
    change,
  };
}
