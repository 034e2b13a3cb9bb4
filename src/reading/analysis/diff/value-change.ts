import type { Change, ChangedPart } from '../../../common/model/entry';
import {
  formatPath,
  roundNumber,
  tensorType,
  type Tensor,
  type Value,
} from '../../../common/model/value';
import { oneLine } from '../one-line';
import type { Essence } from './normalizer';

const MAX_PARTS = 20;
const MAX_COMPARED = 20_000;
/** Shorter values are easier to read whole. */
const WHOLE_LENGTH = 50;
const SHOWN_LENGTH = 200;
const CONTEXT = 30;
const ABSENT = '(none)';

type Readable = (text: string) => string;
type Pair = [path: string[], old: Value | undefined, next: Value | undefined];

/** Which parts of a value have changed, and from what to what. */
export function valueChange(
  old: Value | undefined,
  next: Value | undefined,
  essence: Essence,
  [readOld, readNext]: [Readable, Readable],
): Change {
  const parts: ChangedPart[] = [];
  const textsOf = ([, a, b]: Pair): [string, string] => [
    a ? readOld(a.text()) : ABSENT,
    b ? readNext(b.text()) : ABSENT,
  ];
  let room = MAX_COMPARED;
  const pending: Pair[] = [[[], old, next]];
  for (let pair; parts.length <= MAX_PARTS && (pair = pending.pop());) {
    const [path, a, b] = pair;
    const texts = textsOf(pair);
    const isShort = path.length === 0 && texts.every(({ length }) => length <= WHOLE_LENGTH);
    const facts = a?.tensor && b?.tensor ? tensorChanges(formatPath(path), a.tensor, b.tensor) : [];
    parts.push(...facts);
    if (facts.length > 0) continue;
    const inner = a && b && !isShort && room > 0 ? pairedParts(path, a, b) : [];
    room -= inner.length;
    const compared = inner.map((one) => [one[0].at(-1)!, ...textsOf(one)] as const);
    const differs = essence.guarded(() =>
      compared.map(
        ([name, x, y]) => essence.ofValue(name, x, ': ') !== essence.ofValue(name, y, ': '),
      ),
    );
    if (differs.includes(true))
      for (const one of inner.filter((_, i) => differs[i]).reverse()) pending.push(one);
    else parts.push({ path: formatPath(path), ...fromFirstDifference(...texts) });
  }
  return { kind: 'changed', parts: parts.slice(0, MAX_PARTS), hasMore: parts.length > MAX_PARTS };
}

/** Only the type if that differs, since all the rest follows. With none, the elements must be looked at. */
function tensorChanges(path: string, old: Tensor, next: Tensor): ChangedPart[] {
  const type = { path, old: tensorType(old), new: tensorType(next) };
  const facts = (['nans', 'infinities', 'mean', 'min', 'max'] as const).map((fact) => ({
    path: `${path}.${fact}`,
    old: roundNumber(old[fact]),
    new: roundNumber(next[fact]),
  }));
  return type.old === type.new ? facts.filter((fact) => fact.old !== fact.new) : [type];
}

function pairedParts(path: string[], old: Value, next: Value): Pair[] {
  const [before, after] = [old, next].map(
    (one) => new Map(one.parts().map((part) => [part.name, part])),
  );
  if (before!.size === 0 || after!.size === 0) return [];
  const names = new Set([...after!.keys(), ...before!.keys()]);
  return [...names].map((name) => [[...path, name], before!.get(name), after!.get(name)]);
}

/** Long texts are shown from just before they part. */
function fromFirstDifference(old: string, next: string): { old: string; new: string } {
  let same = 0;
  while (same < old.length && old[same] === next[same]) same++;
  const from = same > SHOWN_LENGTH / 2 ? same - CONTEXT : 0;
  const shown = (text: string): string =>
    (from ? '…' : '') + oneLine(text.slice(from), SHOWN_LENGTH);
  return { old: shown(old), new: shown(next) };
}
