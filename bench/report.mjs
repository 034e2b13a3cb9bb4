export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** Prints a figure, and fails the benchmark if it is above its target. */
export function report(what, value, unit, atMost = Infinity) {
  const verdict =
    atMost === Infinity ? '' : ` (at most ${atMost}: ${value <= atMost ? 'met' : 'MISSED'})`;
  console.log(`${what}: ${Number(value.toPrecision(3))} ${unit}${verdict}`);
  if (!(value <= atMost)) process.exitCode = 1;
}
