import type { Tensor } from './tensor';

/** Moves the parameters one step against their gradients, in place. */
export type Optimizer = (gradients: Tensor[]) => void;

export function sgd(parameters: Tensor[], rate: number): Optimizer {
  return (gradients) =>
    parameters.forEach(({ data }, p) =>
      gradients[p].data.forEach((slope, i) => (data[i] -= rate * slope)),
    );
}

/** Each parameter's step is scaled by running averages of its gradient and of that one's square. */
export function adam(
  parameters: Tensor[],
  rate: number,
  decay = 0.9,
  squareDecay = 0.999,
): Optimizer {
  const averages = parameters.map(({ data }) => new Float64Array(data.length));
  const squares = parameters.map(({ data }) => new Float64Array(data.length));
  let steps = 0;
  return (gradients) => {
    steps++;
    parameters.forEach(({ data }, p) =>
      gradients[p].data.forEach((slope, i) => {
        averages[p][i] += (1 - decay) * (slope - averages[p][i]);
        squares[p][i] += (1 - squareDecay) * (slope ** 2 - squares[p][i]);
        // Both averages start at zero, and are corrected for that.
        const average = averages[p][i] / (1 - decay ** steps);
        const square = squares[p][i] / (1 - squareDecay ** steps);
        data[i] -= (rate * average) / (Math.sqrt(square) + 1e-8);
      }),
    );
  };
}
