// Makes a statement a scope, for the handlers of branches and loops:
//
//   try { const s = f?.open(site); statement } catch (e) { … } finally { f?.leave(slot) }
//
// A `try` suits this because it is a single statement, so it fits wherever the original did, and
// because `break`, `continue` and `return` all run its `finally`.
import type ts from 'typescript';
import type { SiteIndex } from '../../../common/model/site';
import { insideScope, type WalkContext } from '../walk/context';
import type { Walk } from '../walk/walk';

export interface StatementScope {
  /** The statement that opens the scope. */
  opening: string;
  /** The context of the code inside the scope. */
  inner: WalkContext;
}

export function openScope(walk: Walk, site: SiteIndex, context: WalkContext): StatementScope {
  const variable = walk.newVariable();
  return {
    opening: `const ${variable}=${context.frame.call('open', site)};`,
    inner: insideScope(context, variable),
  };
}

/** Puts `opening` and `node` in a `try` that ends the scope. `outer` is the context around it. */
export function wrapInTry(walk: Walk, node: ts.Node, outer: WalkContext, opening: string): void {
  walk.edits.wrap(node, `try{${opening}`, `}${outer.frame.catchAndFinally(outer.slot)}`);
}
