// Finds the source of a compiled branch, loop, `try`, `yield` or log call. Compilers differ in what
// they map, so two nodes are a pair when their parts came from each other, wherever they start.
import ts from 'typescript';
import { isFunctionNode, unwrap } from '../syntax/nodes';
import { spanOf, type Span } from '../walk/walk';
import { nodeAt, type Positions } from './mappings';

/** How many of each part's mappings are followed to the source. */
const TRIED_MAPPINGS = 4;

interface Shape {
  /** Equal for a node and what it is compiled to. */
  form: string;
  parts: Span[];
}

function shapeOf(node: ts.Node): Shape | undefined {
  const shape = (form: string, ...parts: ts.Node[]): Shape => ({ form, parts: parts.map(spanOf) });
  if (ts.isIfStatement(node)) {
    return shape(`if ${polarityOf(node.expression)}`, node.expression, node.thenStatement);
  }
  if (ts.isConditionalExpression(node)) {
    return shape(`? ${polarityOf(node.condition)}`, node.condition, node.whenTrue, node.whenFalse);
  }
  if (ts.isSwitchStatement(node)) {
    return shape(`switch ${node.caseBlock.clauses.length}`, node.expression, node.caseBlock);
  }
  if (ts.isTryStatement(node)) {
    return node.catchClause && shape('try', node.tryBlock, node.catchClause);
  }
  if (ts.isYieldExpression(node)) {
    const operand = node.asteriskToken ? undefined : node.expression;
    // The keyword tells a `yield` from an `await` that has become one.
    const keyword = { start: node.getStart(), end: operand?.pos ?? 0 };
    return operand && { form: 'yield', parts: [keyword, { start: operand.pos, end: operand.end }] };
  }
  if (ts.isCallExpression(node)) {
    const spreads = node.arguments.map((argument) => ts.isSpreadElement(argument));
    return shape(`call ${spreads.join()}`, node.expression, ...node.arguments);
  }
  return ts.isIterationStatement(node, false) ? loopShape(node) : undefined;
}

/** State machines and minifiers negate conditions, and then `then` is no longer the source's. */
function polarityOf(condition: ts.Expression): string {
  const inner = unwrap(condition);
  const isNegated =
    ts.isPrefixUnaryExpression(inner) && inner.operator === ts.SyntaxKind.ExclamationToken;
  return isNegated ? 'not' : 'is';
}

function loopShape(loop: ts.IterationStatement): Shape {
  const body = spanOf(loop.statement);
  const head = ts.isDoStatement(loop)
    ? { start: body.end, end: loop.end }
    : { start: loop.getStart(), end: body.start };
  return { form: 'loop', parts: [head, body] };
}

/** The smallest source node that most of `compiled` came from, of those that `isFree` accepts. */
export function findSource(
  positions: Positions,
  compiled: ts.Node,
  isFree: (written: ts.Node) => boolean,
): ts.Node | undefined {
  const shape = shapeOf(compiled);
  if (!shape) return undefined;
  const origins = shape.parts.map((part) => positions.originsIn(part));
  const candidates = new Set(
    origins
      .flatMap((list) => list.slice(0, TRIED_MAPPINGS))
      .flatMap((origin) => ancestorsInFunction(nodeAt(positions.source, origin))),
  );
  const matches = (written: ts.Node): boolean => {
    const other = shapeOf(written);
    if (other?.form !== shape.form) return false;
    // For ES5, a loop's body may become a call, which comes from the loop as a whole.
    if (shape.form === 'loop') other.parts[1] = spanOf(written);
    return shape.parts.every(
      (part, i) => origins[i]!.length === 0 || positions.overlaps(part, other.parts[i]!),
    );
  };
  return [...candidates]
    .filter((written) => isFree(written) && matches(written))
    .map((written) => ({ written, ...positions.count(spanOf(compiled), spanOf(written)) }))
    .filter(({ shared, all }) => 2 * shared >= all)
    .sort((a, b) => b.shared - a.shared || a.written.getWidth() - b.written.getWidth())[0]?.written;
}

function ancestorsInFunction(node: ts.Node): ts.Node[] {
  const ancestors = [];
  for (let at = node; at.parent && !isFunctionNode(at); at = at.parent) ancestors.push(at);
  return ancestors;
}
