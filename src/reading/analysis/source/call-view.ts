// Gathers what one call recorded, so that the editor can show it beside the function's source.
//
// A loop's body has different values in each iteration, so the view is made of layers. The first is
// the whole call. If the selected entry is in an iteration, that iteration is a later layer, and
// its values take the place of those that the first layer has for the same lines.
import type { Address } from '../../../common/model/address';
import { idOfScope, type Entry } from '../../../common/model/entry';
import type { ScopeId } from '../../../common/model/ids';
import {
  comparePoints,
  containsPoint,
  pointsAtSource,
  startOf,
  type Location,
  type Point,
} from '../../../common/model/location';
import type { Trace } from '../../../common/model/trace';
import { entryOfScope } from '../child-ref';
import { isFunctionCall, pathFromCall, scopeAt } from '../enclosing-call';
import { oneLine, valueLine } from '../one-line';

const MAX_ENTRIES_PER_LAYER = 3000;
const MAX_RESULTS = 4;
const MAX_VALUE_LENGTH = 60;

export interface InlineValue {
  location: Location;
  name: string;
  /** As it is shown: `n = 4`, `=> 2` or `threw RangeError`. */
  text: string;
  isReturned: boolean;
}

/** What was recorded under one scope. The contents of the calls that it made are left out. */
export interface CallLayer {
  location: Location;
  /** The branches, loops and bindings that ran. It is missing if some entries were not read. */
  reached: Location[] | undefined;
  values: InlineValue[];
  /** `from` is the location of the scope that made the call. */
  calls: { scope: ScopeId; from: Location }[];
}

export interface CallView {
  /** The call's own entry. */
  entry: Entry;
  /** The call, followed by the loops, iterations and branches that the selected entry is in. */
  layers: CallLayer[];
}

/** The view of the call that the entry at `selected` is a part of. */
export function callViewOf(trace: Trace, selected: Address): CallView | undefined {
  const path = pathFromCall(trace, scopeAt(trace, selected));
  const [call] = path;
  const entry = call === undefined ? undefined : entryOfScope(trace, call);
  const layers = path.flatMap((scope) => layerOf(trace, scope) ?? []);
  return entry && layers.length > 0 ? { entry, layers } : undefined;
}

function layerOf(trace: Trace, top: ScopeId): CallLayer | undefined {
  const location = trace.scopeInfo(top)?.label.location;
  if (!pointsAtSource(location)) return undefined;
  const layer: CallLayer = { location, reached: [], values: [], calls: [] };
  const isTopACall = isFunctionCall(trace, top);
  let entriesLeft = MAX_ENTRIES_PER_LAYER;

  /** Of a scope that is too long, only the first children and the results are read. */
  function readChildren(scope: ScopeId): Entry[] {
    const count = trace.childCount(scope);
    const first = trace.children(scope, 0, Math.max(0, Math.min(count, entriesLeft)));
    entriesLeft -= first.length;
    if (first.length >= count) return first;
    layer.reached = undefined;
    const laterResults = trace
      .results(scope, MAX_RESULTS)
      .filter(({ position }) => position >= first.length);
    return [...first, ...laterResults.map(({ entry }) => entry)];
  }

  function addValue(entry: Entry, entryLocation: Location, holder: ScopeId): void {
    // An entry with no id is a placeholder for entries that were not kept, or cannot be read.
    if (entry.id === undefined) layer.reached = undefined;
    // ppx_minidebug's logs have neither a name nor a location, so they belong to no line.
    if (!entry.name && !entry.location) return;
    // The result of a binding is shown under the binding's name, and that of a call as `=> 2`.
    const isUnnamed = entry.name === '' || entry.name === '=>';
    const isReturned = entry.role === 'result' && (isUnnamed || (holder === top && isTopACall));
    const text = isReturned ? `=> ${valueLine(entry, MAX_VALUE_LENGTH)}` : inlineText(entry);
    layer.values.push({ location: entryLocation, name: entry.name, text, isReturned });
  }

  function visit(scope: ScopeId, scopeLocation: Location): void {
    for (const entry of readChildren(scope)) {
      const entryLocation = pointsAtSource(entry.location) ? entry.location : scopeLocation;
      if (entry.role !== 'scope') {
        addValue(entry, entryLocation, scope);
      } else if (isFunctionCall(trace, idOfScope(entry))) {
        layer.calls.push({ scope: idOfScope(entry), from: scopeLocation });
      } else {
        layer.reached?.push(entryLocation);
        visit(idOfScope(entry), entryLocation);
      }
    }
  }

  visit(top, location);
  return layer;
}

function inlineText(entry: Entry): string {
  const value = valueLine(entry, MAX_VALUE_LENGTH);
  if (entry.role === 'exception') return `threw ${value}`;
  return entry.name ? `${oneLine(entry.name, MAX_VALUE_LENGTH)} = ${value}` : value;
}

/**
 * For each name, its last value, or else its value in the iteration that the selected entry is in.
 */
export function inlineValuesOf({ layers }: CallView): InlineValue[] {
  const call = layers[0]!.location;
  // The values that are located at the function's start, such as its result, belong to every layer.
  const isAtCallStart = (point: Point): boolean => comparePoints(point, startOf(call)) === 0;
  let values: InlineValue[] = [];
  for (const layer of layers) {
    const outsideLayer = values.filter(({ location }) => {
      const start = startOf(location);
      return !containsPoint(layer.location, start) || isAtCallStart(start);
    });
    values = [...outsideLayer, ...layer.values];
  }

  const lastValues = new Map<string, InlineValue>();
  for (const value of values) {
    const { startLine, startColumn } = value.location;
    lastValues.set(`${startLine} ${startColumn} ${value.name}`, value);
  }
  return [...lastValues.values()].filter(({ location }) => location.path === call.path);
}
