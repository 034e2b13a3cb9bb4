import type { Address } from '../src/common/model/address';
import type { ScopeId } from '../src/common/model/ids';
import type { ListSubject } from '../src/common/model/protocol';
import { explorer } from './explorer-model';
import { host } from './host/host';
import { view } from './view-state';

/** Selects an entry in the tree, and shows it in the source. */
export function goTo(address: Address): void {
  explorer.change({ do: 'reveal', address });
  explorer.tree.enqueue(() => void host.showSource(view.cursor.selected, false));
}

export function goToScope(scope: ScopeId): void {
  goTo({ scope, positions: [] });
}

/** Like `goTo`, for a line of a list. Call it only from inside `tree.enqueue`. */
export async function revealLine(subject: ListSubject, line: number): Promise<void> {
  const { tree } = explorer;
  const { address, note } = await host.lineTarget(subject, line);
  if (address) {
    await tree.change({ do: 'reveal', address });
    void host.showSource(view.cursor.selected, false);
  }
  tree.note = note ?? (address && tree.note);
}
