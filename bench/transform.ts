// What saving a large marked file costs, in the worker that the editor uses.
import { sourceClient } from '../src/extension/source-client';
import { median, report } from './report.mjs';

const SOURCE = Array.from(
  { length: 500 },
  (_, i) => `/** @trace track */
export function total${i}(items: { price: number }[], rate: number): number {
  let sum: number = 0;
  for (const item of items) {
    const taxed: number = item.price * (1 + rate);
    if (taxed > ${i}) sum += taxed;
    else sum += Math.round(taxed);
  }
  return sum;
}
`,
).join('');

async function measure() {
  const worker = sourceClient();
  const times = [];
  for (let i = 0; i < 41; i++) {
    const start = performance.now();
    await worker.requests.survey('a.ts', `${SOURCE}// ${i}`);
    times.push(performance.now() - start);
  }
  worker.dispose();
  report('the transform of 5,000 lines, all traced', median(times.slice(10)), 'ms', 100);
}

void measure();
