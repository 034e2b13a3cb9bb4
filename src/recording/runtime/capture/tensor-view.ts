// Recognises tensors, and reads their elements without running any of the program's code.
import { Buffer } from 'node:buffer';
import {
  dataOf,
  findProperty,
  getOwnPropertyDescriptor,
  getPrototypeOf,
  getter,
} from '../builtins';
import {
  hasOwn,
  isArray,
  isFinite,
  isObject,
  kinds,
  max,
  plainElement,
  toNumber,
} from '../builtins';
import { standsAlone } from '../drop-object-prototype';

const MAX_RANK = 16;
/** Shared rows, or a stride of 0, can make a little memory stand for any number of elements. */
const MAX_SIZE = 1 << 25;
const MAX_DTYPE_LENGTH = 20;

const TYPED_PROTOTYPE = getPrototypeOf(Uint8Array.prototype)!;
export const typedLength = getter<number>(TYPED_PROTOTYPE, 'length');
const typedName = getter<string | undefined>(TYPED_PROTOTYPE, Symbol.toStringTag);
const BUFFER_PROTOTYPE: unknown = Buffer.prototype;
const DTYPES = Object.assign(Object.create(null) as Record<string, string>, {
  ...{ Int8Array: 'int8', Int16Array: 'int16', Int32Array: 'int32', BigInt64Array: 'int64' },
  ...{ Uint8Array: 'uint8', Uint16Array: 'uint16', Uint32Array: 'uint32' },
  ...{ BigUint64Array: 'uint64', Uint8ClampedArray: 'uint8' },
  ...{ Float16Array: 'float16', Float32Array: 'float32', Float64Array: 'float64' },
});

/** What is known of all the elements. The names are those of `TENSOR_FACTS`. */
export class Summary {
  static {
    standsAlone(this);
  }

  min = Infinity;
  max = -Infinity;
  mean = 0;
  nans = 0;
  infinities = 0;
  firstNan = -1;
  firstInfinity = -1;
  infinity = 0;
  private count = 0;
  private sum = 0;
  /** Of the elements that are so large that their sum could overflow, scaled down. */
  private hugeSum = 0;

  add(element: number): void {
    const index = this.count++;
    if (isFinite(element)) {
      if (element < this.min) this.min = element;
      if (element > this.max) this.max = element;
      if (element > 1e290 || element < -1e290) this.hugeSum += element / 2 ** 64;
      else this.sum += element;
    } else if (element !== element) {
      if (this.nans++ === 0) this.firstNan = index;
    } else if (this.infinities++ === 0) {
      this.firstInfinity = index;
      this.infinity = element;
    }
  }

  finish(): void {
    const finite = this.count - this.nans - this.infinities;
    this.mean = this.sum / finite + (this.hugeSum / finite) * 2 ** 64;
    if (finite === 0) this.min = this.max = NaN;
  }
}

/**
 * Its elements lie in nested arrays if `strides` is missing, and else in `data` alone. A place in it
 * is an array and an offset.
 */
export interface TensorView {
  dtype: string;
  shape: number[];
  data: object;
  strides: number[] | undefined;
  offset: number;
  summary: Summary;
}

/** Whether a tensor stands for this property of its object. */
export function isTensorKey(key: PropertyKey): boolean {
  const isLayout = key === 'offset' || key === 'stride' || key === 'strides';
  return isLayout || key === 'shape' || key === 'data' || key === 'dtype';
}

export function elementAt(array: object, index: number): unknown {
  return typedName(array) ? (array as number[])[index] : plainElement(array, index);
}

export function asTensor(object: object): TensorView | undefined {
  const isList = isArray(object) || typedName(object) !== undefined;
  const view = isList ? nested(object) : hasOwn(object, 'data') ? shaped(object) : undefined;
  if (!view || !summarise(view, 0, view.data, view.offset)) return undefined;
  view.summary.finish();
  return view;
}

/** -1 for what is no array. A `Buffer` is left as the bytes that it is. */
function lengthOf(value: unknown): number {
  if (!isObject(value) || kinds.isProxy(value)) return -1;
  if (isArray(value)) return value.length;
  return typedName(value) && getPrototypeOf(value) !== BUFFER_PROTOTYPE ? typedLength(value) : -1;
}

function dtypeOf(array: unknown): string {
  return DTYPES[typedName(array) ?? 'Float64Array']!;
}

function nested(data: object): TensorView | undefined {
  if (isArray(data) && !isObject(elementAt(data, 0))) return undefined;
  const shape: number[] = [];
  let row: unknown;
  let first: unknown = data;
  let size = 1;
  for (let length; shape.length < MAX_RANK && (length = lengthOf(first)) > 0;) {
    size *= shape[shape.length] = length;
    first = elementAt((row = first) as object, 0);
  }
  const isFlat = shape.length === 1;
  const isTensor = isFlat ? typedName(data) : shape.length > 1 && size <= MAX_SIZE;
  if (!isTensor || (typeof first !== 'number' && !typedName(row))) return undefined;
  return {
    dtype: dtypeOf(row),
    shape,
    data,
    strides: undefined,
    offset: 0,
    summary: new Summary(),
  };
}

function wholeNumbers(list: unknown): number[] | undefined {
  const length = lengthOf(list);
  if (length < 0 || length > MAX_RANK) return undefined;
  const numbers: number[] = [];
  for (let i = 0; i < length; i++) {
    const number = elementAt(list as object, i);
    if (typeof number !== 'number' || number % 1 !== 0) return undefined;
    numbers[i] = number;
  }
  return numbers;
}

function shaped(object: object): TensorView | undefined {
  const read = (key: string): unknown => dataOf(findProperty(object, key));
  const data = read('data') as object;
  const length = typedName(data) ? typedLength(data) : lengthOf(data);
  const shape = length < 0 ? undefined : wholeNumbers(read('shape'));
  if (!shape) return undefined;
  const given = wholeNumbers(read('stride') ?? read('strides'));
  const isStrided = given?.length === shape.length;
  const strides = isStrided ? given : [];
  let size = 1;
  for (let axis = shape.length - 1; axis >= 0; axis--) {
    if (shape[axis]! < 0) return undefined;
    if (!isStrided) strides[axis] = size;
    size *= shape[axis]!;
  }
  const offset = isStrided ? (read('offset') ?? 0) : 0;
  if (typeof offset !== 'number' || (isStrided ? size > max(length, MAX_SIZE) : size !== length)) {
    return undefined;
  }
  const named = dataOf(getOwnPropertyDescriptor(object, 'dtype'));
  const dtype =
    typeof named === 'string' && named.length <= MAX_DTYPE_LENGTH ? named : dtypeOf(data);
  // With no elements, the other axes could be of any length.
  const isVast = size === 0 && shape[0] !== 0 && !(shape.length <= 2 && shape[0]! <= MAX_SIZE);
  return isVast ? undefined : { dtype, shape, data, strides, offset, summary: new Summary() };
}

/** False if an element is no number or lies outside its array, or rows differ in length. */
function summarise(view: TensorView, axis: number, array: unknown, offset: number): boolean {
  const { shape, strides, summary } = view;
  const length = shape[axis] ?? 1;
  const stride = strides?.[axis] ?? 1;
  if (!strides && lengthOf(array) !== length) return false;
  const isLast = axis >= shape.length - 1;
  const isTyped = isLast && typedName(array) !== undefined;
  for (let i = 0, at = offset; i < length; i++, at += stride) {
    if (isLast) {
      const element = isTyped ? (array as unknown[])[at] : elementAt(array as object, at);
      if (typeof element === 'number') summary.add(element);
      else if (isTyped && typeof element === 'bigint') summary.add(toNumber(element));
      else return false;
    } else if (
      !summarise(view, axis + 1, strides ? array : elementAt(array as object, i), strides ? at : 0)
    ) {
      return false;
    }
  }
  return true;
}
