// Reverse-mode gradients. Each operation notes its inputs, and how a gradient flows back to them.
import { inferEinsum } from './shapes';
import { contract, map, sumTo, Tensor, zip } from './tensor';

type Link = [input: Tensor, back: (gradient: Tensor) => Tensor];

const links = new WeakMap<Tensor, Link[]>();

function linked(output: Tensor, ...inputs: Link[]): Tensor {
  links.set(output, inputs);
  return output;
}

const times = (a: Tensor, b: Tensor): Tensor => zip(a, b, (x, y) => x * y);

/** `slope` is the derivative of `f`. */
function unary(f: (x: number) => number, slope: (x: number) => number): (a: Tensor) => Tensor {
  return (a) => linked(map(a, f), [a, (gradient) => times(gradient, map(a, slope))]);
}

const logistic = (x: number): number => 1 / (1 + Math.exp(-x));

export const negate = unary(
  (x) => -x,
  () => -1,
);
export const oneMinus = unary(
  (x) => 1 - x,
  () => -1,
);
export const ln = unary(Math.log, (x) => 1 / x);
export const relu = unary(
  (x) => Math.max(x, 0),
  (x) => Number(x > 0),
);
export const sigmoid = unary(logistic, (x) => logistic(x) * logistic(-x));
/** `ln(1 + exp(x))`, written so that nothing overflows. */
export const softplus = unary((x) => Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x))), logistic);

export function add(a: Tensor, b: Tensor): Tensor {
  return linked(
    zip(a, b, (x, y) => x + y),
    [a, (gradient) => sumTo(gradient, a.shape)],
    [b, (gradient) => sumTo(gradient, b.shape)],
  );
}

export function subtract(a: Tensor, b: Tensor): Tensor {
  return add(a, negate(b));
}

export function multiply(a: Tensor, b: Tensor): Tensor {
  return linked(
    times(a, b),
    [a, (gradient) => sumTo(times(gradient, b), a.shape)],
    [b, (gradient) => sumTo(times(gradient, a), b.shape)],
  );
}

export function mean(a: Tensor): Tensor {
  const size = a.data.length;
  const back = (gradient: Tensor): Tensor => map(a, () => gradient.item / size);
  return linked(
    map(sumTo(a, []), (sum) => sum / size),
    [a, back],
  );
}

/** The gradient of an einsum is another one, with the result in the operand's place. */
export function einsum(spec: string, a: Tensor, b: Tensor): Tensor {
  const { terms, lengths } = inferEinsum(spec, a.shape, b.shape);
  const [left, right, result] = terms;
  return linked(
    contract({ terms, lengths }, a, b),
    [a, (gradient) => contract({ terms: [result, right, left], lengths }, gradient, b)],
    [b, (gradient) => contract({ terms: [left, result, right], lengths }, a, gradient)],
  );
}

/** Of the sum of `output`'s elements, with respect to each of `inputs`. */
export function gradients(output: Tensor, inputs: Tensor[]): Tensor[] {
  // A set keeps its order, so each tensor comes after all that it was made from.
  const order = new Set<Tensor>();
  const visit = (tensor: Tensor): void => {
    if (order.has(tensor)) return;
    for (const [input] of links.get(tensor) ?? []) visit(input);
    order.add(tensor);
  };
  visit(output);

  const found = new Map([[output, map(output, () => 1)]]);
  for (const tensor of [...order].reverse()) {
    for (const [input, back] of links.get(tensor) ?? []) {
      const [share, earlier] = [back(found.get(tensor)!), found.get(input)];
      found.set(input, earlier ? zip(earlier, share, (x, y) => x + y) : share);
    }
  }
  return inputs.map((input) => found.get(input) ?? new Tensor(input.shape, input.dtype));
}
