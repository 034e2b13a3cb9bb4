// Everything random comes from one seed, so that two runs can be compared.
import { sizeOf, type Shape } from './shapes';
import { Tensor } from './tensor';

let state = 2026;

/** From -1 to 1. */
function random(): number {
  state = (state * 48271) % 0x7fffffff;
  return (2 * state) / 0x7fffffff - 1;
}

export function randomTensor(shape: Shape): Tensor {
  return new Tensor(shape, 'float32', Array.from({ length: sizeOf(shape) }, random));
}

/** For each point in the plane: 1 if it lies outside a disc that covers half the square, else 0. */
export function outsideDisc({ shape: [count], data }: Tensor): number[] {
  return Array.from({ length: count }, (_, i) =>
    Number(Math.hypot(data[2 * i], data[2 * i + 1]) > 0.8),
  );
}
