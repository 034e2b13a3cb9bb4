// Gathers what one call recorded, so that the editor can show it beside the function's source.
//
// A loop's body has different values in each iteration, so the view is made of layers. The first is
// the whole call. If the selected entry is in an iteration, that iteration is a later layer, and
// its values take the place of those that the first layer has for the same lines.
//
// A file's top-level code is viewed like a call whose function is the whole file.
import type { Address } from '../../../common/model/address';
import { idOfScope, type Entry } from '../../../common/model/entry';
import { ROOTS, type ScopeId } from '../../../common/model/ids';
import { pointsAtSource, type Location } from '../../../common/model/location';
import type { Trace } from '../../../common/model/trace';
import { childAt, entryOfScope } from '../child-ref';
import { callLabelOf, isFunctionCall, pathFromCall, scopeAt } from '../enclosing-call';

const MAX_ENTRIES_PER_LAYER = 3000;
const MAX_RESULTS = 4;

export interface LayerValue {
  entry: Entry;
  /** The entry's own location, or else that of the scope that holds it. */
  location: Location;
  /** It is the result of the call, and not of a binding. */
  isReturned: boolean;
}

/** What was recorded under one scope. The contents of the calls that it made are left out. */
export interface CallLayer {
  scope: ScopeId;
  location: Location;
  /** The branches, loops and bindings that ran. It is missing if some entries were not read. */
  reached: Location[] | undefined;
  values: LayerValue[];
  /** `from` is the location of the scope that made the call. */
  calls: { scope: ScopeId; from: Location }[];
}

export interface CallView {
  /** That of the function, or of the top-level entry that the selected one is in. */
  location: Location;
  mode: string | undefined;
  /** The call, followed by the loops, iterations and branches that the selected entry is in. */
  layers: CallLayer[];
  /** For top-level code, the layer of the whole file. It comes before all the others. */
  fileLayer?: CallLayer;
  /** If a write or an output is selected, its line shows that one, and not the last. */
  selectedEvent?: LayerValue;
}

/** The view of the call that the entry at `selected` is a part of. */
export function callViewOf(trace: Trace, selected: Address): CallView | undefined {
  const location = viewLocationOf(trace, selected);
  if (!location) return undefined;
  const path = pathFromCall(trace, scopeAt(trace, selected));
  const [call] = path;
  const mode = call === undefined ? undefined : entryOfScope(trace, call)?.tag;
  const layers = path.flatMap((scope) => {
    const scopeLocation = trace.scopeInfo(scope)?.label.location;
    return pointsAtSource(scopeLocation) ? layerOf(trace, scope, scopeLocation) : [];
  });
  const view = { location, mode, layers, selectedEvent: eventAt(trace, selected) };
  const isInFunction = call !== undefined && isFunctionCall(trace, call);
  if (isInFunction || trace.run.format !== 'typetrace') return view;
  const file = { ...location, startLine: 0, startColumn: 0, endLine: Infinity };
  return { ...view, fileLayer: layerOf(trace, ROOTS, file) };
}

export function viewLocationOf(trace: Trace, selected: Address): Location | undefined {
  const scope = scopeAt(trace, selected);
  const owner =
    scope === ROOTS ? childAt(trace, ROOTS, selected.positions[0] ?? 0) : callLabelOf(trace, scope);
  return pointsAtSource(owner?.location) ? owner.location : undefined;
}

function eventAt(trace: Trace, { scope, positions: [position] }: Address): LayerValue | undefined {
  const entry = position === undefined ? undefined : childAt(trace, scope, position);
  if (!entry?.location || (entry.role !== 'write' && entry.role !== 'output')) return undefined;
  return { entry, location: entry.location, isReturned: false };
}

function layerOf(trace: Trace, top: ScopeId, location: Location): CallLayer {
  const layer: CallLayer = { scope: top, location, reached: [], values: [], calls: [] };
  const isTopACall = isFunctionCall(trace, top);
  let entriesLeft = MAX_ENTRIES_PER_LAYER;

  /** Of a scope that is too long, only the first children and the results are read. */
  function readChildren(scope: ScopeId): Entry[] {
    const count = trace.childCount(scope);
    const first = trace.children(scope, 0, Math.max(0, Math.min(count, entriesLeft)));
    entriesLeft -= first.length;
    if (first.length >= count) return first;
    layer.reached = undefined;
    // The top level has no results, and may be too long to look through.
    const laterResults = (scope === ROOTS ? [] : trace.results(scope, MAX_RESULTS)).filter(
      ({ position }) => position >= first.length,
    );
    return [...first, ...laterResults.map(({ entry }) => entry)];
  }

  function addValue(entry: Entry, entryLocation: Location, holder: ScopeId): void {
    // An entry with no id is a placeholder for entries that were not kept, or cannot be read.
    if (entry.id === undefined) layer.reached = undefined;
    // ppx_minidebug's logs, and what untraced code prints, belong to no line.
    if (!entry.location && (!entry.name || entry.role === 'output')) return;
    // The result of a binding is shown under the binding's name, and that of a call as `=> 2`.
    const isUnnamed = entry.name === '' || entry.name === '=>';
    const isReturned = entry.role === 'result' && (isUnnamed || (holder === top && isTopACall));
    layer.values.push({ entry, location: entryLocation, isReturned });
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
