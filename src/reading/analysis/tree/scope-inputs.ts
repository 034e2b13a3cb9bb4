// What tells a folded scope from its siblings: `add({ sku: "s0", … })`, or `iteration i = 3`.
import { LRUCache } from 'lru-cache';
import type { Entry } from '../../../common/model/entry';
import type { ListId, ScopeId } from '../../../common/model/ids';
import { formatLocation, pointsAtSource, type Location } from '../../../common/model/location';
import type { ScopeInputs } from '../../../common/model/protocol';
import { LINE_END } from '../../../common/model/text';
import type { Trace } from '../../../common/model/trace';
import { tensorType } from '../../../common/model/value';
import { childAt } from '../child-ref';
import { oneLine, valueLine } from '../one-line';
import { parameterPlace, type ParameterPlace } from './parameter-place';
import { shortenValue } from '../../../common/model/shorten-value';

const MAX_INPUTS = 6;
/** The inputs share this many characters, but none gets less than `MIN_VALUE_LENGTH`. */
const TOTAL_LENGTH = 44;
const MIN_VALUE_LENGTH = 20;

/** How ppx_minidebug names an anonymous function, and an iteration of a `for` loop. */
const OCAML_FUNCTION = /^fun:/;
const OCAML_ITERATION = /^<for (.+)>$/;

interface Input {
  entry: Entry;
  needsName: boolean;
}

/** Reads only a scope's first few children, and a source only once for each parameter in it. */
export class ScopeInputsReader {
  private readonly placesByTrace = new WeakMap<Trace, LRUCache<string, ParameterPlace>>();
  /** The rows in view mostly come from one file. */
  private lastSource: { trace: Trace; path: string; lines: string[] } | undefined;

  /** `list` is the scope's id in `trace`. Returns nothing if no input was recorded. */
  read(trace: Trace, list: ListId, scope: Entry): ScopeInputs | undefined {
    const { kind, name } = scope;
    const label = kind && kind !== 'function' ? undefined : trace.scopeInfo(list as ScopeId)?.label;
    const ocamlVariable = kind ? undefined : OCAML_ITERATION.exec(name)?.[1];
    const isOcamlFunction =
      label?.isCall &&
      pointsAtSource(label.location) &&
      (label.declaration !== undefined || OCAML_FUNCTION.test(name));

    let inputs: Input[] = [];
    if (kind === 'function') inputs = this.argumentsOf(trace, list, scope);
    else if (kind === 'iteration') inputs = leadingValues(trace, list, isParameter);
    else if (ocamlVariable) inputs = leadingValues(trace, list, (v) => v.name === ocamlVariable);
    // ppx_minidebug does not say which parameters it left out, so each one keeps its name.
    else if (isOcamlFunction) inputs = leadingValues(trace, list, (value) => value.name !== '');
    if (inputs.length === 0) return undefined;

    return {
      of: kind === 'iteration' || ocamlVariable ? 'iteration' : 'call',
      nameLength: oneLine(label?.declaration?.qualifiedName ?? name).length,
      values: valuesOf(trace, inputs),
    };
  }

  /**
   * A loop's variable and a caught error are stored like arguments, and a parameter without an
   * annotation is not stored at all. Only the source can tell these cases apart.
   */
  private argumentsOf(trace: Trace, list: ListId, call: Entry): Input[] {
    const values = leadingValues(trace, list, (v) => isParameter(v) || v.kind === 'receiver');
    const inputs: Input[] = [];
    for (const { entry } of values.filter((value) => isParameter(value.entry))) {
      const place = this.placeOf(trace, call.location, entry.location);
      if (place === 'body') break;
      const needsName = place !== inputs.length || (inputs.at(-1)?.needsName ?? false);
      inputs.push({ entry, needsName });
    }
    return inputs;
  }

  private placeOf(trace: Trace, call?: Location, variable?: Location): ParameterPlace {
    if (!call || !variable) return 'unknown';
    const places = this.placesByTrace.get(trace) ?? new LRUCache({ max: 20_000 });
    this.placesByTrace.set(trace, places);
    const key = formatLocation(variable);
    const place = places.get(key) ?? parameterPlace(this.linesOf(trace, call.path), call, variable);
    places.set(key, place);
    return place;
  }

  private linesOf(trace: Trace, path: string): string[] {
    if (this.lastSource?.trace !== trace || this.lastSource.path !== path) {
      const text = trace.source(path)?.text.replace(/^\uFEFF/, '');
      this.lastSource = { trace, path, lines: text?.split(LINE_END) ?? [] };
    }
    return this.lastSource.lines;
  }
}

function isParameter({ kind }: Entry): boolean {
  return kind === 'parameter';
}

/** It reads two more than are shown: `this`, and one that tells that there are more. */
function leadingValues(trace: Trace, list: ListId, test: (value: Entry) => boolean): Input[] {
  const inputs: Input[] = [];
  while (inputs.length < MAX_INPUTS + 2) {
    const entry = childAt(trace, list, inputs.length);
    if (entry?.role !== 'value' || !test(entry)) break;
    inputs.push({ entry, needsName: true });
  }
  return inputs;
}

function valuesOf(trace: Trace, inputs: Input[]): ScopeInputs['values'] {
  const maxLength = Math.max(MIN_VALUE_LENGTH, Math.floor(TOTAL_LENGTH / inputs.length));
  const values = inputs.slice(0, MAX_INPUTS).map(({ entry, needsName }) => ({
    name: needsName ? oneLine(entry.name) : undefined,
    text: shortTextOf(trace, entry, maxLength),
  }));
  return inputs.length > MAX_INPUTS ? [...values, { text: '…' }] : values;
}

function shortTextOf(trace: Trace, entry: Entry, maxLength: number): string {
  if (entry.children === undefined) return shortenValue(valueLine(entry), maxLength);
  // A large value of ppx_minidebug's has only its head, and reading the rest is slow.
  if (entry.preview === undefined) return `${oneLine(entry.text, maxLength)} …`.trimStart();
  const tensor = trace.value(entry.children)?.tensor;
  return tensor ? oneLine(tensorType(tensor)) : shortenValue(valueLine(entry), maxLength);
}
