// Chooses the values of a call that the editor shows at the ends of lines:
//
//   function total(items: number[]): number {      items = [2, 40] => 42
//     let sum: number = 0;                         sum = 0 → 42
//     while (items.length) sum += items.pop();     sum = 42
//     return sum;
//   }                                              items changed: [0] removed 2, [1] removed 40
import type { EntryId } from '../../../common/model/ids';
import {
  comparePoints,
  containsPoint,
  pointsAtSource,
  startOf,
  type Location,
} from '../../../common/model/location';
import type { SiteRecord } from '../../../common/model/site';
import type { Trace } from '../../../common/model/trace';
import { variableKey } from '../variables';
import type { CallLayer, CallView, LayerValue } from './call-view';
import { LastValues } from './last-values';
import { inlineText, inlineValueText } from './value-wording';

export interface InlineValue {
  id: EntryId | undefined;
  location: Location;
  /** As it is shown: `n = 4`, `=> 2` or `threw RangeError`. */
  text: string;
  isReturned: boolean;
  /** It is shown on the last line of its location, and not on the first. */
  isAtEnd: boolean;
  /** A method's `this` is often long, so it is shown after the arguments and the result. */
  isReceiver: boolean;
}

/** A later value replaces an earlier one with the same key. */
type ValuesByKey = Map<string, InlineValue>;

/**
 * For each name, its last value, or else its value in the iteration that the selected entry is in.
 */
export function inlineValuesOf(trace: Trace, view: CallView): InlineValue[] {
  const { fileLayer, layers, selectedEvent } = view;
  const call = fileLayer?.location ?? view.location;
  const sites = trace.source(call.path)?.sites;
  const shown: ValuesByKey = new Map();
  for (const layer of fileLayer ? [fileLayer, ...layers] : layers) {
    // A binding says no more of its variable than the layer around it, and lacks the later writes.
    const isBinding = trace.scopeInfo(layer.scope)?.label.kind === 'binding';
    for (const [key, { location }] of isBinding ? [] : shown) {
      // The values that are located at the function's start, such as its result, are in every layer.
      const isAtCallStart = comparePoints(startOf(location), startOf(call)) === 0;
      if (containsPoint(layer.location, startOf(location)) && !isAtCallStart) shown.delete(key);
    }
    for (const [key, value] of valuesOfLayer(trace, layer, call, sites)) {
      if (!isBinding || shown.get(key)?.id !== value.id) shown.set(key, value);
    }
  }
  if (selectedEvent) shown.set(keyOf(selectedEvent), shownAs(selectedEvent, call));
  return [...shown.values()]
    .filter(({ location }) => location.path === call.path && pointsAtSource(location))
    .sort(
      (a, b) =>
        Number(a.isAtEnd) - Number(b.isAtEnd) || Number(a.isReceiver) - Number(b.isReceiver),
    );
}

/** `sites` is missing for a format that stores no source. Such a format has no writes either. */
function valuesOfLayer(
  trace: Trace,
  layer: CallLayer,
  call: Location,
  sites?: SiteRecord[],
): ValuesByKey {
  const last = sites && new LastValues(trace, layer, call, sites);
  const lastByKey = new Map<string, LayerValue>();
  const lastWriteByVariable = new Map<string, LayerValue>();
  for (const value of last?.values ?? layer.values) {
    lastByKey.set(keyOf(value), value);
    const { variable, write } = value.entry;
    if (variable && write?.path.length === 0) {
      lastWriteByVariable.set(variableKey(value.location.path, variable), value);
    }
  }

  function remarkOn(value: LayerValue): string {
    const { role, variable } = value.entry;
    if (role === 'write') return last?.mayRepeatAfter(value) ? ' (perhaps not the last)' : '';
    if (!last || !variable || role === 'mutation') return '';
    const write = lastWriteByVariable.get(variableKey(value.location.path, variable));
    const latest = write && write.entry.id! > value.entry.id! ? write : value;
    if (last.mayWriteAfter(latest, variable.name)) return ' → …';
    // A write on the line of the declaration is shown there anyway.
    const isOnSameLine = latest.location.startLine === value.location.startLine;
    return isOnSameLine ? '' : ` → ${inlineValueText(latest.entry)}`;
  }

  return new Map(
    [...lastByKey].map(([key, value]) => [key, shownAs(value, call, remarkOn(value))]),
  );
}

/** A write's name may differ from one time to the next, as that of `xs[i] = 0` does. */
function keyOf({ entry, location }: LayerValue): string {
  const name = entry.role === 'write' ? '' : entry.name;
  return `${location.startLine} ${location.startColumn} ${location.path} ${entry.role} ${name}`;
}

function shownAs(
  { entry, location, isReturned }: LayerValue,
  call: Location,
  remark = '',
): InlineValue {
  const { id } = entry;
  const text = isReturned ? `=> ${inlineValueText(entry)}` : inlineText(entry) + remark;
  const isAtEnd = entry.role === 'mutation';
  const isReceiver = entry.kind === 'receiver' && entry.role === 'value';
  return { id, location: isAtEnd ? call : location, text, isReturned, isAtEnd, isReceiver };
}
