// Finds out whether the value budget has cut what a row shows, so that the details can say so.
import type { Address } from '../../../common/model/address';
import type { Trace } from '../../../common/model/trace';
import type { Value } from '../../../common/model/value';
import { childAt } from '../child-ref';
import { valuesOfScope } from './scope-values';
import { namedValueAt } from './selected-value';

/** A value that the budget has cut is small, so a search that goes on for longer finds nothing. */
const MAX_PARTS_VISITED = 300;

/** For a scope, it looks at the values that the details pane lists. */
export function isOverBudgetAt(trace: Trace, address: Address): boolean {
  if (!trace.run.overBudget?.length) return false;
  const entry = childAt(trace, address.scope, address.positions[0] ?? 0);
  if (entry?.role === 'scope') {
    const { values } = valuesOfScope(trace, entry.children!);
    return values.some(({ entry: { id } }) => id !== undefined && holdsCut(trace.value(id)));
  }
  // The row `… over budget` is not a part, so it stands for the value that it ends.
  const owner = { ...address, positions: address.positions.slice(0, -1) };
  const selected = namedValueAt(trace, address)?.value;
  if (selected || owner.positions.length === 0) return holdsCut(selected);
  return namedValueAt(trace, owner)?.value.isOverBudget ?? false;
}

function holdsCut(whole: Value | undefined): boolean {
  const queue = whole ? [whole] : [];
  for (const value of queue) {
    if (value.isOverBudget) return true;
    if (queue.length < MAX_PARTS_VISITED) queue.push(...value.parts().slice(0, MAX_PARTS_VISITED));
  }
  return false;
}
