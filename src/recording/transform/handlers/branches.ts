// Under `track`, the branch that is taken becomes a scope. statement-scopes.ts shows the `try`.
//
//   if (c) a();    ->   if (c) try { const s = f?.open(0); a(); } catch … finally …
//   c ? a : b      ->   c ? (f?.open(0), v = (a), f?.leave(slot), v) : (f?.open(1), …)
//   case 1: a();   ->   case 1: s = f?.clause(0); a();     with one `try` around the `switch`
import ts from 'typescript';
import type { SiteIndex } from '../../../common/model/site';
import { CATCH_NAME, clausesName, outcomeName, type BranchName } from '../syntax/branch-names';
import { offsetsOf } from '../syntax/offsets';
import { insideScope, type WalkContext } from '../walk/context';
import type { Walk } from '../walk/walk';
import { openScope, wrapInTry } from './statement-scopes';
import { recordVariables } from './variables';

export function visitIf(walk: Walk, node: ts.IfStatement, context: WalkContext): void {
  const source = walk.sourceOf(node);
  if (!source || !walk.recordsControlFlow(context)) return walk.visitChildren(node, context);
  const visitBranch = (outcome: boolean, body: ts.Statement, sourceBody: ts.Statement): void => {
    const site = addBranch(walk, outcomeName(source, outcome), sourceBody, context);
    const { opening, inner } = openScope(walk, site, context);
    walk.visit(body, inner);
    wrapInTry(walk, body, context, opening);
  };
  walk.visit(node.expression, context);
  visitBranch(true, node.thenStatement, source.thenStatement);
  // An `else if` gets no scope of its own, so that the branches of a chain are siblings.
  if (node.elseStatement && source.elseStatement && !ts.isIfStatement(source.elseStatement)) {
    visitBranch(false, node.elseStatement, source.elseStatement);
  } else {
    walk.visit(node.elseStatement, context);
  }
}

export function visitConditional(
  walk: Walk,
  node: ts.ConditionalExpression,
  context: WalkContext,
): void {
  const source = walk.sourceOf(node);
  if (!source || !walk.recordsControlFlow(context)) return walk.visitChildren(node, context);
  const { frame } = context;
  const visitBranch = (
    outcome: boolean,
    value: ts.Expression,
    sourceValue: ts.Expression,
  ): void => {
    const site = addBranch(walk, outcomeName(source, outcome), sourceValue, context);
    const open = frame.call('open', site);
    walk.visit(value, insideScope(context));
    walk.edits.wrap(value, ...frame.tap(value, frame.call('leave', context.slot), open));
  };
  walk.visit(node.condition, context);
  visitBranch(true, node.whenTrue, source.whenTrue);
  if (ts.isConditionalExpression(source.whenFalse)) walk.visit(node.whenFalse, context);
  else visitBranch(false, node.whenFalse, source.whenFalse);
}

export function visitSwitch(walk: Walk, node: ts.SwitchStatement, context: WalkContext): void {
  const source = walk.sourceOf(node);
  if (!source || !walk.recordsControlFlow(context)) return walk.visitChildren(node, context);
  const scopeVariable = walk.newVariable();
  const inner = insideScope(context, scopeVariable);
  walk.visit(node.expression, context);
  // An empty clause shares the scope of the next one, which is then named after both.
  let sharing: ts.CaseOrDefaultClause[] = [];
  for (const [i, clause] of node.caseBlock.clauses.entries()) {
    const sourceClause = source.caseBlock.clauses[i]!;
    if (ts.isCaseClause(clause)) walk.visit(clause.expression, context);
    sharing.push(sourceClause);
    const [first] = clause.statements;
    if (!first || sourceClause.statements.length === 0) continue;
    const site = addBranch(walk, clausesName(source, sharing), sourceClause, context);
    sharing = [];
    for (const statement of clause.statements) walk.visit(statement, inner);
    walk.edits.before(first.getStart(), `${scopeVariable}=${context.frame.call('clause', site)};`);
  }
  wrapInTry(walk, node, context, `let ${scopeVariable};`);
}

function addBranch(
  walk: Walk,
  { name, filterName }: BranchName,
  source: ts.Node,
  context: WalkContext,
): SiteIndex {
  // In a function, the filters are tried on that function's name.
  const details = context.enclosingName ? {} : { subjects: [filterName] };
  return walk.addSite('branch', name, offsetsOf(source), context, details);
}

/**
 * In every mode, the scopes that an exception leaves must end before the program's own `catch` or
 * `finally` runs. Under `track`, the `catch` is also a branch.
 */
export function visitTry(walk: Walk, node: ts.TryStatement, context: WalkContext): void {
  walk.visit(node.tryBlock, context);
  endScopesWith(walk, node.tryBlock, context, '');
  if (node.catchClause) visitCatch(walk, node, node.catchClause, context);
  walk.visit(node.finallyBlock, context);
}

function visitCatch(
  walk: Walk,
  statement: ts.TryStatement,
  clause: ts.CatchClause,
  context: WalkContext,
): void {
  const source = walk.sourceOf(statement)?.catchClause;
  const { opening, inner } =
    source && walk.recordsControlFlow(context)
      ? openScope(walk, addBranch(walk, CATCH_NAME, source, context), context)
      : { opening: '', inner: context };
  walk.visit(clause.variableDeclaration, context);
  const caught = source?.variableDeclaration;
  const recordCaught = caught ? recordVariables(walk, caught, inner) : '';
  const firstCode = opening + walk.insertAfterPrologue(statement, recordCaught);
  walk.visit(clause.block, inner);
  if (firstCode || statement.finallyBlock) endScopesWith(walk, clause.block, context, firstCode);
}

/** Has the scopes that open in `block` end with it. `firstCode` runs before the block. */
function endScopesWith(walk: Walk, block: ts.Block, context: WalkContext, firstCode: string): void {
  const { frame, slot } = context;
  const when = firstCode ? undefined : frame.ifHasScopes;
  walk.edits.wrap(block, `{try{${firstCode}`, `}${frame.catchAndFinally(slot)}}`, when);
}
