// Recognises tensors, and reads their elements without running any of the program's code. A tensor
// is a typed array, a rectangular nest of arrays of numbers, or an object with `shape` and `data`.
import {
  getOwnPropertyDescriptor,
  hasOwn,
  isArray,
  max,
  toNumber,
  typedArrayLength,
  typedArrayName,
} from '../builtins';
import { dataElementAt, dataValueOf, findProperty, isObject } from '../properties';
import { kinds } from '../seam/object-kinds';
import { keysOfObject, type ListedKey } from './listed-keys';
import { TensorStatistics } from './tensor-statistics';

const MAX_RANK = 16;
/** Every element is read, and shared rows or a stride of 0 let a little memory hold any number. */
const MAX_ELEMENTS = 1 << 25;
const MAX_DTYPE_LENGTH = 20;
const NOT_AN_ARRAY = -1;

const DTYPES = Object.assign(Object.create(null) as Record<string, string>, {
  Int8Array: 'int8',
  Int16Array: 'int16',
  Int32Array: 'int32',
  BigInt64Array: 'int64',
  Uint8Array: 'uint8',
  Uint8ClampedArray: 'uint8',
  Uint16Array: 'uint16',
  Uint32Array: 'uint32',
  BigUint64Array: 'uint64',
  Float16Array: 'float16',
  Float32Array: 'float32',
  Float64Array: 'float64',
});

/** Says where a tensor's elements are in the program's own arrays. Nothing is copied. */
export interface TensorView {
  dtype: string;
  shape: number[];
  /**
   * With `strides`, one flat array of all the elements. Without, the outermost of nested arrays.
   */
  data: object;
  /** For each axis, how far apart its neighbouring elements are in `data`. */
  strides: number[] | undefined;
  /** The index of the first element in `data`. */
  offset: number;
  statistics: TensorStatistics;
}

export function asTensor(object: object): TensorView | undefined {
  const view = candidateView(object);
  if (!view || !scanElements(view, 0, view.data, view.offset)) return undefined;
  view.statistics.finish();
  return view;
}

export function elementAt(array: object, index: number): unknown {
  return typedArrayName(array) ? (array as number[])[index] : dataElementAt(array, index);
}

/** The keys of the properties that `object` has besides those that make it a tensor. */
export function otherKeysOf(object: object, view: TensorView): ListedKey[] {
  const others: ListedKey[] = [];
  if (view.data === object) return others;
  const keys = keysOfObject(object);
  for (let i = 0; i < keys.length; i++) {
    if (!isTensorKey(keys[i]!)) others[others.length] = keys[i]!;
  }
  return others;
}

function isTensorKey(key: ListedKey): boolean {
  const isLayout = key === 'offset' || key === 'stride' || key === 'strides';
  return isLayout || key === 'shape' || key === 'data' || key === 'dtype';
}

/** A view of an object that looks like a tensor. Its elements have yet to be checked. */
function candidateView(object: object): TensorView | undefined {
  if (isArray(object) || typedArrayName(object) !== undefined) return viewOfArray(object);
  return hasOwn(object, 'data') ? viewOfShapedObject(object) : undefined;
}

/** Takes the shape from the first row at each depth. */
function viewOfArray(data: object): TensorView | undefined {
  if (isArray(data) && !isObject(elementAt(data, 0))) return undefined;
  const shape: number[] = [];
  let innermostRow: unknown;
  let first: unknown = data;
  let size = 1;
  while (shape.length < MAX_RANK) {
    const length = lengthOf(first);
    if (length <= 0) break;
    shape[shape.length] = length;
    size *= length;
    innermostRow = first;
    first = elementAt(first as object, 0);
  }
  const isTypedVector = shape.length === 1 && typedArrayName(data) !== undefined;
  const isNested = shape.length > 1 && size <= MAX_ELEMENTS;
  const holdsNumbers = typeof first === 'number' || typedArrayName(innermostRow) !== undefined;
  if (!(isTypedVector || isNested) || !holdsNumbers) return undefined;
  const dtype = dtypeOf(innermostRow);
  return { dtype, shape, data, strides: undefined, offset: 0, statistics: new TensorStatistics() };
}

/** For `{ shape, data }`, which may also have `stride` or `strides`, `offset` and `dtype`. */
function viewOfShapedObject(object: object): TensorView | undefined {
  const read = (key: string): unknown => dataValueOf(findProperty(object, key));
  const data = read('data') as object;
  // Here, raw bytes do count as elements.
  const length = typedArrayName(data) ? typedArrayLength(data) : lengthOf(data);
  const shape = length === NOT_AN_ARRAY ? undefined : asIntegerList(read('shape'));
  if (!shape) return undefined;

  const statedStrides = asIntegerList(read('stride') ?? read('strides'));
  const isStrided = statedStrides?.length === shape.length;
  const strides = isStrided ? statedStrides : [];
  let size = 1;
  for (let axis = shape.length - 1; axis >= 0; axis--) {
    if (shape[axis]! < 0) return undefined;
    if (!isStrided) strides[axis] = size;
    size *= shape[axis]!;
  }
  const offset = isStrided ? (read('offset') ?? 0) : 0;
  const isSizeWrong = isStrided ? size > max(length, MAX_ELEMENTS) : size !== length;
  if (typeof offset !== 'number' || isSizeWrong) return undefined;
  if (size === 0 && !isCheapToScanWhenEmpty(shape)) return undefined;

  const statedDtype = dataValueOf(getOwnPropertyDescriptor(object, 'dtype'));
  const isDtypeValid = typeof statedDtype === 'string' && statedDtype.length <= MAX_DTYPE_LENGTH;
  const dtype = isDtypeValid ? statedDtype : dtypeOf(data);
  return { dtype, shape, data, strides, offset, statistics: new TensorStatistics() };
}

/**
 * The shape `[1e9, 1e9, 0]` has no elements, but a scan would still visit each of its empty rows.
 */
function isCheapToScanWhenEmpty(shape: number[]): boolean {
  return shape[0] === 0 || (shape.length <= 2 && shape[0]! <= MAX_ELEMENTS);
}

/** Raw bytes, such as Node's `Buffer`, do not count as an array. They are recorded as they are. */
function lengthOf(value: unknown): number {
  if (!isObject(value) || kinds.isProxy(value)) return NOT_AN_ARRAY;
  if (isArray(value)) return value.length;
  return typedArrayName(value) && !kinds.isRawBytes(value) ? typedArrayLength(value) : NOT_AN_ARRAY;
}

function dtypeOf(array: unknown): string {
  return DTYPES[typedArrayName(array) ?? 'Float64Array']!;
}

/** A copy of `list`, if it could be a shape or strides. */
function asIntegerList(list: unknown): number[] | undefined {
  const length = lengthOf(list);
  if (length === NOT_AN_ARRAY || length > MAX_RANK) return undefined;
  const integers: number[] = [];
  for (let i = 0; i < length; i++) {
    const element = elementAt(list as object, i);
    if (typeof element !== 'number' || element % 1 !== 0) return undefined;
    integers[i] = element;
  }
  return integers;
}

/**
 * Adds to the view's statistics the elements of the slice that starts at `array[offset]` and spans
 * the axes from `axis` on. Returns false if an element is missing or is not a number, or if rows
 * differ in length.
 */
function scanElements(view: TensorView, axis: number, array: unknown, offset: number): boolean {
  const { shape, strides, statistics } = view;
  // A tensor of rank 0 has one element.
  const length = shape[axis] ?? 1;
  const stride = strides?.[axis] ?? 1;
  if (!strides && lengthOf(array) !== length) return false;

  if (axis < shape.length - 1) {
    for (let i = 0, at = offset; i < length; i++, at += stride) {
      const isValid = strides
        ? scanElements(view, axis + 1, array, at)
        : scanElements(view, axis + 1, elementAt(array as object, i), 0);
      if (!isValid) return false;
    }
    return true;
  }

  const isTyped = typedArrayName(array) !== undefined;
  for (let i = 0, at = offset; i < length; i++, at += stride) {
    const element = isTyped ? (array as unknown[])[at] : elementAt(array as object, at);
    if (typeof element === 'number') statistics.add(element);
    else if (isTyped && typeof element === 'bigint') statistics.add(toNumber(element));
    else return false;
  }
  return true;
}
