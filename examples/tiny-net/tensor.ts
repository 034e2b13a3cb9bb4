// Dense tensors and the three loops that everything else is made of.
import { broadcast, ShapeError, sizeOf, stridesIn, type Contraction, type Shape } from './shapes';

export type Dtype = 'float32' | 'float64';

export class Tensor {
  readonly data: Float32Array | Float64Array;

  constructor(
    readonly shape: Shape,
    readonly dtype: Dtype = 'float32',
    values?: ArrayLike<number>,
  ) {
    const size = sizeOf(shape);
    if (values && values.length !== size) throw new ShapeError(`[${shape}] needs ${size} values.`);
    this.data = dtype === 'float32' ? new Float32Array(size) : new Float64Array(size);
    if (values) this.data.set(values);
  }

  /** The value of a tensor that has only one. */
  get item(): number {
    if (this.data.length !== 1) throw new ShapeError(`[${this.shape}] is not one number.`);
    return this.data[0];
  }
}

function wider(a: Tensor, b: Tensor): Dtype {
  return a.dtype === 'float64' ? a.dtype : b.dtype;
}

/** Visits every index of `space`, with the offset that each list of strides gives it. */
function walk(space: Shape, strides: number[][], visit: (offsets: number[]) => void): void {
  const index = space.map(() => 0);
  const offsets = strides.map(() => 0);
  for (let left = sizeOf(space); left > 0; left--) {
    visit(offsets);
    for (let axis = space.length - 1; axis >= 0; axis--) {
      const wraps = ++index[axis] === space[axis];
      strides.forEach((stride, i) => (offsets[i] += stride[axis] * (wraps ? 1 - space[axis] : 1)));
      if (!wraps) break;
      index[axis] = 0;
    }
  }
}

export function map(a: Tensor, f: (x: number) => number): Tensor {
  return new Tensor(a.shape, a.dtype, Array.from(a.data, f));
}

/** Element by element, with broadcasting. */
export function zip(a: Tensor, b: Tensor, f: (x: number, y: number) => number): Tensor {
  const out = new Tensor(broadcast(a.shape, b.shape), wider(a, b));
  const strides = [a, b, out].map(({ shape }) => stridesIn(shape, out.shape));
  walk(out.shape, strides, ([i, j, k]) => (out.data[k] = f(a.data[i], b.data[j])));
  return out;
}

/** Undoes broadcasting: sums over the axes along which `shape` was stretched. */
export function sumTo(a: Tensor, shape: Shape): Tensor {
  const out = new Tensor(shape, a.dtype);
  const strides = [stridesIn(a.shape, a.shape), stridesIn(shape, a.shape)];
  walk(a.shape, strides, ([i, k]) => (out.data[k] += a.data[i]));
  return out;
}

export function contract({ terms, lengths }: Contraction, a: Tensor, b: Tensor): Tensor {
  const shapeOf = (term: string): Shape => [...term].map((letter) => lengths.get(letter)!);
  const strideOf = (term: string, letter: string): number =>
    [...term].reduce(
      (sum, own, axis) => sum + (own === letter ? sizeOf(shapeOf(term.slice(axis + 1))) : 0),
      0,
    );
  const out = new Tensor(shapeOf(terms[2]), wider(a, b));
  const strides = terms.map((term) => [...lengths.keys()].map((letter) => strideOf(term, letter)));
  walk([...lengths.values()], strides, ([i, j, k]) => (out.data[k] += a.data[i] * b.data[j]));
  return out;
}
