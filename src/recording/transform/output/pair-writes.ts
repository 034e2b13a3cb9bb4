// Finds the source of each write in compiled code. It pairs targets and not whole assignments,
// because a compiler for an older target keeps little else:
//
//   [a, b] = [b, a]   ->   _a = [b, a], a = _a[0], b = _a[1]
//   o.p ??= 1         ->   (_a = o.p) !== null && _a !== void 0 ? _a : (o.p = 1)
//   this.#p = 1       ->   __classPrivateFieldSet(this, _p, 1, "f")
import ts from 'typescript';
import { descendants, isWrapper } from '../syntax/nodes';
import { contains, nodeAt, offsetsOf, type OffsetRange } from '../syntax/offsets';
import { fixedKeyOf, isAccess, targetsWrittenBy } from '../syntax/write-targets';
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
      const match = findMatch(mappings, plans, target);
      if (!match || match.fit < (best.get(match.plan)?.fit ?? Fit.None)) continue;
      best.set(match.plan, { target, fit: match.fit });
    }
  }
  return new Map([...best].map(([plan, { target }]) => [target, plan]));
}

/** The source target that most of `target` came from. If several tie, the smallest wins. */
function findMatch(
  mappings: Mappings,
  plans: Map<ts.Node, WritePlan>,
  target: ts.Expression,
): Match | undefined {
  const origins = mappings.originsIn(headOf(target)).filter((origin) => origin >= 0);
  const candidates = new Set<WritePlan>();
  for (const origin of origins) {
    let node = nodeAt(mappings.source, origin);
    for (; node.parent && !ts.isStatement(node); node = node.parent) {
      const plan = plans.get(node);
      if (plan) candidates.add(plan);
    }
  }
  const matches = [...candidates]
    .map((plan) => ({
      plan,
      fit: fitOf(target, plan.target, origins),
      shared: origins.filter((origin) => contains(offsetsOf(plan.target), origin)).length,
    }))
    .filter(({ fit }) => fit !== Fit.None);
  matches.sort(
    (a, b) => b.shared - a.shared || a.plan.target.getWidth() - b.plan.target.getWidth(),
  );
  return matches[0];
}

function fitOf(target: ts.Expression, source: ts.Expression, origins: number[]): Fit {
  if (ts.isIdentifier(source)) {
    if (ts.isIdentifier(target)) return target.text === source.text ? Fit.Same : Fit.Renamed;
    const isMoved =
      ts.isPropertyAccessExpression(target) &&
      target.name.text === source.text &&
      isFromWriteOf(source, origins);
    return isMoved ? Fit.Moved : Fit.None;
  }
  if (!isAccess(source) || !isFromWriteOf(source, origins)) return Fit.None;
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

/** Rules out code that merely contains the write, as the target `a[b.c = 1]` does. */
function isFromWriteOf(source: ts.Expression, origins: number[]): boolean {
  let write = source.parent;
  while (isWrapper(write)) write = write.parent;
  const range = { start: write.getStart(), end: write.end + 1 };
  return origins.filter((origin) => contains(range, origin)).length > origins.length / 2;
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
