// The table that says which handler instruments which kind of syntax. The walk over a source and
// the walk over a compiler's output (../output/visit-output.ts) both use it.
//
// To record a new kind of site, write a handler and give it a row. For the site to be recorded
// after another compiler too, its syntax also needs a row in ../output/pair-nodes.ts.
import ts from 'typescript';
import { isUntraceable } from '../syntax/nodes';
import type { WalkContext } from '../walk/context';
import { contextOf } from '../walk/marker-range';
import type { Walk } from '../walk/walk';
import { visitConditional, visitIf, visitSwitch, visitTry } from './branches';
import { visitClass, visitStaticBlock } from './classes';
import { visitFunction } from './functions';
import { visitCall } from './logs';
import { visitLoop } from './loops';
import { visitBinary } from './operators';
import { visitExpressionStatement } from './repeated-writes';
import { visitReturn } from './returns';
import { visitStatement } from './semicolons';
import { visitAwait, visitBlock, visitYield } from './suspensions';
import { visitVariable } from './variables';
import { visitWrite } from './writes';

/**
 * A handler visits the children of its node, and then adds its own edits around them. `Walk` says
 * how to write one that works on both source and compiled code.
 */
type Handler<Node extends ts.Node> = (walk: Walk, node: Node, context: WalkContext) => void;

const Kind = ts.SyntaxKind;

/** A node whose kind has no row only has its children visited. */
const HANDLERS = new Map([
  row(Kind.FunctionDeclaration, visitFunction),
  row(Kind.FunctionExpression, visitFunction),
  row(Kind.ArrowFunction, visitFunction),
  row(Kind.MethodDeclaration, visitFunction),
  row(Kind.Constructor, visitFunction),
  row(Kind.GetAccessor, visitFunction),
  row(Kind.SetAccessor, visitFunction),
  row(Kind.ClassDeclaration, visitClass),
  row(Kind.ClassExpression, visitClass),
  row(Kind.ClassStaticBlockDeclaration, visitStaticBlock),
  row(Kind.ReturnStatement, visitReturn),

  row(Kind.VariableDeclaration, visitVariable),
  row(Kind.BinaryExpression, visitBinary),
  row<ts.PrefixUnaryExpression>(Kind.PrefixUnaryExpression, visitWrite),
  row<ts.PostfixUnaryExpression>(Kind.PostfixUnaryExpression, visitWrite),
  row(Kind.CallExpression, visitCall),

  row(Kind.IfStatement, visitIf),
  row(Kind.ConditionalExpression, visitConditional),
  row(Kind.SwitchStatement, visitSwitch),
  row(Kind.TryStatement, visitTry),
  row(Kind.ForStatement, visitLoop),
  row(Kind.ForInStatement, visitLoop),
  row(Kind.ForOfStatement, visitLoop),
  row(Kind.WhileStatement, visitLoop),
  row(Kind.DoStatement, visitLoop),

  row(Kind.AwaitExpression, visitAwait),
  row(Kind.YieldExpression, visitYield),
  row(Kind.Block, visitBlock),

  row(Kind.ExpressionStatement, visitExpressionStatement),
  row(Kind.VariableStatement, visitStatement),
  row(Kind.ThrowStatement, visitStatement),
  row(Kind.PropertyDeclaration, visitStatement),
  row(Kind.ExportAssignment, visitStatement),
]);

/** Has the compiler check that `handler` accepts nodes of this kind. */
function row<Node extends ts.Node>(
  kind: NoInfer<Node['kind']>,
  handler: Handler<Node>,
): [ts.SyntaxKind, Handler<ts.Node>] {
  return [kind, handler as Handler<ts.Node>];
}

/** The `Visitor` for a walk over a source. */
export function visitSource(walk: Walk, node: ts.Node, outer: WalkContext): void {
  if (isUnhandledToken(node) || isUntraceable(node)) return;
  dispatch(walk, node, contextOf(walk, node, outer));
}

/** Names, literals and keywords such as `this` have no children, so they matter only with a row. */
export function isUnhandledToken(node: ts.Node): boolean {
  return ts.isToken(node) && !HANDLERS.has(node.kind);
}

/** Passes a node to the handler for its kind. `context` is the node's own. */
export function dispatch(walk: Walk, node: ts.Node, context: WalkContext): void {
  const handler = HANDLERS.get(node.kind);
  if (handler) handler(walk, node, context);
  else walk.visitChildren(node, context);
}
