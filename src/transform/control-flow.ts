// Branches and loops. A statement that becomes a scope is put, whole, inside a `try`, which is
// itself one statement and which `break`, `continue` and `return` all pass through.
import ts from 'typescript';
import { delegate, isAwaitUsing, pauser } from './suspensions';
import { labelOf } from './syntax';
import { recordNames } from './values';
import { spanOf, type Place, type Walk } from './walk';

/** Starts a scope: gives the statement that opens it, and the place inside it. */
function openScope(walk: Walk, site: number, place: Place): [string, Place] {
  const inside = walk.inside(place, walk.newVariable());
  return [`const ${inside.lexical}=${place.frame.call('open', site)};`, inside];
}

function protect(walk: Walk, node: ts.Node, place: Place, opening: string): void {
  walk.edits.wrap(node, `try{${opening}`, `}${place.frame.handlers(place.slot)}`);
}

function visitBranch(walk: Walk, name: string, body: ts.Statement, place: Place): void {
  const [opening, inside] = openScope(walk, walk.site('branch', name, spanOf(body), place), place);
  walk.visit(body, inside);
  protect(walk, body, place, opening);
}

export function visitIf(walk: Walk, node: ts.IfStatement, place: Place): void {
  if (!walk.tracks(place)) return walk.visitChildren(node, place);
  const { elseStatement } = node;
  walk.visit(node.expression, place);
  visitBranch(walk, 'then', node.thenStatement, place);
  if (!elseStatement || ts.isIfStatement(elseStatement)) walk.visit(elseStatement, place);
  else visitBranch(walk, 'else', elseStatement, place);
}

export function visitConditional(walk: Walk, node: ts.ConditionalExpression, place: Place): void {
  if (!walk.tracks(place)) return walk.visitChildren(node, place);
  const { frame } = place;
  const branch = (name: string, value: ts.Expression): void => {
    const open = frame.call('open', walk.site('branch', name, spanOf(value), place));
    walk.visit(value, walk.inside(place));
    walk.edits.wrap(value, ...frame.passing(value, frame.call('leave', place.slot), open));
  };
  walk.visit(node.condition, place);
  branch('then', node.whenTrue);
  if (ts.isConditionalExpression(node.whenFalse)) walk.visit(node.whenFalse, place);
  else branch('else', node.whenFalse);
}

export function visitSwitch(walk: Walk, node: ts.SwitchStatement, place: Place): void {
  if (!walk.tracks(place)) return walk.visitChildren(node, place);
  const inside = walk.inside(place, walk.newVariable());
  walk.visit(node.expression, place);
  let labels: string[] = [];
  for (const clause of node.caseBlock.clauses) {
    if (ts.isCaseClause(clause)) walk.visit(clause.expression, place);
    labels.push(ts.isCaseClause(clause) ? `case ${labelOf(clause.expression, 40)}` : 'default');
    const [first] = clause.statements;
    if (!first) continue;
    const site = walk.site('branch', labels.join(', '), spanOf(clause), place);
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
    const [opening, inside] = walk.tracks(place)
      ? openScope(walk, walk.site('branch', 'catch', spanOf(catchClause), place), place)
      : ['', place];
    walk.visit(caught, place);
    const values = caught ? recordNames(walk, caught, inside) : '';
    walk.visit(block, inside);
    if (opening || values || node.finallyBlock) guard(block, opening + values);
  }
  walk.visit(node.finallyBlock, place);
}

export function visitLoop(walk: Walk, loop: ts.IterationStatement, place: Place): void {
  const { frame } = place;
  const tracks = walk.tracks(place);
  const { statement: body } = loop;
  const head = { start: loop.getStart(), end: ts.isDoStatement(loop) ? loop.end : body.pos };
  const [openLoop, inLoop] = tracks
    ? openScope(walk, walk.site('loop', loopName(loop), head, place), place)
    : ['', place];
  const [openTurn, inTurn] = tracks
    ? openScope(walk, walk.site('iteration', 'iteration', spanOf(body), inLoop), inLoop)
    : ['', place];
  loop.forEachChild((child) => void (child === body || walk.visit(child, inLoop)));
  const variables = variablesOf(loop).map((one) => recordNames(walk, one, inTurn, tracks));
  walk.visit(body, inTurn);

  if (tracks) protect(walk, body, inLoop, openTurn + variables.join(''));
  else if (variables.some(Boolean)) walk.edits.wrap(body, `{${variables.join('')}`, '}');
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

function variablesOf(loop: ts.IterationStatement): readonly ts.VariableDeclaration[] {
  const { initializer } = loop as ts.ForStatement;
  return initializer && ts.isVariableDeclarationList(initializer) ? initializer.declarations : [];
}

/** `continue label` needs the label directly on its loop. */
function withLabels(node: ts.Node): ts.Node {
  return ts.isLabeledStatement(node.parent) ? withLabels(node.parent) : node;
}
