// Writes arrays, maps, sets and tensors.
import { Shape } from '../../../common/format/codes';
import { max, min, uncurry, uncurryGetter } from '../builtins';
import { dataElementAt } from '../properties';
import { cornerOf, TENSOR_PART_COUNT, writeTensorParts } from './tensor-corner';
import { otherKeysOf, type TensorView } from './tensor-view';
import type { ValueWriter } from './value-writer';
import { writeProperties, writePropertyValue } from './write-properties';

/** What a tensor takes from the item budget. */
const ITEMS_PER_TENSOR = 10;
/** When the budget of elements is spent, a tensor still keeps this many. */
const MIN_KEPT_ELEMENTS = 64;

type NextFunction = (iterator: never) => IteratorResult<unknown, unknown>;

const mapSize = uncurryGetter<number>(Map.prototype, 'size');
const setSize = uncurryGetter<number>(Set.prototype, 'size');
const mapEntries = uncurry(Map.prototype.entries);
const setValues = uncurry(Set.prototype.values);
const nextOfMap: NextFunction = uncurry(new Map().entries().next);
const nextOfSet: NextFunction = uncurry(new Set().values().next);

export function writeArray(writer: ValueWriter, array: object, length: number, name: string): void {
  const count = writer.keptCount(length);
  writer.head(array, Shape.Array, name, length - count, count);
  for (let i = 0; i < count; i++) {
    const element = dataElementAt(array, i);
    // Only the descriptor tells a real `undefined` from a hole or an accessor.
    if (element === undefined) writePropertyValue(writer, array, i);
    else writer.namedValue(element, writer.rules.redaction.nameOfElement(array, i, element));
  }
}

export function writeMap(writer: ValueWriter, map: Map<unknown, unknown>, name: string): void {
  const size = mapSize(map);
  const count = writer.keptCount(size);
  writer.head(map, Shape.Map, name, size - count, 2 * count);
  if (count === 0) return;
  const entries = mapEntries(map);
  for (let i = 0; i < count; i++) {
    const entry = nextOfMap(entries as never).value as unknown[];
    const key = entry[0];
    writer.value(key);
    writer.namedValue(entry[1], key);
  }
}

export function writeSet(writer: ValueWriter, set: Set<unknown>, name: string): void {
  const size = setSize(set);
  const count = writer.keptCount(size);
  writer.head(set, Shape.Set, name, size - count, count);
  if (count === 0) return;
  const values = setValues(set);
  for (let i = 0; i < count; i++) writer.value(nextOfSet(values as never).value);
}

export function writeTensor(writer: ValueWriter, object: object, view: TensorView): void {
  const { nans, infinities, infinity } = view.statistics;
  if (nans + infinities > 0) writer.nonFinite ??= nans > 0 ? NaN : infinity;
  const width = writer.keptCount(Infinity);
  const corner = cornerOf(view.shape, width, max(MIN_KEPT_ELEMENTS, writer.elementsLeft));
  writer.elementsLeft -= corner.size;
  writer.itemCount += ITEMS_PER_TENSOR;
  const otherKeys = otherKeysOf(object, view);
  const count = min(otherKeys.length, width);
  const partCount = TENSOR_PART_COUNT + 2 * count;
  const identity = writer.takeIdentity(object);
  writer.tape.node(Shape.Tensor, view.dtype, otherKeys.length - count, partCount, identity);
  writeTensorParts(writer.tape, view, corner.lengths);
  writeProperties(writer, object, otherKeys, count);
}
