// Narrows the change of a large value down to the parts that differ: `.items[2].price`, from 4 to
// 5.
import type { Change, ChangedPart } from '../../../common/model/entry';
import { formatPath, roundNumber, tensorType, type Value } from '../../../common/model/value';
import { oneLine } from '../one-line';
import type { Normalizer } from './normalizer';
import { areDescribedOtherwise, isSummaryOfOther } from './older-values';
import { haveOtherHeads, isBlindSpot, isUnrecordedPart } from './unrecorded-parts';

const MAX_CHANGED_PARTS = 20;
const MAX_PARTS_COMPARED = 20_000;
/** A value of up to this length is easier to read whole than part by part. */
const MAX_WHOLE_LENGTH = 50;
const MAX_SHOWN_LENGTH = 200;
/** A long text is shown from this many characters before its first difference. */
const CONTEXT_LENGTH = 30;
const ABSENT = '(none)';
const TENSOR_STATISTICS = ['nans', 'infinities', 'mean', 'min', 'max'] as const;

export interface ValueChangeContext {
  normalizer: Normalizer;
  /** One run may have recorded less of a value than the other. See blind-spots.ts. */
  hasBlindSpots: boolean;
  /** The values are printed lines, which are shown as text, however long they are. */
  isOutput: boolean;
  /** `ViewedTrace.readable` of each run. */
  readableOld: (text: string) => string;
  readableNew: (text: string) => string;
}

/** The parts at one path in the two values. One of the values may have no part there. */
interface PartPair {
  path: string[];
  old: Value | undefined;
  new: Value | undefined;
  oldText: string;
  newText: string;
}

export type ValueChange = Extract<Change, { kind: 'changed' }>;

/** The change has no parts if the values differ only in what one run has not recorded. */
export function valueChange(
  oldValue: Value | undefined,
  newValue: Value | undefined,
  context: ValueChangeContext,
): ValueChange {
  const whole = pairOf([], oldValue, newValue, context);
  if (context.hasBlindSpots) {
    const { change, metBlindSpot } = changedParts(whole, context);
    if (metBlindSpot) return change;
  }
  if (isShortWholeValue(whole) && tensorChanges(whole).length === 0) {
    return { kind: 'changed', parts: [changedPartOf(whole)], hasMore: false };
  }
  return changedParts(whole, { ...context, hasBlindSpots: false }).change;
}

function changedParts(
  whole: PartPair,
  context: ValueChangeContext,
): { change: ValueChange; metBlindSpot: boolean } {
  const { hasBlindSpots, normalizer } = context;
  let metBlindSpot = false;
  const changed: ChangedPart[] = [];
  let comparedCount = 0;
  const stack = [whole];
  // Finding one part more than is shown tells that there are more.
  while (stack.length > 0 && changed.length <= MAX_CHANGED_PARTS) {
    const pair = stack.pop()!;
    const spansFormats = hasBlindSpots && normalizer.spansFormats && pair.old && pair.new;
    if (spansFormats && areDescribedOtherwise(pair.old!, pair.new!)) {
      metBlindSpot = true;
      continue;
    }
    const statistics = tensorChanges(pair);
    if (statistics.length > 0) {
      changed.push(...statistics);
      continue;
    }
    const innerPairs = comparedCount < MAX_PARTS_COMPARED ? pairParts(pair, context) : [];
    comparedCount += innerPairs.length;
    let differing = keepDiffering(innerPairs, normalizer);
    if (hasBlindSpots && pair.old && pair.new) {
      const { old, new: now } = pair;
      const heads = {
        ...pair,
        oldText: old.head ?? pair.oldText,
        newText: now.head ?? pair.newText,
      };
      const isSummary = normalizer.spansFormats && isSummaryOfOther(old, now);
      if (isSummary) differing = differing.filter((inner) => inner.old && inner.new);
      const isBlind = isSummary || isBlindSpot(old, now, normalizer.spansFormats);
      metBlindSpot ||= isBlind;
      if (isBlind) differing = differing.filter((inner) => !isUnrecordedPart(inner, old, now));
      if (!isSummary && haveOtherHeads(old, now) && (isBlind || differing.length > 0)) {
        changed.push(changedPartOf(heads));
      }
      if (isBlind && differing.length === 0) continue;
    }
    if (differing.length === 0) changed.push(changedPartOf(pair));
    for (const inner of differing.reverse()) stack.push(inner);
  }
  const parts = changed.slice(0, MAX_CHANGED_PARTS);
  const hasMore = changed.length > MAX_CHANGED_PARTS;
  return { change: { kind: 'changed', parts, hasMore }, metBlindSpot };
}

function pairOf(
  path: string[],
  oldPart: Value | undefined,
  newPart: Value | undefined,
  { readableOld, readableNew }: ValueChangeContext,
): PartPair {
  return {
    path,
    old: oldPart,
    new: newPart,
    oldText: oldPart ? readableOld(oldPart.text()) : ABSENT,
    newText: newPart ? readableNew(newPart.text()) : ABSENT,
  };
}

function isShortWholeValue({ oldText, newText }: PartPair): boolean {
  return Math.max(oldText.length, newText.length) <= MAX_WHOLE_LENGTH;
}

/** Pairs the parts of two values by name. Returns no pairs unless both values have parts. */
function pairParts(pair: PartPair, context: ValueChangeContext): PartPair[] {
  if (!pair.old || !pair.new || context.isOutput) return [];
  const oldParts = partsByName(pair.old);
  const newParts = partsByName(pair.new);
  if (oldParts.size === 0 || newParts.size === 0) return [];
  const names = new Set([...newParts.keys(), ...oldParts.keys()]);
  return [...names].map((name) =>
    pairOf([...pair.path, name], oldParts.get(name), newParts.get(name), context),
  );
}

function partsByName(value: Value): Map<string, Value> {
  return new Map(value.parts().map((part) => [part.name, part]));
}

/**
 * The ignore pattern sees a part as `name: value`, which is how it looks inside the whole value.
 */
function keepDiffering(pairs: PartPair[], normalizer: Normalizer): PartPair[] {
  const differs = ({ path, oldText, newText }: PartPair): boolean => {
    const name = path.at(-1)!;
    return (
      normalizer.normalizeValue(name, oldText, ': ') !==
      normalizer.normalizeValue(name, newText, ': ')
    );
  };
  return normalizer.withTimeLimit(() => pairs.filter(differs));
}

/**
 * For two tensors, the statistics that differ. If their types differ, everything else follows from
 * that, and only the type is given. If nothing is returned, the elements must be compared.
 */
function tensorChanges(pair: PartPair): ChangedPart[] {
  const oldTensor = pair.old?.tensor;
  const newTensor = pair.new?.tensor;
  if (!oldTensor || !newTensor) return [];
  const path = formatPath(pair.path);
  const type = { path, old: tensorType(oldTensor), new: tensorType(newTensor) };
  if (type.old !== type.new) return [type];
  const statistics = TENSOR_STATISTICS.map((name) => ({
    path: `${path}.${name}`,
    old: roundNumber(oldTensor[name]),
    new: roundNumber(newTensor[name]),
  }));
  return statistics.filter((statistic) => statistic.old !== statistic.new);
}

/** Texts with a long common start are shown from just before they begin to differ. */
function changedPartOf({ path, oldText, newText }: PartPair): ChangedPart {
  let commonLength = 0;
  while (commonLength < oldText.length && oldText[commonLength] === newText[commonLength])
    commonLength++;
  const start = commonLength > MAX_SHOWN_LENGTH / 2 ? commonLength - CONTEXT_LENGTH : 0;
  const excerptOf = (text: string): string =>
    (start > 0 ? '…' : '') + oneLine(text.slice(start), MAX_SHOWN_LENGTH);
  return { path: formatPath(path), old: excerptOf(oldText), new: excerptOf(newText) };
}
