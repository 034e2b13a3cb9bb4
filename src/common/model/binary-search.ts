/**
 * Binary search. Returns the first index below `length` that passes `test`, or `length` if none
 * does. Every index after one that passes must pass too.
 */
export function firstWhere(length: number, test: (index: number) => boolean): number {
  let low = 0;
  let high = length;
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (test(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
