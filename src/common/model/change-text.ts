import type { Change } from './entry';

/** A line such as `cart.total = 40 → 45` for each part of a value that has changed. */
export function changeLines(name: string, change: Change, sign = ' = '): string[] {
  if (change.kind !== 'changed') return [];
  const lines = change.parts.map((part) => {
    const subject = name + part.path;
    return `${subject && subject + sign}${part.old} → ${part.new}`;
  });
  return change.hasMore ? [...lines, '… and more'] : lines;
}
