// Under `track`, a loop is a scope and so is each iteration. statement-scopes.ts shows the `try`.
//
//   for (const x of xs) body
//
//   try { const s1 = f?.open(0);
//     for (const x of xs) try { const s2 = f?.open(1); f?.value(2, x); body } catch … finally …
//   } catch … finally …
import ts from 'typescript';
import { loopVariables, withLabels } from '../syntax/nodes';
import { offsetsOf, type OffsetRange } from '../syntax/offsets';
import type { WalkContext } from '../walk/context';
import type { Walk } from '../walk/walk';
import { releaseWritesAfterLoop } from './repeated-writes';
import { openScope, wrapInTry, type StatementScope } from './statement-scopes';
import { hasHiddenAwaits, pauseAtHiddenAwaits } from './suspensions';
import { recordVariables } from './variables';
import { visitLoopTarget } from './writes';

export function visitLoop(walk: Walk, loop: ts.IterationStatement, context: WalkContext): void {
  const { frame, slot } = context;
  const body = loop.statement;
  // A loop that the compiler added is under no marker, so it can stand in for its missing source.
  const source = walk.sourceOf(loop) ?? loop;
  const scopes = walk.recordsControlFlow(context) ? openScopes(walk, source, context) : undefined;
  const inLoop = scopes?.loop.inner ?? context;
  const inIteration = scopes?.iteration.inner ?? context;

  const recordTargets = visitHead(walk, loop, inLoop);
  const records = loopVariables(source).map((variable) =>
    recordVariables(walk, variable, inIteration, { evenUnannotated: scopes !== undefined }),
  );
  const firstCode = recordTargets + walk.insertAfterPrologue(loop, records.join(''));
  walk.visit(body, inIteration);

  if (scopes) wrapInTry(walk, body, inLoop, scopes.iteration.opening + firstCode);
  else if (firstCode) walk.edits.wrap(body, `{${firstCode}`, '}');

  const awaits = hasHiddenAwaits(loop);
  if (awaits) pauseAtHiddenAwaits(walk, loop, frame);
  const statement = withLabels(loop);
  if (scopes) {
    wrapInTry(walk, statement, context, scopes.loop.opening);
  } else if (awaits) {
    // The `finally` resumes the activation after the loop's last hidden `await`.
    walk.edits.wrap(statement, 'try{', `}${frame.catchAndFinally(slot)}`, frame.ifHasScopes);
  }
  releaseWritesAfterLoop(walk, loop, context);
}

/** Returns the code that records what the head has assigned for an iteration. */
function visitHead(walk: Walk, loop: ts.IterationStatement, context: WalkContext): string {
  if (ts.isForInStatement(loop) || ts.isForOfStatement(loop)) {
    const recordTargets = visitLoopTarget(walk, loop, context);
    walk.visit(loop.expression, context);
    return recordTargets;
  }
  loop.forEachChild((child) => {
    if (child !== loop.statement) walk.visit(child, context);
  });
  return '';
}

function openScopes(
  walk: Walk,
  source: ts.IterationStatement,
  context: WalkContext,
): { loop: StatementScope; iteration: StatementScope } {
  const name = ts.isWhileStatement(source) || ts.isDoStatement(source) ? 'while' : 'for';
  const loop = openScope(walk, walk.addSite('loop', name, headOf(source), context), context);
  const site = walk.addSite('iteration', 'iteration', offsetsOf(source.statement), loop.inner);
  return { loop, iteration: openScope(walk, site, loop.inner) };
}

/** The text before the body. For `do … while`, whose condition comes last, the whole loop. */
function headOf(loop: ts.IterationStatement): OffsetRange {
  return { start: loop.getStart(), end: ts.isDoStatement(loop) ? loop.end : loop.statement.pos };
}
