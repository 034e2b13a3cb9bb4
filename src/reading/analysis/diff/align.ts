// Pairs the children of a scope with those of its counterpart: first the equal ones, then between
// those the calls with the same arguments, and then entries of the same name.
import { diffArrays } from 'diff';
import { firstWhere } from '../../../common/model/binary-search';
import type { Children } from './subtree-hashes';

/** Myers's algorithm is tried up to so many edits: on the lists, and then on their common keys. */
const MAX_EDITS = [200, 1000];
/** Past that, a key is matched with its next occurrence if that is this near. */
const GREEDY_REACH = 64;

export interface Run {
  kind: 'same' | 'paired' | 'deleted' | 'inserted';
  /** Where it starts among the old children, the new ones, and both merged. */
  old: number;
  new: number;
  at: number;
  count: number;
}

export type Keys = Children['keys'];
/** `count` keys are equal from these positions on. */
type Match = [old: number, next: number, count: number];

/** `pins` are pairs of positions, in order on both sides. */
export function align(old: Keys, next: Keys, pins: [number, number][]): Run[] {
  const runs: Run[] = [];
  let [o, n] = [0, 0];
  const add = (kind: Run['kind'], count: number): void => {
    const last = runs.at(-1);
    if (count === 0) return;
    if (last?.kind === kind) last.count += count;
    else runs.push({ kind, old: o, new: n, at: last ? last.at + last.count : 0, count });
    if (kind !== 'inserted') o += count;
    if (kind !== 'deleted') n += count;
  };
  const pair = (count: number): void => {
    for (let left = count; left > 0; left--) add(old[0][o] === next[0][n] ? 'same' : 'paired', 1);
  };
  const alignUpTo = (oldEnd: number, nextEnd: number, level: number): void => {
    const [a, b] = [old[level], next[level]];
    if (!a || !b || o === oldEnd || n === nextEnd) {
      add('deleted', oldEnd - o);
      return add('inserted', nextEnd - n);
    }
    while (o < oldEnd && n < nextEnd && a[o] === b[n]) pair(1);
    let tail = 0;
    const room = Math.min(oldEnd - o, nextEnd - n);
    while (tail < room && a[oldEnd - tail - 1] === b[nextEnd - tail - 1]) tail++;
    const [oldFrom, nextFrom, oldTo, nextTo] = [o, n, oldEnd - tail, nextEnd - tail];
    const [these, those] = [a.slice(o, oldTo), b.slice(n, nextTo)];
    const matches = these.length * those.length > 1 ? commonRuns(these, those) : [];
    const hasSameNames = (): boolean => these.every((_, i) => old[2][o + i] === next[2][n + i]);
    if (these.length === those.length && isBetterInPlace(these, those, matches) && hasSameNames()) {
      return pair(these.length + tail);
    }
    for (const [i, j, count] of matches) {
      alignUpTo(oldFrom + i, nextFrom + j, level + 1);
      pair(count);
    }
    alignUpTo(oldTo, nextTo, level + 1);
    pair(tail);
  };
  for (const [oldPin, nextPin] of pins) {
    alignUpTo(oldPin, nextPin, 0);
    pair(1);
  }
  alignUpTo(old[0].length, next[0].length, 0);
  return runs;
}

/** Values that recur can be matched by chance, out of step, at the price of more differences. */
function isBetterInPlace(a: number[], b: number[], matches: Match[]): boolean {
  let [edits, i, j] = [0, 0, 0];
  for (const [old, next, count] of [...matches, [a.length, b.length, 0] as Match]) {
    edits += Math.max(old - i, next - j);
    [i, j] = [old + count, next + count];
  }
  return a.reduce((changes, key, at) => changes + Number(key !== b[at]), 0) <= edits;
}

function commonRuns(a: number[], b: number[]): Match[] {
  const direct = myers(a, b, MAX_EDITS[0]!);
  if (direct) return direct;
  const [inA, inB] = [sharedIndices(a, b), sharedIndices(b, a)];
  const [these, those] = [inA.map((i) => a[i]!), inB.map((j) => b[j]!)];
  return (myers(these, those, MAX_EDITS[1]!) ?? greedy(these, those)).flatMap(([i, j, count]) =>
    Array.from({ length: count }, (_, k): Match => [inA[i + k]!, inB[j + k]!, 1]),
  );
}

function sharedIndices(keys: number[], others: number[]): number[] {
  const sorted = Float64Array.from(others).sort();
  const has = (key: number): boolean =>
    sorted[firstWhere(sorted.length, (i) => sorted[i]! >= key)] === key;
  const indices: number[] = [];
  keys.forEach((key, i) => has(key) && indices.push(i));
  return indices;
}

function myers(a: number[], b: number[], maxEditLength: number): Match[] | undefined {
  let [i, j] = [0, 0];
  return diffArrays(a, b, { maxEditLength })?.flatMap(({ added, removed, count }): Match[] => {
    const match: Match[] = added || removed ? [] : [[i, j, count]];
    if (!added) i += count;
    if (!removed) j += count;
    return match;
  });
}

function greedy(a: number[], b: number[]): Match[] {
  const matches: Match[] = [];
  for (let i = 0, j = 0; i < a.length && j < b.length; i++) {
    let at = j;
    while (at < j + GREEDY_REACH && b[at] !== a[i]) at++;
    if (b[at] !== a[i]) continue;
    matches.push([i, at, 1]);
    j = at + 1;
  }
  return matches;
}
