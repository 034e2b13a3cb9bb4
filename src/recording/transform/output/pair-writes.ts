// Finds the source of each write in compiled code. It pairs targets and not whole assignments,
// because a compiler for an older target keeps little else:
//
//   [a, b] = [b, a]   ->   _a = [b, a], a = _a[0], b = _a[1]
//   o.p ??= 1         ->   (_a = o.p) !== null && _a !== void 0 ? _a : (o.p = 1)
//   this.#p = 1       ->   __classPrivateFieldSet(this, _p, 1, "f")
import ts from 'typescript';
import { descendants, isAssignment, isCommaExpression, isPlainAssignment } from '../syntax/nodes';
import { isWrapper, unwrap } from '../syntax/nodes';
import { contains, nodeAt, offsetsOf, type OffsetRange } from '../syntax/offsets';
import { fixedKeyOf, isAccess, isLogicalAssignment, isUpdate } from '../syntax/write-targets';
import { targetsWrittenBy } from '../syntax/write-targets';
import type { WritePlan } from '../walk/write-plan';
import type { Mappings } from './mappings';

/** The helpers that have a private field and a third argument, but do not set the field. */
const OTHER_HELPER = /get|brand|init|add|method/i;
/** SWC, Babel and esbuild also write to a private field through these properties of a wrapper. */
const WRAPPER_KEYS = ['value', '_'];

/** How well a compiled target fits a source's. Of several that fit, the best is the program's. */
enum Fit {
  None,
  /** It has another name, so it may also be a compiler's temporary. */
  Renamed,
  /** The variable has become a property, such as `exports.x`. */
  Moved,
  Same,
}

interface Match {
  plan: WritePlan;
  fit: Fit;
}

/** Maps each compiled target, or call of a helper, to the plan for its source. */
export function pairWrites(
  mappings: Mappings,
  plans: Map<ts.Node, WritePlan>,
): Map<ts.Node, WritePlan> {
  if (plans.size === 0) return new Map();
  const best = new Map<WritePlan, { target: ts.Node; fit: Fit }>();
  for (const node of descendants(mappings.compiled)) {
    for (const target of maySetPrivateField(node) ? [node] : targetsWrittenBy(node)) {
      // In `a[b[0] = 1] = 2`, the inner target may be mapped in part to the outer, which came first.
      const isOuter = ({ plan }: Match): boolean => (best.get(plan)?.target.end ?? 0) >= target.end;
      const match =
        findMatches(mappings, plans, target).find((one) => !isOuter(one)) ??
        findMatchByValue(mappings, plans, target);
      if (!match || match.fit < (best.get(match.plan)?.fit ?? Fit.None)) continue;
      best.set(match.plan, { target, fit: match.fit });
    }
  }
  return new Map([...best].map(([plan, { target }]) => [target, plan]));
}

/** The source writes that `target` came from: first by how much of it did, then the smallest. */
function findMatches(
  mappings: Mappings,
  plans: Map<ts.Node, WritePlan>,
  target: ts.Expression,
): Match[] {
  const origins = mappings.originsIn(headOf(target)).filter((origin) => origin >= 0);
  const candidates = new Set<WritePlan>();
  for (const origin of origins) {
    const start = nodeAt(mappings.source, origin);
    for (const node of [...targetsWrittenBy(start), ...enclosingExpressions(start)]) {
      const plan = plans.get(node);
      if (plan) candidates.add(plan);
    }
  }
  const matches = [...candidates].flatMap((plan) => {
    const range = offsetsOfWrite(plan.target);
    const shared = origins.filter((origin) => contains(range, origin)).length;
    // A helper's other arguments may be mapped to the class. A majority rules out code that merely
    // contains the write, as the target `a[b.c = 1]` does.
    const isFromWrite = ts.isCallExpression(target)
      ? contains(range, origins[0]!)
      : shared > origins.length / 2;
    const fit = isFromWrite ? fitOf(target, plan.target) : Fit.None;
    return fit === Fit.None ? [] : [{ plan, fit, shared, width: range.end - range.start }];
  });
  return matches.sort((a, b) => b.shared - a.shared || a.width - b.width);
}

/** In the `a || (a = b)` that stands for `a ||= b`, the second `a` may not be mapped. */
function findMatchByValue(
  mappings: Mappings,
  plans: Map<ts.Node, WritePlan>,
  target: ts.Expression,
): Match | undefined {
  const assignment = target.parent;
  if (!isPlainAssignment(assignment) || !isFallback(assignment)) return undefined;
  const origins = mappings.originsIn(offsetsOf(assignment.right)).filter((origin) => origin >= 0);
  if (origins.length === 0) return undefined;
  const source = enclosingExpressions(nodeAt(mappings.source, origins[0]!))
    .filter(isAssignment)
    .find(({ right }) => origins.every((origin) => right.pos <= origin && origin <= right.end + 1));
  const plan = source && isLogicalAssignment(source) ? plans.get(unwrap(source.left)) : undefined;
  const fit = plan ? fitOf(target, plan.target) : Fit.None;
  return plan && fit !== Fit.None ? { plan, fit } : undefined;
}

/** Whether `node` is the last operand of an operator such as `||` or `? :`. */
function isFallback(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isParenthesizedExpression(parent)) return isFallback(parent);
  if (ts.isConditionalExpression(parent)) return parent.whenFalse === node;
  const isOperand = ts.isBinaryExpression(parent) && parent.right === node;
  return isOperand && !isAssignment(parent) && !isCommaExpression(parent);
}

/** `start` and its ancestors, as far as the statement. */
function enclosingExpressions(start: ts.Node): ts.Node[] {
  const nodes = [];
  for (let node = start; node.parent && !ts.isStatement(node); node = node.parent) nodes.push(node);
  return nodes;
}

function fitOf(target: ts.Expression, source: ts.Expression): Fit {
  if (ts.isIdentifier(source)) {
    if (ts.isIdentifier(target)) return target.text === source.text ? Fit.Same : Fit.Renamed;
    const isMoved = ts.isPropertyAccessExpression(target) && target.name.text === source.text;
    return isMoved ? Fit.Moved : Fit.None;
  }
  if (!isAccess(source)) return Fit.None;
  if (ts.isPropertyAccessExpression(source) && ts.isPrivateIdentifier(source.name)) {
    if (ts.isCallExpression(target)) return Fit.Moved;
    if (!ts.isPropertyAccessExpression(target)) return Fit.None;
    if (ts.isPrivateIdentifier(target.name)) return Fit.Same;
    return WRAPPER_KEYS.includes(target.name.text) ? Fit.Moved : Fit.None;
  }
  if (!isAccess(target)) return Fit.None;
  // A computed key may have been replaced by its value, as that of a `const enum` is.
  const key = fixedKeyOf(source);
  if (key === undefined) return ts.isElementAccessExpression(target) ? Fit.Same : Fit.None;
  const isSameKey = String(key) === String(fixedKeyOf(target));
  const isKeyInTemporary = ts.isElementAccessExpression(target) && fixedKeyOf(target) === undefined;
  return isSameKey ? Fit.Same : isKeyInTemporary ? Fit.Renamed : Fit.None;
}

/** The range of the assignment or update. Babel maps some of its code to just after the end. */
function offsetsOfWrite(source: ts.Expression): OffsetRange {
  let write = source.parent;
  while (isWrapper(write)) write = write.parent;
  let node: ts.Node = isAssignment(write) || isUpdate(write) ? write : source;
  while (isWrapper(node.parent)) node = node.parent;
  return { start: node.getStart(), end: node.end + 1 };
}

function maySetPrivateField(node: ts.Node): node is ts.CallExpression {
  if (!ts.isCallExpression(node) || node.arguments.length < 3) return false;
  // The helper may be imported, and called as `(0, tslib_1.__classPrivateFieldSet)(…)`.
  const { expression: callee } = node;
  const text = callee.getWidth() < 100 ? callee.getText() : '';
  return (ts.isIdentifier(callee) || /private/i.test(text)) && !OTHER_HELPER.test(text);
}

/** The part of a helper's call that stands for the target is all that comes before the value. */
function headOf(target: ts.Expression): OffsetRange {
  const end = ts.isCallExpression(target) ? target.arguments[1]!.end : target.end;
  return { start: target.getStart(), end };
}
