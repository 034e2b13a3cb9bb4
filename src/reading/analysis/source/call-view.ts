// One call, as it is shown in the source.
import type { Address } from '../../../common/model/address';
import { idOfScope, type Entry, type Label } from '../../../common/model/entry';
import { ROOTS, type ScopeId } from '../../../common/model/ids';
import {
  containsPoint,
  pointsAtSource,
  startOf,
  type Location,
} from '../../../common/model/location';
import type { Trace } from '../../../common/model/trace';
import { oneLine } from '../one-line';
import { scopeEntry } from '../search/next-match';

const MAX_ENTRIES = 3000;
const MAX_VALUE_LENGTH = 60;

/** What one scope on the way from the call to the selected entry holds, other calls apart. */
export interface Layer {
  location: Location;
  /** The scopes that ran in it. Missing if there is too much to tell. */
  reached: Location[] | undefined;
  values: { location: Location; name: string; text: string; isReturned: boolean }[];
  calls: { scope: ScopeId; from: Location }[];
}

export interface CallView {
  scope: ScopeId;
  entry: Entry;
  /** The call first, then the loops, iterations and branches that the selection is in. */
  layers: Layer[];
}

/** The scope that an address names, or else the one that holds it. */
export function scopeAt(trace: Trace, { scope, positions: [position] }: Address): ScopeId {
  return (position !== undefined && trace.childKeys(scope, position, 1)[0]?.scope) || scope;
}

/** The scopes from the nearest call at or above `scope`, or else the outermost scope, down to it. */
export function wayFromCall(trace: Trace, scope: ScopeId): ScopeId[] {
  const way: ScopeId[] = [];
  for (let at = scope, facts; at !== ROOTS && (facts = trace.scopeFacts(at)); at = facts.parent) {
    way.unshift(at);
    if (isFunctionCall(trace, at)) break;
  }
  return way;
}

/** A `log.entry` counts as a call elsewhere, but its code is part of the function that it is in. */
export function isFunctionCall(trace: Trace, scope: ScopeId): boolean {
  const label = trace.scopeFacts(scope)?.label;
  return !!label && label.isCall && label.name !== '' && pointsAtSource(label.location);
}

export function callViewOf(trace: Trace, address: Address): CallView | undefined {
  const way = wayFromCall(trace, scopeAt(trace, address));
  const entry = way[0] === undefined ? undefined : scopeEntry(trace, way[0]);
  const layers = way.flatMap((scope) => layerOf(trace, scope) ?? []);
  return entry && layers.length > 0 ? { scope: way[0]!, entry, layers } : undefined;
}

function layerOf(trace: Trace, top: ScopeId): Layer | undefined {
  const location = trace.scopeFacts(top)?.label.location;
  if (!pointsAtSource(location)) return undefined;
  const layer: Layer = { location, reached: [], values: [], calls: [] };
  let room = MAX_ENTRIES;
  const visit = (scope: ScopeId, around: Location): void => {
    const count = trace.childCount(scope);
    const entries = trace.children(scope, 0, Math.max(0, Math.min(count, room)));
    room -= entries.length;
    if (entries.length < count) {
      layer.reached = undefined;
      const results = trace.results(scope, 4).filter(({ position }) => position >= entries.length);
      entries.push(...results.map(({ entry }) => entry));
    }
    for (const entry of entries) {
      const at = pointsAtSource(entry.location) ? entry.location : around;
      if (entry.role !== 'scope') {
        // A remark stands for entries that were not kept. ppx_minidebug's logs have no place.
        if (entry.id === undefined) layer.reached = undefined;
        if (entry.name || entry.location)
          layer.values.push({
            location: at,
            name: entry.name,
            text: lineFor(entry, scope === top),
            isReturned: isReturned(entry, scope === top),
          });
      } else if (isFunctionCall(trace, idOfScope(entry))) {
        layer.calls.push({ scope: idOfScope(entry), from: around });
      } else {
        layer.reached?.push(at);
        visit(idOfScope(entry), at);
      }
    }
  };
  visit(top, location);
  return layer;

  function isReturned({ role, name }: Entry, isOwn: boolean): boolean {
    return role === 'result' && (!name || name === '=>' || (isOwn && isFunctionCall(trace, top)));
  }

  function lineFor(entry: Entry, isOwn: boolean): string {
    const { role, name, text, preview } = entry;
    const value = oneLine(preview ?? text, MAX_VALUE_LENGTH);
    if (role === 'exception') return `threw ${value}`;
    if (isReturned(entry, isOwn)) return `=> ${value}`;
    return name ? `${oneLine(name, MAX_VALUE_LENGTH)} = ${value}` : value;
  }
}

/** Each name's last value, or its value in the iteration that the selection is in. */
export function valuesOf({ layers }: CallView): Layer['values'] {
  let values: Layer['values'] = [];
  for (const layer of layers) {
    values = [
      ...values.filter(
        ({ location }) => !containsPoint(layer.location, startOf(location)) || isHeader(location),
      ),
      ...layer.values,
    ];
  }
  const keyOf = ({ location, name }: Layer['values'][number]): string =>
    `${location.startLine} ${location.startColumn} ${name}`;
  const path = layers[0]!.location.path;
  return [...new Map(values.map((value) => [keyOf(value), value])).values()].filter(
    ({ location }) => location.path === path,
  );

  function isHeader({ startLine, startColumn }: Location): boolean {
    return (
      startLine === layers[0]!.location.startLine && startColumn === layers[0]!.location.startColumn
    );
  }
}

/** Of the call that a scope is or lies in. */
export function callLabelOf(trace: Trace, scope: ScopeId): Label | undefined {
  return trace.scopeFacts(wayFromCall(trace, scope)[0] ?? ROOTS)?.label;
}

export function callNameOf(trace: Trace, scope: ScopeId): string {
  return callLabelOf(trace, scope)?.name ?? '';
}
