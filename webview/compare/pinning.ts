// A pin says which two scopes to compare. It takes two presses, one on a scope of each run.
import type { Pin, ComparedScopes } from '../../src/common/model/protocol';
import { explorer } from '../explorer-model';
import { host } from '../host/host';
import { view } from '../view-state';

/** The row of the first press, while the second is awaited. */
let pending: ComparedScopes | undefined;

/** Returns what to tell the user, if anything. */
export async function pinRow(index: number): Promise<string | undefined> {
  const { comparison } = view;
  if (!comparison) return 'Compare this run with another first.';
  const first = pending;
  const pressed = await host.comparedScopesAt(index);
  pending = undefined;
  if (!pressed.old && !pressed.new) return 'Only scopes can be pinned.';
  if (!first) {
    pending = pressed;
    return 'Now select the scope to compare it with, and pin that too.';
  }
  const isOldFirst = first.old && pressed.new;
  const oldScope = isOldFirst ? first.old : pressed.old;
  const newScope = isOldFirst ? pressed.new : first.new;
  if (!oldScope || !newScope) return 'A pin needs a scope of each run.';
  const pin: Pin = [oldScope, newScope];
  explorer.compare({ ...comparison, pins: [...comparison.pins, pin] });
  return undefined;
}
