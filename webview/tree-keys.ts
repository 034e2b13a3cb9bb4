import { host } from './host';
import type { TreeModel } from './tree-model';

type Action = (tree: TreeModel) => Promise<void> | void;

const page = (tree: TreeModel): number => Math.max(1, Math.floor(tree.viewRows) - 1);

async function goRight(tree: TreeModel): Promise<void> {
  const { isExpanded } = tree.rowAt(tree.selected) ?? {};
  if (isExpanded) tree.select(tree.selected + 1);
  else await tree.setExpanded(tree.selected, true);
}

async function goLeft(tree: TreeModel): Promise<void> {
  if (tree.rowAt(tree.selected)?.isExpanded) await tree.setExpanded(tree.selected, false);
  else tree.select((await host.parentOf(tree.selected)) ?? tree.selected);
}

export const KEY_ACTIONS: Record<string, Action | undefined> = {
  ArrowDown: (tree) => tree.select(tree.selected + 1),
  ArrowUp: (tree) => tree.select(tree.selected - 1),
  PageDown: (tree) => tree.select(tree.selected + page(tree)),
  PageUp: (tree) => tree.select(tree.selected - page(tree)),
  Home: (tree) => tree.select(0),
  End: (tree) => tree.select(tree.total - 1),
  ArrowRight: goRight,
  ArrowLeft: goLeft,
  ' ': (tree) => tree.setExpanded(tree.selected, !tree.rowAt(tree.selected)?.isExpanded),
  Enter: (tree) => void host.showSource(tree.selected, false),
};
