// The entry point for the code actions in an OCaml file.
import { resolveActions, type ActionRequest, type ResolvedAction } from '../code-actions';
import { markerActions } from './marker-actions';
import { ancestors, withTree } from './syntax';
import { typeActions } from './type-actions';
import type { TypeAt } from './type-targets';

export function ocamlActions(request: ActionRequest, typeAt: TypeAt): Promise<ResolvedAction[]> {
  return withTree(request.text, (root) => {
    const nodesAtCursor = ancestors(root.descendantForIndex(request.start));
    const actions = [
      ...typeActions(root, nodesAtCursor, request, memoized(typeAt)),
      ...markerActions(nodesAtCursor),
    ];
    return resolveActions(actions, request.chosen);
  });
}

/** All of a function's parameters ask for the function's type, and each call goes to the editor. */
function memoized(typeAt: TypeAt): TypeAt {
  const cache = new Map<number, ReturnType<TypeAt>>();
  return (offset) => {
    if (!cache.has(offset)) cache.set(offset, typeAt(offset));
    return cache.get(offset)!;
  };
}
