import { Shape, Tag } from '../../../common/format/values';
import type { RecordingSettings } from '../../../common/settings/settings';
import { codePointAt, getOwnPropertyDescriptor, getOwnPropertySymbols, getter } from '../builtins';
import { getPrototypeOf, isArray, isData, isFinite, keys, kinds, max, min } from '../builtins';
import { plainElement, slice, toText, uncurry } from '../builtins';
import { ownWork } from '../untraced';
import { atomText, classNameOf, errorText, functionText } from './describe';
import { formatterFor } from './printers';
import type { Redaction } from './redaction';
import { Tape } from './tape';
import { cornerOf, writeTensor } from './tensor-corner';
import { asTensor, isTensorKey, typedLength, type TensorView } from './tensor-view';
import { standsAlone } from '../drop-object-prototype';

/** Width and depth alone would allow 100^6 items. Past this many, nested objects are cut. */
const ITEMS_PER_WIDTH = 20;
const MIN_ITEMS = 2000;
/** Past this many characters in all, strings are cut short. */
const CHARACTERS_PER_STRING_LENGTH = 100;
const SHORT_STRING = 80;
/** The tensors of one value share room for a full matrix. Each gets at least so many elements. */
const MIN_ELEMENTS = 64;
const ITEMS_PER_TENSOR = 10;
/** A tape that has grown past this many units is not used again. */
const MAX_KEPT_TAPE = 1 << 21;

type Step = (iterator: never) => IteratorResult<unknown, unknown>;

const mapSize = getter<number>(Map.prototype, 'size');
const setSize = getter<number>(Set.prototype, 'size');
const mapEntries = uncurry(Map.prototype.entries);
const setValues = uncurry(Set.prototype.values);
const nextOfMap: Step = uncurry(new Map().entries().next);
const nextOfSet: Step = uncurry(new Set().values().next);
const ERROR_PARTS = ['cause', 'errors', 'error', 'suppressed'];
const OBJECT_PROTOTYPE = Object.prototype;
const ARRAY_PROTOTYPE: unknown = Array.prototype;

let sharedTape = new Tape();

/**
 * Copies one value within the bounds, running none of the program's code but its printers. Its tape
 * holds until the next snapshot is made.
 */
export class Snapshot {
  static {
    standsAlone(this);
  }

  /** The first NaN or infinity that was met. */
  nonFinite: number | undefined = undefined;
  private readonly tape: Tape;
  private ancestors: object[] | undefined = undefined;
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
    this.elementsLeft = max(MIN_ITEMS, bounds.maxValueWidth * bounds.maxValueWidth);
    if (sharedTape.capacity > MAX_KEPT_TAPE) sharedTape = new Tape();
    // A printer can resume traced code, in the middle of another snapshot.
    this.tape = ownWork.isUnderWay ? new Tape() : sharedTape;
    this.tape.length = 0;
  }

  /** A secret `name` hides it. */
  of(value: unknown, name?: string): Tape {
    this.named(value, name);
    return this.tape;
  }

  ofLine(values: unknown[], names: string[] | undefined): Tape {
    const count = min(values.length, max(MIN_ITEMS, this.bounds.maxValueWidth));
    this.tape.node(Shape.Line, '', values.length - count, count);
    for (let i = 0; i < count; i++) this.named(values[i], names?.[i]);
    return this.tape;
  }

  ofTable(rows: unknown): Tape {
    const { units } = this.of((this.table = rows));
    if (units[0] === Tag.Node && units[1] === Shape.Array) units[1] = Shape.Table;
    return this.tape;
  }

  private value(value: unknown): void {
    const { tape } = this;
    this.itemsLeft--;
    if (typeof value === 'string') this.string(value);
    else if (typeof value === 'number') {
      if (!isFinite(value)) this.nonFinite ??= value;
      tape.number(value);
    } else if (typeof value === 'boolean') tape.tag(value ? Tag.True : Tag.False);
    else if (value === undefined || value === null)
      tape.tag(value === null ? Tag.Null : Tag.Undefined);
    else if (typeof value === 'bigint') this.atom(`${value}n`);
    else if (typeof value === 'symbol') this.atom(toText(value));
    else this.guarded(value);
  }

  /** Booleans and missing values give away no secret, and are what one wants to see. */
  private named(value: unknown, name: unknown): void {
    const couldBeSecret = value !== undefined && value !== null && typeof value !== 'boolean';
    const isSecret = couldBeSecret && typeof name === 'string' && this.redaction.hides(name);
    if (isSecret) this.atom('<redacted>');
    else this.value(value);
  }

  private guarded(object: object): void {
    const { depth, tape } = this;
    const ancestors = (this.ancestors ??= [object, object]);
    for (let i = 0; i < depth; i++) if (ancestors[i] === object) return this.atom('<circular>');
    const { length } = tape;
    ancestors[this.depth++] = object;
    try {
      this.object(object);
    } catch {
      // A full stack, a module whose exports are not yet set, or a printer that threw.
      tape.length = length;
      tape.node(Shape.Atom, '<unreadable>', 0, 0);
    } finally {
      this.depth = depth;
    }
  }

  private object(object: object): void {
    if (kinds.isProxy(object)) return this.atom('[Proxy]');
    if (typeof object === 'function') return this.atom(functionText(object));
    const format = this.depth <= this.bounds.maxValueDepth + 1 && formatterFor(object);
    const printed = format ? format(object) : object;
    if (typeof printed === 'string') return this.atom(printed);
    if (printed !== object) return this.value(printed);

    const mayBeTensor = this.depth <= this.bounds.maxValueDepth && object !== this.table;
    const view = mayBeTensor ? asTensor(object) : undefined;
    const isHidden = view && view.data !== object && this.redaction.hides('data');
    if (view && !isHidden) return this.tensor(object, view);

    // Most objects are plain, and each test of a kind is a call into Node.
    const prototype = getPrototypeOf(object);
    if (isArray(object)) {
      return this.elements(
        object,
        object.length,
        prototype === ARRAY_PROTOTYPE ? 'Array' : classNameOf(object),
      );
    }
    if (prototype === OBJECT_PROTOTYPE) return this.properties(object, 'Object', undefined);
    const name = classNameOf(object);
    if (kinds.isTypedArray(object)) return this.elements(object, typedLength(object), name);
    if (kinds.isMap(object)) return this.map(object, name);
    if (kinds.isSet(object)) return this.set(object, name);
    const text = atomText(object, name);
    if (text === undefined) this.properties(object, name, errorText(object, name));
    else this.atom(text);
  }

  private tensor(object: object, view: TensorView): void {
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
    this.tape.node(Shape.Tensor, view.dtype, others.length - count, 4 + 2 * count);
    writeTensor(this.tape, view, lengths);
    this.keyed(object, others, count);
  }

  private elements(array: object, length: number, name: string): void {
    const count = this.allowance(length);
    this.head(Shape.Array, name, length - count, count);
    for (let i = 0; i < count; i++) {
      const element = plainElement(array, i);
      if (element === undefined) this.property(array, i);
      else this.value(element);
    }
  }

  private map(map: Map<unknown, unknown>, name: string): void {
    const count = this.allowance(mapSize(map));
    this.head(Shape.Map, name, mapSize(map) - count, 2 * count);
    for (let i = 0, entries = mapEntries(map); i < count; i++) {
      const entry = nextOfMap(entries as never).value as unknown[];
      this.value(entry[0]);
      this.named(entry[1], entry[0]);
    }
  }

  private set(set: Set<unknown>, name: string): void {
    const count = this.allowance(setSize(set));
    this.head(Shape.Set, name, setSize(set) - count, count);
    for (let i = 0, values = setValues(set); i < count; i++)
      this.value(nextOfSet(values as never).value);
  }

  private properties(object: object, name: string, error: string | undefined): void {
    const all = listedKeys(object, error !== undefined);
    const count = this.allowance(all.length);
    this.head(error ? Shape.Error : Shape.Object, error ?? name, all.length - count, 2 * count);
    this.keyed(object, all, count);
  }

  /** The first `count` of those properties. */
  private keyed(object: object, all: (string | symbol)[], count: number): void {
    for (let i = 0; i < count; i++) {
      const key = all[i]!;
      if (typeof key === 'symbol') this.atom(`[${toText(key)}]`);
      else if (key.length > SHORT_STRING) this.string(key);
      else this.tape.string(key, 0);
      this.property(object, key);
    }
  }

  private property(object: object, key: PropertyKey): void {
    const property = getOwnPropertyDescriptor(object, key);
    if (!property) this.atom('<empty>');
    else if (isData(property)) this.named(property.value, key);
    else this.atom(property.get ? '<getter>' : '<setter>');
  }

  /** How many of an object's `size` items are within the bounds. */
  private allowance(size: number): number {
    const isCut = this.depth > this.bounds.maxValueDepth || this.itemsLeft <= 0;
    return isCut ? 0 : min(size, this.bounds.maxValueWidth);
  }

  private string(text: string): void {
    const kept = this.within(text, this.bounds.maxStringLength);
    this.tape.string(kept, text.length - kept.length);
  }

  private atom(text: string): void {
    this.head(Shape.Atom, text, 0, 0);
  }

  private head(shape: number, label: string, omitted: number, parts: number): void {
    const kept = this.within(label, max(SHORT_STRING, this.bounds.maxStringLength));
    this.tape.node(shape, kept.length < label.length ? `${kept}…` : kept, omitted, parts);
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
