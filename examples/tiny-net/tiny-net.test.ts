import assert from 'node:assert/strict';
import { it } from 'node:test';
import * as ops from './autodiff';
import { randomTensor } from './data';
import { adam, sgd } from './optimizers';
import { broadcast, inferEinsum, ShapeError, type Shape } from './shapes';
import { Tensor } from './tensor';

const CASES: Record<string, [Shape[], (...inputs: Tensor[]) => Tensor]> = {
  'a sum that broadcasts both ways': [[[3, 1], [4]], ops.add],
  'a product that broadcasts': [
    [
      [2, 3, 4],
      [3, 1],
    ],
    ops.multiply,
  ],
  'a product of matrices': [
    [
      [2, 3],
      [3, 4],
    ],
    (a, b) => ops.einsum('ij,jk->ik', a, b),
  ],
  'an einsum with a diagonal and a lone axis': [
    [
      [3, 3],
      [2, 3],
    ],
    (a, b) => ops.einsum('ii,ji->i', a, b),
  ],
  'an input that is used twice': [[[4]], (a) => ops.subtract(ops.softplus(a), ops.multiply(a, a))],
  'a rectifier': [[[6]], ops.relu],
  'a logarithm': [[[4]], (a) => ops.ln(ops.oneMinus(ops.sigmoid(a)))],
};

for (const [name, [shapes, f]] of Object.entries(CASES)) {
  it(`the gradient of ${name} matches finite differences`, () => {
    const inputs = shapes.map((shape) => new Tensor(shape, 'float64', randomTensor(shape).data));
    const loss = () => ops.mean(ops.sigmoid(f(...inputs)));
    ops.gradients(loss(), inputs).forEach((gradient, p) => {
      const { data, shape } = inputs[p];
      assert.deepEqual(gradient.shape, shape);
      data.forEach((value, i) => {
        const lossAt = (x: number) => ((data[i] = x), loss().item);
        const slope = (lossAt(value + 1e-5) - lossAt(value - 1e-5)) / 2e-5;
        data[i] = value;
        assert.ok(Math.abs(slope - gradient.data[i]) < 1e-7, `${slope} is not ${gradient.data[i]}`);
      });
    });
  });
}

it('shapes are inferred, or refused', () => {
  assert.deepEqual(broadcast([32, 1], [32]), [32, 32]);
  assert.throws(() => broadcast([2, 3], [2]), ShapeError);
  assert.throws(() => inferEinsum('ij,jk->ik', [2, 3], [4, 5]), /j is both 3 and 4/);
});

for (const optimizer of [sgd, adam]) {
  it(`${optimizer.name} finds the bottom of a bowl`, () => {
    const x = new Tensor([2], 'float64', [3, -4]);
    const optimize = optimizer([x], 0.1);
    for (let step = 0; step < 300; step++) optimize(ops.gradients(ops.multiply(x, x), [x]));
    assert.ok(Math.hypot(...x.data) < 1e-3);
  });
}
