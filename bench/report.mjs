export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

function print(what, value, unit, target, isMet) {
  const verdict = target ? ` (${target}: ${isMet ? 'met' : 'MISSED'})` : '';
  console.log(`${what}: ${`${Number(value.toPrecision(3))} ${unit}`.trim()}${verdict}`);
  if (!isMet) process.exitCode = 1;
}

/** Prints a figure, and fails the benchmark if it is above its target. */
export function report(what, value, unit, atMost = Infinity) {
  print(what, value, unit, atMost < Infinity && `at most ${atMost}`, value <= atMost);
}

export function reportAtLeast(what, value, unit, atLeast) {
  print(what, value, unit, `at least ${atLeast}`, value >= atLeast);
}
