// Shape inference: what comes out of an operation, worked out before any arithmetic.

export type Shape = readonly number[];

export class ShapeError extends Error {}

export function sizeOf(shape: Shape): number {
  return shape.reduce((size, length) => size * length, 1);
}

/** Shapes are lined up at their ends, and an axis of length 1 stretches to fit the other. */
export function broadcast(a: Shape, b: Shape): Shape {
  const rank = Math.max(a.length, b.length);
  return Array.from({ length: rank }, (_, axis) => {
    const [left, right] = [a[axis - rank + a.length] ?? 1, b[axis - rank + b.length] ?? 1];
    if (left === right || left === 1 || right === 1) return left === 1 ? right : left;
    throw new ShapeError(`[${a}] and [${b}] do not broadcast.`);
  });
}

/** How far one step along each axis of `target` moves in a tensor that is stretched to it. */
export function stridesIn(shape: Shape, target: Shape): number[] {
  return target.map((_, axis) => {
    const own = axis - target.length + shape.length;
    return own < 0 || shape[own] === 1 ? 0 : sizeOf(shape.slice(own + 1));
  });
}

/** A letter for each axis of two operands and their result, and the length that each stands for. */
export interface Contraction {
  terms: [left: string, right: string, result: string];
  lengths: Map<string, number>;
}

/** Reads an einsum such as `bi,io->bo`. A letter that the result lacks is summed over. */
export function inferEinsum(spec: string, left: Shape, right: Shape): Contraction {
  const match = /^([a-z]*),([a-z]*)->([a-z]*)$/.exec(spec);
  if (!match) throw new ShapeError(`${spec} is not an einsum of two operands.`);
  const terms: Contraction['terms'] = [match[1], match[2], match[3]];
  const lengths = new Map<string, number>();
  [left, right].forEach((shape, operand) => {
    const letters = [...terms[operand]];
    if (letters.length !== shape.length)
      throw new ShapeError(`[${shape}] is not "${terms[operand]}".`);
    letters.forEach((letter, axis) => {
      const known = lengths.get(letter) ?? shape[axis];
      if (known !== shape[axis])
        throw new ShapeError(`${letter} is both ${known} and ${shape[axis]}.`);
      lengths.set(letter, known);
    });
  });
  const unknown = [...terms[2]].find((letter) => !lengths.has(letter));
  if (unknown) throw new ShapeError(`No operand has the axis ${unknown}.`);
  return { terms, lengths };
}
