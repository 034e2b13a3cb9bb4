// A pin takes two presses: one on a scope of each run.
import type { Pin, ComparedScopes } from '../../src/common/model/protocol';
import { explorer } from '../explorer-model';
import { host } from '../host/host';
import { view } from '../view-state';

let first: ComparedScopes | undefined;

/** Returns what to tell the user. */
export async function pinRow(index: number): Promise<string | undefined> {
  const { comparison } = view;
  if (!comparison) return 'Compare this run with another first.';
  const [earlier, sides] = [first, await host.comparedScopesAt(index)];
  first = undefined;
  if (!sides.old && !sides.new) return 'Only scopes can be pinned.';
  if (!earlier) {
    first = sides;
    return 'Now select the scope to compare it with, and pin that too.';
  }
  const [old, next] = earlier.old && sides.new ? [earlier, sides] : [sides, earlier];
  if (!old.old || !next.new) return 'A pin needs a scope of each run.';
  const pin: Pin = [old.old, next.new];
  explorer.compare({ ...comparison, pins: [...comparison.pins, pin] });
  return undefined;
}
