import { NO_VALUE_KEY, type ObjectId, type ValueKey } from './ids';

/**
 * The structure of a recorded value, or of a part of one. Its parts are read only when asked for.
 */
export interface Value {
  /** The property name or index that it has in the value that holds it. */
  name: string;
  /** `NO_VALUE_KEY` if the value has none. */
  key: ValueKey;
  number?: number;
  tensor?: Tensor;
  identity?: ObjectId;
  /** Some of its own parts are missing because its site had spent its budget. */
  isOverBudget?: boolean;
  /** Some of its own parts are missing, for whatever reason. */
  isCut?: boolean;
  /** For one of the program's objects, its class and any size: `Cart` or `Array(30)`. */
  head?: string;
  /** For an error, the calls that were running when it was made, the innermost first. */
  stack?: StackFrame[];
  text(): string;
  /** For a tensor, its stored slices along the first axis and then its other properties. */
  parts(): Value[];
  /** For a `Map`, its keys, which may be objects too. */
  mapKeys?(): Value[];
}

export interface StackFrame {
  /** The function's name, which may be empty. */
  name: string;
  /** Empty if the frame has no file. */
  path: string;
  /** As in a `Location`, lines count from 1 and columns from 0. */
  line: number;
  column: number;
}

/** The summary of a whole tensor. It also covers the elements that were not stored. */
export interface Tensor {
  dtype: string;
  shape: number[];
  /** `min`, `max` and `mean` are those of the finite elements, or NaN if there are none. */
  min: number;
  max: number;
  mean: number;
  nans: number;
  infinities: number;
  /** These two are indices in row-major order, or -1. */
  firstNan: number;
  firstInfinity: number;
  /** The first infinite element, which gives its sign. */
  infinity: number;
}

export function elementCount({ shape }: Pick<Tensor, 'shape'>): number {
  return shape.reduce((size, length) => size * length, 1);
}

/** Rounds to four significant figures. A whole number stays exact. */
export function roundNumber(number: number): string {
  if (Number.isSafeInteger(number) || !Number.isFinite(number)) return String(number);
  const rounded = Number(number.toPrecision(4));
  return Math.abs(rounded) >= 1e6 ? rounded.toExponential() : String(rounded);
}

/** Such as `(float32)[2 3]`. */
export function tensorType({ dtype, shape }: Tensor): string {
  return `(${dtype})[${shape.join(' ')}]`;
}

/** Counts of zero are left out, so that a search for `NaN` finds only the tensors that have one. */
export function tensorText(tensor: Tensor): string {
  const { min, max, mean, nans, infinities } = tensor;
  const hasRange = elementCount(tensor) > 1 && !Number.isNaN(mean);
  const facts = [
    nans > 0 && `${nans} NaN`,
    infinities > 0 && `${infinities} infinite`,
    hasRange && `min ${roundNumber(min)}, max ${roundNumber(max)}, mean ${roundNumber(mean)}`,
  ];
  return `${tensorType(tensor)} ${facts.filter(Boolean).join(', ')}`.trimEnd();
}

/** Turns `['items', '2', 'price']` into `.items[2].price`. */
export function formatPath(path: string[]): string {
  const step = (name: string): string =>
    /^#?[\p{ID_Start}$_][\p{ID_Continue}$']*$/u.test(name) ? `.${name}` : `[${name}]`;
  return path.map(step).join('');
}

/**
 * The ways to split a text into a name and a path, the longest name first. A name can have dots
 * too, so `Cart.add.total` may be the `total` of `Cart.add`, or the `add.total` of `Cart`.
 */
export function readPaths(text: string): { name: string; path: string[] }[] {
  const steps = [...text.matchAll(/\.([^.[]+)|\[("(?:[^"\\]|\\.)*"|[^\]]+)\]/g)];
  const readings = [{ name: text, path: [] as string[] }];
  for (const { 0: whole, 1: dotted, 2: bracketed, index } of steps.reverse()) {
    const { name, path } = readings.at(-1)!;
    if (index + whole.length !== name.length) break;
    readings.push({ name: text.slice(0, index), path: [dotted ?? bracketed!, ...path] });
  }
  return readings;
}

const TENSOR_FACTS = ['min', 'max', 'mean', 'nans', 'infinities'] as const;

/** Follows a path into a value. A tensor's `shape`, `mean` and so on count as parts of it here. */
export function partAt(value: Value, path: string[]): Value | undefined {
  let current: Value | undefined = value;
  for (const step of path) {
    if (!current) return undefined;
    current = partNamed(current, step);
  }
  return current;
}

/** Whether a step of a path that a user gave means the part with this name. Quotes are optional. */
export function isStepNamed(name: string, step: string): boolean {
  return name === step || name === `"${step}"`;
}

function partNamed(value: Value, step: string): Value | undefined {
  const part = value.parts().find(({ name }) => isStepNamed(name, step));
  if (part) return part;
  const { tensor } = value;
  if (!tensor) return undefined;
  if (step === 'shape') return leafValue(step, `[${tensor.shape.join(' ')}]`);
  const fact = TENSOR_FACTS.find((name) => name === step);
  return fact && leafValue(step, String(tensor[fact]), tensor[fact]);
}

export function leafValue(name: string, text: string, number?: number): Value {
  return { name, key: NO_VALUE_KEY, number, text: () => text, parts: () => [] };
}
