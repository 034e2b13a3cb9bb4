// Trains a network with one hidden layer to tell which points lie outside a disc.
import * as ops from './autodiff';
import { outsideDisc, randomTensor } from './data';
import { adam, sgd } from './optimizers';
import { Tensor } from './tensor';

// Each switch brings in a bug. They are also flags: --broadcast-bug and --nan-bug.
const BROADCAST_BUG = false;
const NAN_BUG = false;

declare const process: { argv: string[] };
const has = (flag: string) => process.argv.includes(flag);
const [STEPS, BATCH, HIDDEN] = [500, 32, 8];
const parameters = [[2, HIDDEN], [HIDDEN], [HIDDEN, 1], [1]].map(randomTensor);
const optimize = has('--sgd') ? sgd(parameters, 0.5) : adam(parameters, 0.05);

function predict(points: Tensor): Tensor {
  const [weights, bias, outWeights, outBias] = parameters;
  const hidden = ops.relu(ops.add(ops.einsum('bi,ih->bh', points, weights), bias));
  return ops.add(ops.einsum('bh,ho->bo', hidden, outWeights), outBias);
}

function labelsOf(points: Tensor): Tensor {
  const shape = BROADCAST_BUG || has('--broadcast-bug') ? [BATCH] : [BATCH, 1];
  return new Tensor(shape, 'float32', outsideDisc(points));
}

function crossEntropy(logits: Tensor, labels: Tensor): Tensor {
  if (NAN_BUG || has('--nan-bug')) {
    const chance: Tensor = ops.sigmoid(logits);
    const lnYes: Tensor = ops.ln(chance);
    const lnNo: Tensor = ops.ln(ops.oneMinus(chance));
    const yes = ops.multiply(labels, lnYes);
    return ops.negate(ops.add(yes, ops.multiply(ops.oneMinus(labels), lnNo)));
  }
  return ops.subtract(ops.softplus(logits), ops.multiply(labels, logits));
}

function trainStep(step: number): void {
  const points: Tensor = randomTensor([BATCH, 2]);
  const losses: Tensor = crossEntropy(predict(points), labelsOf(points));
  const average = ops.mean(losses);
  optimize(ops.gradients(average, parameters));
  const loss = average.item;
  if (step % 100 === 0) console.log(`step ${step}: loss ${loss.toFixed(4)}`);
}

for (let step = 0; step <= STEPS; step++) trainStep(step);
