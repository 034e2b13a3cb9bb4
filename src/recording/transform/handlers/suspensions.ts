// `await` and `yield` hand control back to the caller, who must get its own scope back with it.
// Nothing here awaits, so the order of microtasks is the program's own.
import ts from 'typescript';
import type { Frame } from '../walk/frame';
import { spanOf, type Place, type Walk } from '../walk/walk';

export function visitAwait(walk: Walk, node: ts.AwaitExpression, place: Place): void {
  const { frame } = place;
  const { expression } = node;
  walk.visit(expression, place);
  const halves = frame.passing(expression, frame.call('awaits', frame.temp));
  walk.edits.wrap(expression, ...halves, frame.ifScoped);
}

export function visitYield(walk: Walk, node: ts.YieldExpression, place: Place): void {
  const { frame } = place;
  const { expression } = node;
  walk.visit(expression, place);
  if (expression && node.asteriskToken) delegate(walk, expression, frame, frame.isAsyncGenerator);
  else if (expression) {
    const source = frame.recordsYields && walk.recordsValues(place) && walk.sourceOf(node);
    const record = source
      ? `${frame.call('value', walk.site('yield', 'yield', spanOf(source), place), frame.temp)},`
      : '';
    const halves = frame.passing(expression, record + frame.call('pauses'));
    walk.edits.wrap(expression, ...halves, frame.ifScoped);
  }
  const first = expression ? undefined : frame.call('pauses');
  walk.edits.wrap(node, ...frame.passing(node, frame.call('resumes'), first), frame.ifScoped);
}

/** Has `iterable` pause the frame after each of its steps. */
export function delegate(
  walk: Walk,
  iterable: ts.Expression,
  frame: Frame,
  isAsync: boolean,
): void {
  const { temp } = frame;
  const standIn = `${temp}=${frame.call('iterates', temp, String(isAsync))}??${temp}`;
  walk.edits.wrap(iterable, ...frame.passing(iterable, standIn), frame.ifScoped);
}

export function isAwaitUsing(list: ts.Node | undefined): boolean {
  if (!list || !ts.isVariableDeclarationList(list)) return false;
  return (list.flags & ts.NodeFlags.BlockScoped) === (ts.NodeFlags.AwaitUsing as number);
}

/** A declaration that pauses the frame when its block ends. */
export function pauser(walk: Walk, frame: Frame): string {
  return `using ${walk.newVariable()}=${frame.call('pauser')};`;
}

/** A block with `await using` awaits as it ends. */
export function pauseAtDisposal(walk: Walk, block: ts.Block, place: Place): void {
  const { frame } = place;
  const last = block.statements.findLast(
    (statement) => ts.isVariableStatement(statement) && isAwaitUsing(statement.declarationList),
  );
  if (!last) return;
  walk.edits.after(last.end, `;${pauser(walk, frame)}`, frame.ifScoped);
  // A function's own handlers do the same for its body.
  if (block === frame.fn?.body) return;
  walk.edits.wrap(block, '{try', `${frame.handlers(place.slot)}}`, frame.ifScoped);
}
