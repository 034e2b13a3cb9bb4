// Records a write after the program has made it, so one that throws is not recorded:
//
//   sum += x        ->   (v = (sum += x), f?.write(0, v), v)
//   a[i]++          ->   (o = a, v = (a[(k = (i))]++), f?.write(0, (n = v, ++n), o, [k]), v)
//   a.b ??= x       ->   (o = a, w = 0, v = (a.b ??= (w = 1, x)), w && f?.write(0, v, o), v)
//   [a, b] = pair   ->   (v = ([a, b] = pair), f?.write(0, a), f?.write(1, b), v)
//
// The program's own operator does the writing. That keeps its order of evaluation, its setters, its
// errors and the names that it gives to functions. quoted-writes.ts has the exceptions to this form.
import ts from 'typescript';
import { localDeclarationOf } from '../syntax/declarations';
import { descendants, isAssignment, isFunctionValue, unwrap } from '../syntax/nodes';
import { quoterOf } from '../syntax/quoted';
import { hasComputedKey, isLogicalAssignment, isPattern, pathOf } from '../syntax/write-targets';
import { targetsWrittenBy, type Assignment, type WriteExpression } from '../syntax/write-targets';
import type { WalkContext } from '../walk/context';
import { Frame } from '../walk/frame';
import type { Walk } from '../walk/walk';
import type { PlannedWrite } from '../walk/write-plan';
import { canAssignAgain, visitQuotedWrite } from './quoted-writes';
import { WriteOperands } from './write-operands';
import { addWriteSite, planWrite } from './write-sites';

/** Also takes any other unary expression, which has no targets. */
export function visitWrite(walk: Walk, node: WriteExpression, context: WalkContext): void {
  const writes = plannedWrites(walk, node, context);
  const [first] = writes;
  if (!first) return walk.visitChildren(node, context);
  const quoter = quoterOf(node);
  if (context.isOutsideBody) {
    if (quoter || suspendsOrEvaluates(node)) walk.visitChildren(node, context);
    else wrapOutsideBody(walk, node, writes, context);
  } else if (!quoter) {
    wrapWrite(walk, node, writes, context, context.frame);
  } else if (canAssignAgain(node)) {
    // `x = (…)` is quoted as `x`, just as the assignment inside it would have been.
    wrapWrite(walk, node, writes, context, context.frame);
    walk.edits.before(node.getStart(), `${first.target.getText()}=`);
  } else {
    visitQuotedWrite(walk, node, quoter, first, context);
  }
}

/** Visits the `x` of `for (x of xs)`, and returns the statements for the start of the body. */
export function visitLoopTarget(
  walk: Walk,
  loop: ts.ForInOrOfStatement,
  context: WalkContext,
): string {
  const { frame } = context;
  return frame.temporaries.during(() => {
    const operands = new WriteOperands(frame);
    const writes = plannedWrites(walk, loop, context);
    const stored = writes.map((write) => readBack(operands, write));
    walk.visit(loop.initializer, context);
    operands.capture(walk.edits);
    const sites = writes.map(({ plan }) => addWriteSite(walk, plan, context));
    return sites.map((site, i) => `${frame.call('write', site, ...stored[i]!)};`).join('');
  });
}

function plannedWrites(walk: Walk, node: ts.Node, context: WalkContext): PlannedWrite[] {
  const targets = ts.isCallExpression(node) ? [node] : targetsWrittenBy(node);
  return targets.flatMap((target) => {
    const plan = planWrite(walk, target, context);
    return plan ? [{ target, plan }] : [];
  });
}

/** `frame` has the activation and the temporaries. */
function wrapWrite(
  walk: Walk,
  node: WriteExpression,
  writes: PlannedWrite[],
  context: WalkContext,
  frame: Frame,
): void {
  const { edits } = walk;
  const { temporaries } = frame;
  const isDestructuring = isAssignment(node) && isPattern(unwrap(node.left));
  const isFunction = isAssignment(node) && isFunctionValue(node.right);
  temporaries.during(() => {
    // In a stack trace, an anonymous function is named after the text of its target.
    const keepsText = isFunction && !isDestructuring && hasFixedPath(writes);
    const operands = new WriteOperands(frame, { keepsText });
    const result = temporaries.take();
    const argumentLists = writes.map((write): [string, ...string[]] =>
      isDestructuring
        ? readBack(operands, write)
        : [assignedValue(node, result, frame), ...operands.of(write.target, write.plan)],
    );
    const flag = isAssignment(node) && isLogicalAssignment(node) ? temporaries.take() : undefined;
    walk.visitChildren(node, context);
    operands.capture(edits);

    const before = [...operands.preparations];
    if (flag) before.push(`${flag}=${detectWrite(walk, node as Assignment, flag)}`);
    const records = writes.map(({ plan }, i) => {
      const call = frame.call('write', addWriteSite(walk, plan, context), ...argumentLists[i]!);
      return flag ? `${flag}&&${call}` : call;
    });
    // A plain `v =` would become a part of that name.
    before.push(isFunction ? `((${result}_)=>${result}=${result}_)(` : `${result}=(`);
    edits.wrap(node, `(${before.join(',')}`, `),${records.join(',')},${result})`);
  });
}

/**
 * A parameter's default and a class field have no body to declare variables in, so they get one:
 *
 *     id = next++   ->   id = ((f, v) => (v = (next++), f?.write(…), v))($t().start())
 */
function wrapOutsideBody(
  walk: Walk,
  node: WriteExpression,
  writes: PlannedWrite[],
  context: WalkContext,
): void {
  const frame = new Frame(walk.prefix, context.frame.depth + 1);
  wrapWrite(walk, node, writes, context, frame);
  const parameters = [frame.activation, ...frame.temporaries.names].join(',');
  walk.edits.wrap(node, `((${parameters})=>`, `)(${frame.newActivation()})`);
}

function readBack(operands: WriteOperands, { target, plan }: PlannedWrite): [string, ...string[]] {
  return [operands.storedIn(target), ...operands.of(target, plan, { isInPattern: true })];
}

/** `x++` gives the old value, which is by then a number or a bigint. */
function assignedValue(node: WriteExpression, result: string, frame: Frame): string {
  if (!ts.isPostfixUnaryExpression(node)) return result;
  const copy = frame.temporaries.take();
  return `(${copy}=${result},${ts.tokenToString(node.operator)}${copy})`;
}

/** Has a logical assignment set `flag` if it writes. Returns the flag's first value. */
function detectWrite({ edits }: Walk, node: Assignment, flag: string): string {
  const target = unwrap(node.left);
  if (!ts.isIdentifier(target) || !isFunctionValue(node.right)) {
    edits.wrap(node.right, `(${flag}=1,`, ')');
    return '0';
  }
  // Such a function takes the variable's name, but only if it stands alone.
  const name = target.getText();
  if (!localDeclarationOf(target)) {
    edits.wrap(node.right, `(${flag}=1,{["${name}"]:`, `}["${name}"])`);
    return '0';
  }
  const { kind } = node.operatorToken;
  if (kind === ts.SyntaxKind.QuestionQuestionEqualsToken) return `${name}==null`;
  return kind === ts.SyntaxKind.BarBarEqualsToken ? `!${name}` : name;
}

function hasFixedPath([write]: PlannedWrite[]): boolean {
  return !pathOf(write!.target).accesses.some(hasComputedKey);
}

/** Such code would mean something else inside an arrow function. */
function suspendsOrEvaluates(node: ts.Node): boolean {
  return [...descendants(node, (inner) => !ts.isFunctionLike(inner))].some(
    (inner) =>
      ts.isAwaitExpression(inner) ||
      ts.isYieldExpression(inner) ||
      (ts.isIdentifier(inner) && inner.text === 'eval'),
  );
}
