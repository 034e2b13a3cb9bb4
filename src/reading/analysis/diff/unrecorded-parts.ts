// Tells which differences between two values come only from how much of each was recorded.
import { NO_VALUE_KEY } from '../../../common/model/ids';
import type { Value } from '../../../common/model/value';

/** Whether one of the values lacks some of its own parts, which the other may have. */
export function isBlindSpot(old: Value, now: Value, spansFormats: boolean): boolean {
  // An object that is cut is still not a number, nor `undefined`.
  if (old.key === NO_VALUE_KEY || now.key === NO_VALUE_KEY) return false;
  if (old.isOverBudget || now.isOverBudget) return true;
  if (!old.head || !now.head) return false;
  // A budget leaves room for later parts, which the bound on a value's size cuts in the other run.
  if (old.isCut !== now.isCut && old.head === now.head) return true;
  return spansFormats && [old, now].some((value) => value.parts().some(isPrivateField));
}

/** For a part of two values that are a blind spot. */
export function isUnrecordedPart(
  part: { old: Value | undefined; new: Value | undefined },
  oldHolder: Value,
  newHolder: Value,
): boolean {
  if (part.old && part.new) return false;
  const lackingHolder = part.old ? newHolder : oldHolder;
  // Only the older format has no identities.
  const hasNoPrivateFields = lackingHolder.identity === undefined;
  return lackingHolder.isCut || (hasNoPrivateFields && isPrivateField((part.old ?? part.new)!));
}

/**
 * Whether the class or the size differs. An object that is too deep for the budget is not given to
 * its printer, nor taken for a tensor, so what those make of it in the other run says nothing.
 */
export function haveOtherHeads(old: Value, now: Value): boolean {
  if (!old.head || !now.head || old.tensor || now.tensor) return false;
  const mayBePrinted = (whole: Value, cut: Value): boolean =>
    whole.head === 'Object' && cut.isOverBudget === true && !cut.head!.endsWith(')');
  return old.head !== now.head && !mayBePrinted(old, now) && !mayBePrinted(now, old);
}

function isPrivateField({ name }: Value): boolean {
  return name.startsWith('#');
}
