// The actions that add or remove many type annotations at once, for TypeScript and OCaml alike.
// A *target* is a variable, parameter or result that can have an annotation.
import { plural } from '../common/model/text';
import type { ActionId, ActionResult, AvailableAction } from './code-actions';
import type { TextEdit } from './text-edits';

export type TypeOperation = 'add' | 'remove';

/** A target that was left as it is, and why. */
export interface Refusal {
  name: string;
  reason: string;
}

const MAX_LISTED_REFUSALS = 5;

/** The actions on the selection and on the function at the cursor, if they have anything to do. */
export function bulkActions<Target extends { isAnnotated: boolean }>(
  { selection, fn }: { selection: Target[]; fn?: { name: string; targets: Target[] } },
  change: (targets: Target[], operation: TypeOperation) => ActionResult | Promise<ActionResult>,
): AvailableAction[] {
  const actions: AvailableAction[] = [];
  const offer = (id: ActionId, title: string, all: Target[], operation: TypeOperation): void => {
    const targets = all.filter(({ isAnnotated }) => isAnnotated === (operation === 'remove'));
    if (targets.length === 0) return;
    actions.push({ id, title, isDeferred: true, resolve: () => change(targets, operation) });
  };
  offer('addSelectionTypes', 'Add types to the selection', selection, 'add');
  offer('removeSelectionTypes', 'Remove the types in the selection', selection, 'remove');
  if (fn) {
    offer('addFunctionTypes', `Add types to all of ${fn.name}`, fn.targets, 'add');
    offer('removeFunctionTypes', `Remove all types from ${fn.name}`, fn.targets, 'remove');
  }
  return actions;
}

/** The result of an action on `targetCount` targets, some or all of which may have been refused. */
export function resultWithRefusals(
  edits: TextEdit[],
  targetCount: number,
  refusals: Refusal[],
): ActionResult {
  const [first] = refusals;
  if (!first) return { edits };
  if (targetCount === 1) return { whyNot: first.reason };
  const names = refusals.slice(0, MAX_LISTED_REFUSALS).map(({ name }) => name);
  const listed = names.join(', ') + (refusals.length > names.length ? ', …' : '');
  const note =
    `${refusals.length} of ${plural(targetCount, 'place')} could not be changed (${listed}). ` +
    `For ${first.name}: ${first.reason}`;
  return refusals.length === targetCount ? { whyNot: note } : { edits, note };
}
