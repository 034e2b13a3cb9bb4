// What saving a large marked file costs.
import { survey } from '../src/annotate/typescript/survey';
import { compile } from '../src/transform';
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
const OPTIONS = { path: 'a.ts', url: 'file:///a.ts', compileLevel: 9, compilerOptions: {} };

function warm(work) {
  const times = Array.from({ length: 31 }, (_, i) => {
    const start = performance.now();
    work(`${SOURCE}// ${i}`, OPTIONS);
    return performance.now() - start;
  });
  return median(times.slice(10));
}

report('the transform of 5,000 lines, all traced', warm(survey), 'ms', 100);
report('  and stripping their types for the cache', warm(compile), 'ms');
