// Finds the source of a compiled branch, loop, `try`, `yield` or log call. Compilers differ in
// which tokens they map, so we do not compare where two nodes start. They are a pair if they have
// the same shape, and each part of the compiled node came from the same part of the source node.
import ts from 'typescript';
import { isFunctionNode, unwrap } from '../syntax/nodes';
import { nodeAt, offsetsOf, type OffsetRange } from '../syntax/offsets';
import type { Mappings } from './mappings';

/** How many mappings of each part are followed to the source, to look for candidates there. */
const MAPPINGS_TO_FOLLOW = 4;

interface Shape {
  /** Describes what compiling leaves unchanged, such as the number of clauses in a `switch`. */
  form: string;
  parts: OffsetRange[];
}

type ShapeReader<Node extends ts.Node> = (node: Node) => Shape | undefined;

const Kind = ts.SyntaxKind;

/** The kinds of syntax that can be paired here. Functions and variables have files of their own. */
const SHAPE_READERS = new Map([
  row(Kind.IfStatement, ({ expression, thenStatement }: ts.IfStatement) =>
    shape(`if ${polarityOf(expression)}`, expression, thenStatement),
  ),
  row(Kind.ConditionalExpression, ({ condition, whenTrue, whenFalse }: ts.ConditionalExpression) =>
    shape(`? ${polarityOf(condition)}`, condition, whenTrue, whenFalse),
  ),
  row(Kind.SwitchStatement, ({ expression, caseBlock }: ts.SwitchStatement) =>
    shape(`switch ${caseBlock.clauses.length}`, expression, caseBlock),
  ),
  row(Kind.TryStatement, tryShape),
  row(Kind.YieldExpression, yieldShape),
  row(Kind.CallExpression, callShape),
  row(Kind.ForStatement, loopShape),
  row(Kind.ForInStatement, loopShape),
  row(Kind.ForOfStatement, loopShape),
  row(Kind.WhileStatement, loopShape),
  row(Kind.DoStatement, loopShape),
]);

/** Has the compiler check that `read` accepts nodes of this kind. */
function row<Node extends ts.Node>(
  kind: NoInfer<Node['kind']>,
  read: ShapeReader<Node>,
): [ts.SyntaxKind, ShapeReader<ts.Node>] {
  return [kind, read as ShapeReader<ts.Node>];
}

/**
 * The source node that at least half of `compiled` came from, among those that `isAvailable`
 * accepts. If several match equally well, the smallest wins.
 */
export function findSource(
  mappings: Mappings,
  compiled: ts.Node,
  isAvailable: (source: ts.Node) => boolean,
): ts.Node | undefined {
  const compiledShape = shapeOf(compiled);
  if (!compiledShape) return undefined;
  const originsByPart = compiledShape.parts.map((part) => mappings.originsIn(part));
  const candidates = new Set(
    originsByPart
      .flatMap((origins) => origins.slice(0, MAPPINGS_TO_FOLLOW))
      .flatMap((origin) => ancestorsInFunction(nodeAt(mappings.source, origin))),
  );
  const hasSameShape = (source: ts.Node): boolean => {
    const sourceShape = shapeOf(source);
    if (sourceShape?.form !== compiledShape.form) return false;
    // For ES5, a loop's body may become a call, which is mapped to the loop as a whole.
    if (sourceShape.form === 'loop') sourceShape.parts[1] = offsetsOf(source);
    return compiledShape.parts.every((part, i) => {
      const isUnmapped = originsByPart[i]!.length === 0;
      return isUnmapped || mappings.comesFrom(part, sourceShape.parts[i]!);
    });
  };
  const matches = [...candidates]
    .filter((source) => isAvailable(source) && hasSameShape(source))
    .map((source) => ({ source, ...mappings.count(offsetsOf(compiled), offsetsOf(source)) }))
    .filter(({ shared, total }) => shared >= total / 2);
  matches.sort((a, b) => b.shared - a.shared || a.source.getWidth() - b.source.getWidth());
  return matches[0]?.source;
}

/** `start` and its ancestors, up to but not including the enclosing function or the file. */
function ancestorsInFunction(start: ts.Node): ts.Node[] {
  const ancestors = [];
  for (let node = start; node.parent && !isFunctionNode(node); node = node.parent) {
    ancestors.push(node);
  }
  return ancestors;
}

function shapeOf(node: ts.Node): Shape | undefined {
  return SHAPE_READERS.get(node.kind)?.(node);
}

function shape(form: string, ...parts: ts.Node[]): Shape {
  return { form, parts: parts.map(offsetsOf) };
}

/** State machines and minifiers negate conditions, which swaps the `then` and the `else`. */
function polarityOf(condition: ts.Expression): 'negated' | 'plain' {
  const inner = unwrap(condition);
  const isNegated = ts.isPrefixUnaryExpression(inner) && inner.operator === Kind.ExclamationToken;
  return isNegated ? 'negated' : 'plain';
}

/** A `try` with no `catch` has no site, so it needs no pair. */
function tryShape({ tryBlock, catchClause }: ts.TryStatement): Shape | undefined {
  return catchClause && shape('try', tryBlock, catchClause);
}

function yieldShape(node: ts.YieldExpression): Shape | undefined {
  const operand = node.expression;
  if (!operand || node.asteriskToken) return undefined;
  // The keyword's origin tells a real `yield` from an `await` that was compiled to one.
  const keyword = { start: node.getStart(), end: operand.pos };
  return { form: 'yield', parts: [keyword, { start: operand.pos, end: operand.end }] };
}

function callShape(call: ts.CallExpression): Shape {
  const spreads = call.arguments.map((argument) => ts.isSpreadElement(argument));
  return shape(`call ${spreads.join()}`, call.expression, ...call.arguments);
}

/** All loops have one form, because a compiler may turn `for … of` into a plain `for`. */
function loopShape(loop: ts.IterationStatement): Shape {
  const body = offsetsOf(loop.statement);
  const head = ts.isDoStatement(loop)
    ? { start: body.end, end: loop.end }
    : { start: loop.getStart(), end: body.start };
  return { form: 'loop', parts: [head, body] };
}
