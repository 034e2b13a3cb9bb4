// `await` and `yield` hand control back to the caller, which must get its own scope back too.
//
//   await p    ->   await (v = (p), f?.awaits(v), v)
//   yield x    ->   (v = (yield (v = (x), f?.pauses(), v)), f?.resumes(), v)
//
// Trace code never awaits anything itself, so the order of the program's microtasks is unchanged.
// A body that opens no scope has no scope to give back, and gets none of these edits.
import ts from 'typescript';
import { offsetsOf } from '../syntax/offsets';
import { asOtherNames, namesReadBy } from '../syntax/value-names';
import type { WalkContext } from '../walk/context';
import type { Frame } from '../walk/frame';
import type { Walk } from '../walk/walk';

export function visitAwait(walk: Walk, node: ts.AwaitExpression, context: WalkContext): void {
  const { frame } = context;
  const { expression } = node;
  walk.visit(expression, context);
  const awaits = frame.call('awaits', frame.temp);
  walk.edits.wrap(expression, ...frame.tap(expression, awaits), frame.ifHasScopes);
}

export function visitYield(walk: Walk, node: ts.YieldExpression, context: WalkContext): void {
  const { frame } = context;
  const { expression } = node;
  const pause = frame.call('pauses');
  walk.visit(expression, context);
  if (expression && node.asteriskToken) {
    pauseAtEachStep(walk, expression, frame, { isAsync: frame.isAsyncGenerator });
  } else if (expression) {
    const recordAndPause = recordYieldedValue(walk, node, context) + pause;
    walk.edits.wrap(expression, ...frame.tap(expression, recordAndPause), frame.ifHasScopes);
  }
  // A bare `yield` has no operand that could carry the pause.
  const before = expression ? undefined : pause;
  walk.edits.wrap(node, ...frame.tap(node, frame.call('resumes'), before), frame.ifHasScopes);
}

/** The call that records the value, with a comma after it, or `''` if it is not recorded. */
function recordYieldedValue(walk: Walk, node: ts.YieldExpression, context: WalkContext): string {
  const { frame } = context;
  const source = walk.sourceOf(node);
  if (!source || !frame.recordsYields || !walk.recordsValues(context)) return '';
  // What a generator yields is its result, and so has the generator's name too.
  const generatorName = walk.sites[frame.resultSite!]!.name;
  const otherNames = asOtherNames([...namesReadBy(source.expression), generatorName]);
  const site = walk.addSite('yield', 'yield', offsetsOf(source), context, { otherNames });
  return `${frame.call('value', site, frame.temp)},`;
}

/** `for await` and `for (await using …)` suspend where there is no `await` expression to edit. */
export function hasHiddenAwaits(loop: ts.IterationStatement): loop is ts.ForOfStatement {
  if (!ts.isForOfStatement(loop)) return false;
  return loop.awaitModifier !== undefined || isAwaitUsing(loop.initializer);
}

/** Pauses the activation before each hidden `await`, and resumes it as an iteration starts. */
export function pauseAtHiddenAwaits(walk: Walk, loop: ts.ForOfStatement, frame: Frame): void {
  if (loop.awaitModifier) pauseAtEachStep(walk, loop.expression, frame, { isAsync: true });
  const pause = isAwaitUsing(loop.initializer) ? pauseOnDisposal(walk, frame) : '';
  walk.edits.wrap(loop.statement, `{${frame.call('resumes')};${pause}`, '}', frame.ifHasScopes);
}

/** A block that declares an `await using` has a hidden `await` at its end. */
export function visitBlock(walk: Walk, block: ts.Block, context: WalkContext): void {
  const { frame, slot } = context;
  walk.visitChildren(block, context);
  const lastAwaitUsing = block.statements.findLast(
    (statement) => ts.isVariableStatement(statement) && isAwaitUsing(statement.declarationList),
  );
  if (!lastAwaitUsing) return;
  walk.edits.after(lastAwaitUsing.end, `;${pauseOnDisposal(walk, frame)}`, frame.ifHasScopes);
  // A `finally` resumes the activation afterwards. A function's body has such a `finally` already.
  if (block === frame.fn?.body) return;
  walk.edits.wrap(block, '{try', `${frame.catchAndFinally(slot)}}`, frame.ifHasScopes);
}

/** Swaps `iterable` for the runtime's wrapper, which pauses the activation after each step. */
function pauseAtEachStep(
  walk: Walk,
  iterable: ts.Expression,
  frame: Frame,
  { isAsync }: { isAsync: boolean },
): void {
  const { temp } = frame;
  const swap = `${temp}=${frame.call('iterates', temp, isAsync)}??${temp}`;
  walk.edits.wrap(iterable, ...frame.tap(iterable, swap), frame.ifHasScopes);
}

/** Resources are disposed of last to first, so this one pauses just before the hidden `await`. */
function pauseOnDisposal(walk: Walk, frame: Frame): string {
  return `using ${walk.newVariable()}=${frame.call('pauser')};`;
}

function isAwaitUsing(list: ts.Node): boolean {
  if (!ts.isVariableDeclarationList(list)) return false;
  return (list.flags & ts.NodeFlags.BlockScoped) === (ts.NodeFlags.AwaitUsing as number);
}
