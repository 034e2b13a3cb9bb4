import type { Address } from '../src/common/model/address';
import type { ScopeId } from '../src/common/model/ids';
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
