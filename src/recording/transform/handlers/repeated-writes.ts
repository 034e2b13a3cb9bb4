// Under `debug`, the runtime holds back the latest write of a site that has written many times.
// These edits tell it where the repetition is over, so that the write comes before what follows:
//
//   for (…) sum += x;                ->   try { for (…) … } finally { f?.leavesLoop() }
//   xs.forEach((x) => (sum += x));   ->   xs.forEach(…); const s = f?.leavesLoop();
import ts from 'typescript';
import { descendants, withLabels } from '../syntax/nodes';
import type { WalkContext } from '../walk/context';
import type { EditCondition } from '../walk/edits';
import type { Frame } from '../walk/frame';
import type { Walk } from '../walk/walk';
import { keepStatementApart } from './semicolons';

/** Call this after the other edits to the loop. */
export function releaseWritesAfterLoop(
  walk: Walk,
  loop: ts.IterationStatement,
  { frame }: WalkContext,
): void {
  const source = walk.sourceOf(loop);
  if (!source || isInLoop(source)) return;
  // The call can throw when the stack is full.
  const release = `}finally{try{${frame.call('leavesLoop')}}catch{}}`;
  walk.edits.wrap(withLabels(loop), 'try{', release, ifWritesMayBeHeld(walk, frame));
}

export function visitExpressionStatement(
  walk: Walk,
  statement: ts.ExpressionStatement,
  context: WalkContext,
): void {
  const { frame } = context;
  const { expression } = statement;
  const firstSite = walk.sites.length;
  walk.visit(expression, context);
  keepStatementApart(walk, statement);
  const hasWrite = walk.sites.slice(firstSite).some(({ kind }) => kind === 'write');
  const isInList = 'statements' in statement.parent;
  if (!hasWrite || !isInList || !passesFunction(expression) || isInLoop(statement)) return;
  // Tools look for `super(…)` and `vi.mock(…)` as whole statements, so ours is one of its own. It is
  // a declaration, which does not become the value of a script that is evaluated.
  const release = `;const ${walk.newVariable()}=${frame.call('leavesLoop')};`;
  walk.edits.after(statement.end, release, ifWritesMayBeHeld(walk, frame));
}

/** The module has an activation in any file that limits writes. */
function ifWritesMayBeHeld(walk: Walk, frame: Frame): EditCondition {
  return () => walk.limitsWrites && (frame.needsActivation || frame.depth === 0);
}

function passesFunction(expression: ts.Expression): boolean {
  const nodes = [...descendants(expression, (node) => !ts.isFunctionLike(node))];
  return nodes.some((node) => ts.isFunctionLike(node) && ts.isCallExpression(node.parent));
}

/** Whether a loop of the same function is around `node`, or a `with`, which sees our names. */
function isInLoop(node: ts.Node): boolean {
  const isLoop = (outer: ts.Node): boolean | 'quit' =>
    ts.isFunctionLike(outer)
      ? 'quit'
      : ts.isIterationStatement(outer, false) || ts.isWithStatement(outer);
  return ts.findAncestor(node.parent, isLoop) !== undefined;
}
