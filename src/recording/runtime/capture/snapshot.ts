import {
  NO_IDENTITY,
  NodeFlag,
  Shape,
  SHAPE_MASK,
  Tag,
  WritePart,
} from '../../../common/format/codes';
import type { StackFrame } from '../../../common/model/value';
import {
  codePointAt,
  getOwnPropertyDescriptor,
  getPrototypeOf,
  isArray,
  isFinite,
  max,
  min,
  toText,
  typedArrayLength,
  uncurry,
  uncurryGetter,
} from '../builtins';
import { dropObjectPrototype } from '../drop-object-prototype';
import { dataElementAt, isDataProperty, isObject } from '../properties';
import { kinds } from '../seam/object-kinds';
import { tracing } from '../untraced';
import type { CaptureRules } from './capture-rules';
import { atomText, classNameOf, errorText, functionText } from './describe';
import { stackOf } from './error-stack';
import { identityOf } from './identity';
import { keysOfError, keysOfObject, type ListedKey } from './listed-keys';
import { printerFor } from './printers';
import { privateFieldsOf, type PrivateField } from './private-fields';
import type { SiteBudget } from './site-budget';
import { Tape } from './tape';
import { cornerOf, TENSOR_PART_COUNT, writeTensorParts } from './tensor-corner';
import { asTensor, otherKeysOf, type TensorView } from './tensor-view';
import { SourceStep, type WriteTarget } from './write-target';

// The settings bound each object and string, but their product would allow 100^6 items. So one
// value also has three budgets in all: of items, of characters and of tensor elements.

/** The item budget is this many times `maxValueWidth`. When it is spent, nested objects are cut. */
const ITEMS_PER_WIDTH = 20;
/** The least budget of items, and of tensor elements. */
const MIN_BUDGET = 2000;
/** What a tensor takes from the item budget. */
const ITEMS_PER_TENSOR = 10;
/** The character budget is this many times `maxStringLength`. */
const CHARACTERS_PER_STRING_LENGTH = 100;
/**
 * What a string keeps when the character budget is spent. Keys and labels always keep this much.
 */
const MIN_KEPT_CHARACTERS = 80;
/** The element budget is one full matrix. When it is spent, a tensor still keeps this many. */
const MIN_KEPT_ELEMENTS = 64;
/** A tape that has grown past this size is dropped, to free its memory. */
const MAX_REUSED_TAPE_UNITS = 1 << 21;

type NextFunction = (iterator: never) => IteratorResult<unknown, unknown>;

const mapSize = uncurryGetter<number>(Map.prototype, 'size');
const setSize = uncurryGetter<number>(Set.prototype, 'size');
const mapEntries = uncurry(Map.prototype.entries);
const setValues = uncurry(Set.prototype.values);
const nextOfMap: NextFunction = uncurry(new Map().entries().next);
const nextOfSet: NextFunction = uncurry(new Set().values().next);
const OBJECT_PROTOTYPE = Object.prototype;
const ARRAY_PROTOTYPE: unknown = Array.prototype;

let reusedTape: Tape | undefined;

function emptyTape(): Tape {
  // Tracing is suspended while a printer runs. If the printer resumes a traced generator, that
  // takes a snapshot in the middle of another, and must not overwrite its tape.
  if (tracing.isSuspended) return new Tape();
  if (!reusedTape || reusedTape.capacity > MAX_REUSED_TAPE_UNITS) reusedTape = new Tape();
  reusedTape.length = 0;
  return reusedTape;
}

/**
 * Copies one value onto a tape, within the bounds that the settings give. It runs none of the
 * program's code, except for printers. The tape is valid until the next snapshot is made.
 */
export class Snapshot {
  static {
    dropObjectPrototype(this);
  }

  /** The first NaN or infinity that was met. */
  nonFinite: number | undefined = undefined;
  /** The stack may have been too full to copy a part of the value. */
  hasOverflowed = false;
  private readonly tape: Tape;
  /** The first `depth` items are the objects that are being copied, outermost first. */
  private ancestors: object[] | undefined = undefined;
  private depth = 0;
  private itemCount = 0;
  private readonly maxItems: number;
  private charactersLeft: number;
  private elementsLeft: number;
  /** The argument of `log.table`. It is never taken for a tensor, even if its rows are numbers. */
  private tableRows: unknown = undefined;

  /** The items that are copied are charged to `budget`. */
  constructor(
    readonly rules: CaptureRules,
    private readonly budget?: SiteBudget,
  ) {
    this.maxItems = max(MIN_BUDGET, ITEMS_PER_WIDTH * rules.maxValueWidth);
    this.charactersLeft = CHARACTERS_PER_STRING_LENGTH * rules.maxStringLength;
    this.elementsLeft = max(MIN_BUDGET, rules.maxValueWidth * rules.maxValueWidth);
    this.tape = emptyTape();
  }

  /** The value is redacted if `name` is the name of a secret. */
  of(value: unknown, name?: string): Tape {
    this.namedValue(value, name);
    return this.finish();
  }

  /** The arguments of a `log(...)`, with the names that they are read from. */
  ofLine(values: unknown[], names: string[] | undefined): Tape {
    const count = min(values.length, max(MIN_BUDGET, this.rules.maxValueWidth));
    this.tape.node(Shape.LogArguments, '', values.length - count, count);
    for (let i = 0; i < count; i++) this.namedValue(values[i], names?.[i]);
    return this.finish();
  }

  /** An assigned value with its target. It is redacted if `name` is the name of a secret. */
  ofWrite(value: unknown, target: WriteTarget, name?: string): Tape {
    const { root, owner, steps, skipped } = target;
    const partCount = steps.length === 0 ? WritePart.Owner : WritePart.FirstStep + steps.length;
    this.tape.node(Shape.Write, root, skipped, partCount);
    this.namedValue(value, name);
    if (steps.length > 0) this.tape.number(isObject(owner) ? identityOf(owner) : NO_IDENTITY);
    for (let i = 0; i < steps.length; i++) {
      const step = steps[i]!;
      if (step instanceof SourceStep) this.atom(step.text);
      else this.value(step);
    }
    return this.finish();
  }

  /** Copies `rows` as any value and then, if it was an array, changes its shape to a table's. */
  ofTable(rows: unknown, name?: string): Tape {
    this.tableRows = rows;
    const { units } = this.of(rows, name);
    const tag: Tag = units[0]!;
    const shape: Shape = units[1]! & SHAPE_MASK;
    if (tag === Tag.Node && shape === Shape.Array) units[1]! += Shape.Table - Shape.Array;
    return this.tape;
  }

  /** A class with its static fields. Any other snapshot shows a class as `[class Name]`. */
  ofClass(type: object, label: string, keys: ListedKey[], fields: PrivateField[]): Tape {
    this.ancestors = [type];
    this.depth = 1;
    this.members(Shape.Object, label, type, keys, fields);
    return this.finish();
  }

  private finish(): Tape {
    this.budget?.charge(this.itemCount);
    return this.tape;
  }

  private value(value: unknown): void {
    const { tape } = this;
    this.itemCount++;
    if (typeof value === 'string') return this.string(value);
    if (typeof value === 'number') {
      if (!isFinite(value)) this.nonFinite ??= value;
      return tape.number(value);
    }
    if (typeof value === 'boolean') return tape.tag(value ? Tag.True : Tag.False);
    if (value === undefined) return tape.tag(Tag.Undefined);
    if (value === null) return tape.tag(Tag.Null);
    if (typeof value === 'bigint') return this.atom(`${value}n`);
    if (typeof value === 'symbol') return this.atom(toText(value));
    this.guardedObject(value);
  }

  private namedValue(value: unknown, name: unknown): void {
    const isSecret = typeof name === 'string' && this.rules.redaction.hidesValue(name, value);
    if (isSecret) this.atom('<redacted>');
    else this.value(value);
  }

  /** Guards the copying of an object against cycles and exceptions. */
  private guardedObject(object: object): void {
    const { depth, tape } = this;
    // Starting with room for two levels saves most values from growing the array.
    this.ancestors ??= [object, object];
    const { ancestors } = this;
    for (let i = 0; i < depth; i++) {
      if (ancestors[i] === object) return this.atom('<circular>');
    }
    const lengthBefore = tape.length;
    ancestors[this.depth++] = object;
    try {
      this.object(object);
    } catch {
      // The stack is full, a module's exports are not yet set, or a printer threw.
      this.hasOverflowed = true;
      tape.length = lengthBefore;
      tape.node(Shape.Atom, '<unreadable>', 0, 0);
    } finally {
      this.depth = depth;
    }
  }

  private object(object: object): void {
    if (kinds.isProxy(object)) return this.atom('[Proxy]');
    if (typeof object === 'function') return this.atom(functionText(object));
    // The depth also stops a printer that keeps returning new instances of its class.
    const printer = this.depth <= this.rules.maxValueDepth + 1 ? printerFor(object) : undefined;
    const printed = printer ? printer(object) : object;
    if (typeof printed === 'string') return this.atom(printed);
    if (printed !== object) return this.value(printed);

    const mayBeTensor = this.depth <= this.rules.maxValueDepth && object !== this.tableRows;
    const view = mayBeTensor ? asTensor(object) : undefined;
    const hasSecretData = view && view.data !== object && this.rules.redaction.hides('data');
    if (view && !hasSecretData) return this.tensor(object, view);

    // Arrays and plain objects come first: they are the most common, and `kinds` is slow to ask.
    const prototype = getPrototypeOf(object);
    if (isArray(object)) {
      const name = prototype === ARRAY_PROTOTYPE ? 'Array' : classNameOf(object);
      return this.array(object, object.length, name);
    }
    if (prototype === OBJECT_PROTOTYPE) {
      return this.keyedObject(Shape.Object, 'Object', object, keysOfObject(object));
    }
    this.instance(object, classNameOf(object));
  }

  private instance(object: object, className: string): void {
    if (kinds.isTypedArray(object)) return this.array(object, typedArrayLength(object), className);
    if (kinds.isMap(object)) return this.map(object, className);
    if (kinds.isSet(object)) return this.set(object, className);
    const text = atomText(object, className);
    if (text !== undefined) return this.atom(text);
    const error = errorText(object, className);
    if (error !== undefined)
      return this.classInstance(Shape.Error, error, object, keysOfError(object));
    this.classInstance(Shape.Object, className, object, keysOfObject(object));
  }

  /** Like `keyedObject`, but with any private fields, and an error with its stack. */
  private classInstance(shape: Shape, label: string, object: object, keys: ListedKey[]): void {
    if (this.rules.isNanCheck) return this.keyedObject(shape, label, object, keys);
    this.members(shape, label, object, keys, privateFieldsOf(object) ?? []);
  }

  private members(
    shape: Shape,
    label: string,
    object: object,
    keys: ListedKey[],
    fields: PrivateField[],
  ): void {
    const stack = shape === Shape.Error ? stackOf(object) : undefined;
    const size = keys.length + fields.length;
    const count = this.keptCount(size);
    this.objectHead(
      object,
      shape,
      label,
      size - count,
      2 * count,
      stack ? NodeFlag.HasStack : NodeFlag.None,
    );
    if (stack) this.stack(stack);
    this.properties(object, keys, min(count, keys.length));
    for (let i = 0; i < count - keys.length; i++) {
      const { name, value, isUnreadable } = fields[i]!;
      this.atom(name);
      if (isUnreadable) this.atom('<unreadable>');
      else this.namedValue(value, name);
    }
  }

  private stack(frames: StackFrame[]): void {
    const { tape } = this;
    tape.node(Shape.Array, 'Array', 0, frames.length);
    for (let i = 0; i < frames.length; i++) {
      const { name, path, line, column } = frames[i]!;
      tape.node(Shape.Array, 'Array', 0, 4);
      tape.string(name, 0);
      tape.string(path, 0);
      tape.number(line);
      tape.number(column);
    }
  }

  private tensor(object: object, view: TensorView): void {
    const { nans, infinities, infinity } = view.statistics;
    if (nans + infinities > 0) this.nonFinite ??= nans > 0 ? NaN : infinity;
    const width = this.keptCount(Infinity);
    const corner = cornerOf(view.shape, width, max(MIN_KEPT_ELEMENTS, this.elementsLeft));
    this.elementsLeft -= corner.size;
    this.itemCount += ITEMS_PER_TENSOR;
    const otherKeys = otherKeysOf(object, view);
    const count = min(otherKeys.length, width);
    const partCount = TENSOR_PART_COUNT + 2 * count;
    this.tape.node(
      Shape.Tensor,
      view.dtype,
      otherKeys.length - count,
      partCount,
      identityOf(object),
    );
    writeTensorParts(this.tape, view, corner.lengths);
    this.properties(object, otherKeys, count);
  }

  private array(array: object, length: number, className: string): void {
    const count = this.keptCount(length);
    this.objectHead(array, Shape.Array, className, length - count, count);
    for (let i = 0; i < count; i++) {
      const element = dataElementAt(array, i);
      // Only the descriptor tells a real `undefined` from a hole or an accessor.
      if (element === undefined) this.propertyValue(array, i);
      else this.namedValue(element, this.rules.redaction.nameOfElement(array, i, element));
    }
  }

  private map(map: Map<unknown, unknown>, className: string): void {
    const count = this.keptCount(mapSize(map));
    this.objectHead(map, Shape.Map, className, mapSize(map) - count, 2 * count);
    const entries = mapEntries(map);
    for (let i = 0; i < count; i++) {
      const entry = nextOfMap(entries as never).value as unknown[];
      const key = entry[0];
      this.value(key);
      this.namedValue(entry[1], key);
    }
  }

  private set(set: Set<unknown>, className: string): void {
    const count = this.keptCount(setSize(set));
    this.objectHead(set, Shape.Set, className, setSize(set) - count, count);
    const values = setValues(set);
    for (let i = 0; i < count; i++) this.value(nextOfSet(values as never).value);
  }

  private keyedObject(shape: Shape, label: string, object: object, keys: ListedKey[]): void {
    const count = this.keptCount(keys.length);
    this.objectHead(object, shape, label, keys.length - count, 2 * count);
    this.properties(object, keys, count);
  }

  /** Writes the first `count` of `keys`, each followed by its value. */
  private properties(object: object, keys: ListedKey[], count: number): void {
    for (let i = 0; i < count; i++) {
      const key = keys[i]!;
      if (typeof key === 'symbol') this.atom(`[${toText(key)}]`);
      else if (key.length > MIN_KEPT_CHARACTERS) this.string(key);
      else this.tape.string(key, 0);
      this.propertyValue(object, key);
    }
  }

  private propertyValue(object: object, key: PropertyKey): void {
    const property = getOwnPropertyDescriptor(object, key);
    if (!property) this.atom('<empty>');
    else if (isDataProperty(property))
      this.namedValue(property.value, this.rules.redaction.nameOfProperty(object, key));
    else this.atom(property.get ? '<getter>' : '<setter>');
  }

  /** How many of an object's `size` items are within the bounds. */
  private keptCount(size: number): number {
    const isCut = this.depth > this.rules.maxValueDepth || this.itemCount >= this.maxItems;
    return isCut ? 0 : min(size, this.rules.maxValueWidth);
  }

  private string(text: string): void {
    const length = this.keptLength(text, this.rules.maxStringLength);
    this.tape.string(this.rules.redaction.scrub(text, length), text.length - length);
  }

  private atom(text: string): void {
    this.tape.node(Shape.Atom, this.keptLabel(text), 0, 0);
  }

  private objectHead(
    object: object,
    shape: Shape,
    label: string,
    omitted: number,
    partCount: number,
    flags = NodeFlag.None,
  ): void {
    const cut = omitted > 0 && this.rules.isOverBudget ? NodeFlag.IsOverBudget : NodeFlag.None;
    this.tape.node(
      shape,
      this.keptLabel(label),
      omitted,
      partCount,
      identityOf(object),
      flags | cut,
    );
  }

  private keptLabel(label: string): string {
    const length = this.keptLength(label, max(MIN_KEPT_CHARACTERS, this.rules.maxStringLength));
    const kept = this.rules.redaction.scrub(label, length);
    return length < label.length ? `${kept}…` : kept;
  }

  /** How much of `text` is within `maxLength` and the budget of characters, which is charged. */
  private keptLength(text: string, maxLength: number): number {
    const length = min(maxLength, max(MIN_KEPT_CHARACTERS, this.charactersLeft));
    this.charactersLeft -= min(length, text.length);
    if (text.length <= length) return text.length;
    const splitsSurrogatePair = (codePointAt(text, length - 1) ?? 0) > 0xffff;
    return splitsSurrogatePair ? length - 1 : length;
  }
}
