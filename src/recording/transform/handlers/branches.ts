// Branches and loops. A statement that becomes a scope is put, whole, inside a `try`, which is
// itself one statement and which `break`, `continue` and `return` all pass through.
import ts from 'typescript';
import { delegate, isAwaitUsing, pauser } from './suspensions';
import { labelOf } from '../syntax/nodes';
import { recordNames } from './variables';
import { spanOf, type Place, type Span, type Walk } from '../walk/walk';

/** Starts a scope: gives the statement that opens it, and the place inside it. */
function openScope(walk: Walk, site: number, place: Place): [string, Place] {
  const inside = walk.inside(place, walk.newVariable());
  return [`const ${inside.lexical}=${place.frame.call('open', site)};`, inside];
}

function protect(walk: Walk, node: ts.Node, place: Place, opening: string): void {
  walk.edits.wrap(node, `try{${opening}`, `}${place.frame.handlers(place.slot)}`);
}

function visitBranch(walk: Walk, name: string, body: ts.Statement, span: Span, place: Place): void {
  const [opening, inside] = openScope(walk, walk.site('branch', name, span, place), place);
  walk.visit(body, inside);
  protect(walk, body, place, opening);
}

export function visitIf(walk: Walk, node: ts.IfStatement, place: Place): void {
  const source = walk.sourceOf(node);
  if (!source || !walk.tracks(place)) return walk.visitChildren(node, place);
  const [body, written] = [node.elseStatement, source.elseStatement];
  walk.visit(node.expression, place);
  visitBranch(walk, 'then', node.thenStatement, spanOf(source.thenStatement), place);
  if (!body || !written || ts.isIfStatement(written)) walk.visit(body, place);
  else visitBranch(walk, 'else', body, spanOf(written), place);
}

export function visitConditional(walk: Walk, node: ts.ConditionalExpression, place: Place): void {
  const source = walk.sourceOf(node);
  if (!source || !walk.tracks(place)) return walk.visitChildren(node, place);
  const { frame } = place;
  const branch = (name: string, side: 'whenTrue' | 'whenFalse'): void => {
    const value = node[side];
    const open = frame.call('open', walk.site('branch', name, spanOf(source[side]), place));
    walk.visit(value, walk.inside(place));
    walk.edits.wrap(value, ...frame.passing(value, frame.call('leave', place.slot), open));
  };
  walk.visit(node.condition, place);
  branch('then', 'whenTrue');
  if (ts.isConditionalExpression(source.whenFalse)) walk.visit(node.whenFalse, place);
  else branch('else', 'whenFalse');
}

export function visitSwitch(walk: Walk, node: ts.SwitchStatement, place: Place): void {
  const source = walk.sourceOf(node);
  if (!source || !walk.tracks(place)) return walk.visitChildren(node, place);
  const inside = walk.inside(place, walk.newVariable());
  walk.visit(node.expression, place);
  let labels: string[] = [];
  for (const [i, clause] of node.caseBlock.clauses.entries()) {
    const written = source.caseBlock.clauses[i]!;
    if (ts.isCaseClause(clause)) walk.visit(clause.expression, place);
    labels.push(ts.isCaseClause(written) ? `case ${labelOf(written.expression, 40)}` : 'default');
    const [first] = clause.statements;
    if (!first || written.statements.length === 0) continue;
    const site = walk.site('branch', labels.join(', '), spanOf(written), place);
    labels = [];
    for (const statement of clause.statements) walk.visit(statement, inside);
    walk.edits.before(first.getStart(), `${inside.lexical}=${place.frame.call('clause', site)};`);
  }
  protect(walk, node, place, `let ${inside.lexical};`);
}

/** Before the program's `catch` or `finally` runs, the scopes that the exception left are ended. */
export function visitTry(walk: Walk, node: ts.TryStatement, place: Place): void {
  const { frame } = place;
  const { catchClause } = node;
  const guard = (block: ts.Block, opening: string): void => {
    const when = opening ? undefined : frame.ifScoped;
    walk.edits.wrap(block, `{try{${opening}`, `}${frame.handlers(place.slot)}}`, when);
  };
  walk.visit(node.tryBlock, place);
  guard(node.tryBlock, '');
  if (catchClause) {
    const { variableDeclaration: caught, block } = catchClause;
    const source = walk.sourceOf(node)?.catchClause;
    const [opening, inside] =
      source && walk.tracks(place)
        ? openScope(walk, walk.site('branch', 'catch', spanOf(source), place), place)
        : ['', place];
    walk.visit(caught, place);
    const written = source?.variableDeclaration;
    const values = walk.afterPrologue(node, written ? recordNames(walk, written, inside) : '');
    walk.visit(block, inside);
    if (opening || values || node.finallyBlock) guard(block, opening + values);
  }
  walk.visit(node.finallyBlock, place);
}

export function visitLoop(walk: Walk, loop: ts.IterationStatement, place: Place): void {
  const { frame } = place;
  const tracks = walk.tracks(place);
  const { statement: body } = loop;
  // A loop with no source is under no marker, so nothing is recorded of it.
  const source = walk.sourceOf(loop) ?? loop;
  const headEnd = ts.isDoStatement(source) ? source.end : source.statement.pos;
  const head = { start: source.getStart(), end: headEnd };
  const [openLoop, inLoop] = tracks
    ? openScope(walk, walk.site('loop', loopName(source), head, place), place)
    : ['', place];
  const [openTurn, inTurn] = tracks
    ? openScope(walk, walk.site('iteration', 'iteration', spanOf(source.statement), inLoop), inLoop)
    : ['', place];
  loop.forEachChild((child) => void (child === body || walk.visit(child, inLoop)));
  const variables = variablesOf(source).map((one) => recordNames(walk, one, inTurn, tracks));
  const values = walk.afterPrologue(loop, variables.join(''));
  walk.visit(body, inTurn);

  if (tracks) protect(walk, body, inLoop, openTurn + values);
  else if (values) walk.edits.wrap(body, `{${values}`, '}');
  const awaits = ts.isForOfStatement(loop) && resumeEachTurn(walk, loop, place);
  const whole = withLabels(loop);
  if (tracks) protect(walk, whole, place, openLoop);
  else if (awaits) walk.edits.wrap(whole, 'try{', `}${frame.handlers(place.slot)}`, frame.ifScoped);
}

/** Returns whether the loop has hidden awaits. */
function resumeEachTurn(walk: Walk, loop: ts.ForOfStatement, { frame }: Place): boolean {
  const disposes = isAwaitUsing(loop.initializer);
  if (!loop.awaitModifier && !disposes) return false;
  if (loop.awaitModifier) delegate(walk, loop.expression, frame, true);
  const opening = `{${frame.call('resumes')};${disposes ? pauser(walk, frame) : ''}`;
  walk.edits.wrap(loop.statement, opening, '}', frame.ifScoped);
  return true;
}

function loopName(loop: ts.IterationStatement): string {
  return ts.isWhileStatement(loop) || ts.isDoStatement(loop) ? 'while' : 'for';
}

export function variablesOf(loop: ts.IterationStatement): readonly ts.VariableDeclaration[] {
  const { initializer } = loop as ts.ForStatement;
  return initializer && ts.isVariableDeclarationList(initializer) ? initializer.declarations : [];
}

/** `continue label` needs the label directly on its loop. */
function withLabels(node: ts.Node): ts.Node {
  return ts.isLabeledStatement(node.parent) ? withLabels(node.parent) : node;
}
