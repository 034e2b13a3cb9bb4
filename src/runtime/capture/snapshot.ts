// A value is sent to the writer as JSON. Numbers, booleans, null and whole strings stand for
// themselves; `[]` is undefined and `[0]` is NaN; all else is `[shape, label, omitted, ...parts]`,
// where the parts of an object, a map, an error and a tensor are keys and values in turn.
import { Shape } from '../../format/values';
import type { RecordingSettings } from '../../settings/settings';
import { codePointAt, getOwnPropertyDescriptor, getOwnPropertySymbols, getter } from '../builtins';
import { hasOwn, isArray, isFinite, keys, kinds, max, min, slice } from '../builtins';
import { stringify, toText, uncurry } from '../builtins';
import { atomText, classNameOf, errorText, functionText } from './describe';
import { formatterFor } from './formatters';
import { REDACTED, type Redaction } from './redaction';
import { cornerOf, numberJson, tensorJson } from './tensor-json';
import { asTensor, isTensorKey, typedLength, type TensorView } from './tensors';

/** Width and depth alone would allow 100^6 items. Past this many, nested objects are cut. */
const ITEMS_PER_WIDTH = 20;
const MIN_ITEMS = 2000;
/** Past this many characters in all, strings are cut short. */
const CHARACTERS_PER_STRING_LENGTH = 100;
const SHORT_STRING = 80;
/** The tensors of one value share room for a full matrix. Each gets at least so many elements. */
const MIN_ELEMENTS = 64;
const ITEMS_PER_TENSOR = 10;

type Step = (iterator: never) => IteratorResult<unknown, unknown>;

const mapSize = getter<number>(Map.prototype, 'size');
const setSize = getter<number>(Set.prototype, 'size');
const mapEntries = uncurry(Map.prototype.entries);
const setValues = uncurry(Set.prototype.values);
const nextOfMap: Step = uncurry(new Map().entries().next);
const nextOfSet: Step = uncurry(new Set().values().next);
const ERROR_PARTS = ['cause', 'errors', 'error', 'suppressed'];

/** Copies one value within the bounds, running none of the program's code but its printers. */
export class Snapshot {
  /** The first NaN or infinity that was met. */
  nonFinite: number | undefined = undefined;
  private readonly ancestors: object[] = [];
  private depth = 0;
  private itemsLeft: number;
  private charactersLeft: number;
  private elementsLeft: number;
  /** The rows of a table are no tensor. */
  private table: unknown = undefined;

  constructor(
    private readonly bounds: RecordingSettings,
    private readonly redaction: Redaction,
  ) {
    this.itemsLeft = max(MIN_ITEMS, ITEMS_PER_WIDTH * bounds.maxValueWidth);
    this.charactersLeft = CHARACTERS_PER_STRING_LENGTH * bounds.maxStringLength;
    this.elementsLeft = max(MIN_ITEMS, bounds.maxValueWidth ** 2);
  }

  of(value: unknown): string {
    this.itemsLeft--;
    switch (typeof value) {
      case 'number':
        if (!isFinite(value)) this.nonFinite ??= value;
        return numberJson(value);
      case 'string':
        return this.string(value);
      case 'boolean':
        return value ? 'true' : 'false';
      case 'undefined':
        return '[]';
      case 'bigint':
        return this.atom(`${value}n`);
      case 'symbol':
        return this.atom(toText(value));
      default:
        return value === null ? 'null' : this.guarded(value as object);
    }
  }

  /** Booleans and missing values give away no secret, and are what one wants to see. */
  ofNamed(value: unknown, name: unknown): string {
    const couldBeSecret = value !== undefined && value !== null && typeof value !== 'boolean';
    const isSecret = couldBeSecret && typeof name === 'string' && this.redaction.hides(name);
    return isSecret ? REDACTED : this.of(value);
  }

  ofLine(values: unknown[], names: string[] | undefined): string {
    const count = min(values.length, max(MIN_ITEMS, this.bounds.maxValueWidth));
    let json = `[${Shape.Line},"",${values.length - count}`;
    for (let i = 0; i < count; i++) json += `,${this.ofNamed(values[i], names?.[i])}`;
    return `${json}]`;
  }

  ofTable(rows: unknown): string {
    const json = this.of((this.table = rows));
    const asArray = `[${Shape.Array},`;
    const isList = slice(json, 0, asArray.length) === asArray;
    return isList ? `[${Shape.Table},${slice(json, asArray.length)}` : json;
  }

  private guarded(object: object): string {
    const { ancestors, depth } = this;
    for (let i = 0; i < depth; i++) if (ancestors[i] === object) return this.atom('<circular>');
    ancestors[this.depth++] = object;
    try {
      return this.object(object);
    } catch {
      // A full stack, a module whose exports are not yet set, or a printer that threw.
      return `[${Shape.Atom},"<unreadable>",0]`;
    } finally {
      this.depth = depth;
    }
  }

  private object(object: object): string {
    if (kinds.isProxy(object)) return this.atom('[Proxy]');
    if (typeof object === 'function') return this.atom(functionText(object));
    const format = this.depth <= this.bounds.maxValueDepth + 1 && formatterFor(object);
    const printed = format ? format(object) : object;
    if (typeof printed === 'string') return this.atom(printed);
    if (printed !== object) return this.of(printed);

    const mayBeTensor = this.depth <= this.bounds.maxValueDepth && object !== this.table;
    const view = mayBeTensor ? asTensor(object) : undefined;
    const isHidden = view && view.data !== object && this.redaction.hides('data');
    if (view && !isHidden) return this.tensor(object, view);
    const name = classNameOf(object);
    if (isArray(object)) return this.elements(object, object.length, name);
    if (kinds.isTypedArray(object)) return this.elements(object, typedLength(object), name);
    if (kinds.isMap(object)) return this.map(object, name);
    if (kinds.isSet(object)) return this.set(object, name);
    const text = atomText(object, name);
    return text === undefined ? this.properties(object, name) : this.atom(text);
  }

  private tensor(object: object, view: TensorView): string {
    const { nans, infinities, infinity } = view.summary;
    if (nans + infinities > 0) this.nonFinite ??= nans > 0 ? NaN : infinity;
    const width = this.allowance(Infinity);
    const { lengths, size } = cornerOf(view.shape, width, max(MIN_ELEMENTS, this.elementsLeft));
    this.elementsLeft -= size;
    this.itemsLeft -= ITEMS_PER_TENSOR;
    const all = view.data === object ? [] : listedKeys(object, false);
    const others: (string | symbol)[] = [];
    for (let i = 0; i < all.length; i++) if (!isTensorKey(all[i]!)) others[others.length] = all[i]!;
    const count = min(others.length, width);
    return `${tensorJson(view, lengths, others.length - count)}${this.keyed(object, others, count)}]`;
  }

  private elements(array: object, length: number, name: string): string {
    const count = this.allowance(length);
    let json = this.head(Shape.Array, name, length - count);
    for (let i = 0; i < count; i++) json += `,${this.property(array, i)}`;
    return `${json}]`;
  }

  private map(map: Map<unknown, unknown>, name: string): string {
    const count = this.allowance(mapSize(map));
    let json = this.head(Shape.Map, name, mapSize(map) - count);
    for (let i = 0, entries = mapEntries(map); i < count; i++) {
      const entry = nextOfMap(entries as never).value as unknown[];
      json += `,${this.of(entry[0])},${this.ofNamed(entry[1], entry[0])}`;
    }
    return `${json}]`;
  }

  private set(set: Set<unknown>, name: string): string {
    const count = this.allowance(setSize(set));
    let json = this.head(Shape.Set, name, setSize(set) - count);
    for (let i = 0, values = setValues(set); i < count; i++) {
      json += `,${this.of(nextOfSet(values as never).value)}`;
    }
    return `${json}]`;
  }

  private properties(object: object, name: string): string {
    const error = errorText(object, name);
    const all = listedKeys(object, error !== undefined);
    const count = this.allowance(all.length);
    const head = this.head(error ? Shape.Error : Shape.Object, error ?? name, all.length - count);
    return `${head}${this.keyed(object, all, count)}]`;
  }

  /** The first `count` of those properties. */
  private keyed(object: object, all: (string | symbol)[], count: number): string {
    let json = '';
    for (let i = 0; i < count; i++) {
      const key = all[i]!;
      const keyJson = typeof key === 'string' ? this.key(key) : this.atom(`[${toText(key)}]`);
      json += `,${keyJson},${this.property(object, key)}`;
    }
    return json;
  }

  private property(object: object, key: PropertyKey): string {
    const property = getOwnPropertyDescriptor(object, key);
    if (!property) return this.atom('<empty>');
    if (!hasOwn(property, 'value')) return this.atom(property.get ? '<getter>' : '<setter>');
    return this.ofNamed(property.value, key);
  }

  /** How many of an object's `size` items are within the bounds. */
  private allowance(size: number): number {
    const isCut = this.depth > this.bounds.maxValueDepth || this.itemsLeft <= 0;
    return isCut ? 0 : min(size, this.bounds.maxValueWidth);
  }

  private key(key: string): string {
    return key.length <= SHORT_STRING ? stringify(key) : this.string(key);
  }

  private string(text: string): string {
    const kept = this.within(text, this.bounds.maxStringLength);
    if (kept.length === text.length) return stringify(text);
    return `[${Shape.String},${stringify(kept)},${text.length - kept.length}]`;
  }

  private atom(text: string): string {
    return `${this.head(Shape.Atom, text, 0)}]`;
  }

  private head(shape: number, label: string, omitted: number): string {
    const kept = this.within(label, max(SHORT_STRING, this.bounds.maxStringLength));
    return `[${shape},${stringify(kept.length < label.length ? `${kept}…` : kept)},${omitted}`;
  }

  private within(text: string, bound: number): string {
    const length = min(bound, max(SHORT_STRING, this.charactersLeft));
    this.charactersLeft -= min(length, text.length);
    if (text.length <= length) return text;
    return slice(text, 0, (codePointAt(text, length - 1) ?? 0) > 0xffff ? length - 1 : length);
  }
}

function listedKeys(object: object, isError: boolean): (string | symbol)[] {
  const own = keys(object);
  const listed: (string | symbol)[] = isError ? [] : own;
  if (isError) {
    for (let i = 0; i < own.length; i++) {
      const key = own[i]!;
      if (key !== 'name' && key !== 'message' && key !== 'stack') listed[listed.length] = key;
    }
    addKeys(listed, object, ERROR_PARTS, false);
  }
  addKeys(listed, object, getOwnPropertySymbols(object), true);
  return listed;
}

function addKeys(
  listed: PropertyKey[],
  object: object,
  candidates: PropertyKey[],
  enumerable: boolean,
): void {
  for (let i = 0; i < candidates.length; i++) {
    const property = getOwnPropertyDescriptor(object, candidates[i]!);
    if (property?.enumerable === enumerable) {
      listed[listed.length] = candidates[i]!;
    }
  }
}
