/** A recorded value, or a part of one, however it is shown. Its parts are read when asked for. */
export interface Value {
  /** Its key or index in what holds it. */
  name: string;
  /** Values with the same key are the same; 0 if there is no such key. */
  key: number;
  number?: number;
  tensor?: Tensor;
  text(): string;
  /** For a tensor, its stored slices along the first axis and then its other properties. */
  parts(): Value[];
}

/** What is known of a whole tensor, also where its elements were not stored. */
export interface Tensor {
  dtype: string;
  shape: number[];
  /** Of the finite elements; NaN if there are none. */
  min: number;
  max: number;
  mean: number;
  nans: number;
  infinities: number;
  /** Indices in row-major order, or -1. */
  firstNan: number;
  firstInfinity: number;
  /** The first one, with its sign. */
  infinity: number;
}

export function elementCount({ shape }: Pick<Tensor, 'shape'>): number {
  return shape.reduce((size, length) => size * length, 1);
}

/** To four significant figures, unless it is whole. */
export function roundNumber(number: number): string {
  if (Number.isSafeInteger(number) || !Number.isFinite(number)) return String(number);
  const rounded = Number(number.toPrecision(4));
  return Math.abs(rounded) >= 1e6 ? rounded.toExponential() : String(rounded);
}

/** `(float32)[2 3]` */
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

/** `.items[2].price` */
export function formatPath(path: string[]): string {
  const step = (name: string): string =>
    /^[\p{ID_Start}$_][\p{ID_Continue}$']*$/u.test(name) ? `.${name}` : `[${name}]`;
  return path.map(step).join('');
}

/** The ways to read `Cart.add.items[2]` as a name and a path, longest name first. */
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

/** A tensor's summary counts as parts of it here. */
export function partAt(value: Value, path: string[]): Value | undefined {
  let at: Value | undefined = value;
  for (const step of path) {
    const tensor: Tensor | undefined = at?.tensor;
    const fact = TENSOR_FACTS.find((name) => name === step);
    at = at?.parts().find(({ name }) => name === step || name === `"${step}"`);
    if (!at && tensor && fact) at = leafValue(step, String(tensor[fact]), tensor[fact]);
    if (!at && tensor && step === 'shape') at = leafValue(step, `[${tensor.shape.join(' ')}]`);
  }
  return at;
}

export function leafValue(name: string, text: string, number?: number): Value {
  return { name, key: 0, number, text: () => text, parts: () => [] };
}
