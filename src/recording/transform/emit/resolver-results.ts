// Lets TypeScript emit one instrumented file as if it had the types of the whole program.
//
// The emitter asks its *resolver* a few questions, such as the value of a const enum's member. We
// record the results while the original source is emitted within the whole program, keyed by their
// position in the source. Then we replay them while the instrumented text is emitted alone. Asking
// about the instrumented text would not do, because trace code can change the types in a file.
//
// The resolver is not public API, which is one reason why our version of TypeScript is pinned.
import { TraceMap, traceSegment } from '@jridgewell/trace-mapping';
import ts from 'typescript';
import { Lines } from '../parse';

/** Results as JSON, keyed by the method, the kind of node and the node's position in the source. */
export type ResolverResults = Record<string, string>;

/** The resolver's methods whose results can depend on other files. */
const METHODS = [
  'getConstantValue',
  'getEnumMemberValue',
  'getTypeReferenceSerializationKind',
  'isReferencedAliasDeclaration',
  'isValueAliasDeclaration',
  'isTopLevelValueImportEqualsWithEntityName',
] as const;

type Method = (typeof METHODS)[number];
type Resolver = Record<Method, (node: ts.Node, ...rest: unknown[]) => unknown>;
type Interceptor = (method: Method, node: ts.Node, callOriginal: () => unknown) => unknown;
type Transformer = ts.TransformerFactory<ts.SourceFile>;
/** Both count from 0. */
type Position = [line: number, column: number];

/** Emits `file` only to see what the resolver returns. The output is thrown away. */
export function recordResolverResults(program: ts.Program, file: ts.SourceFile): ResolverResults {
  const results: ResolverResults = {};
  const lines = new Lines(file.text);
  const { transformer, restore } = interceptResolver((method, node, callOriginal) => {
    const result = callOriginal();
    if (result !== undefined)
      results[keyOf(method, node, positionOf(node, lines))] = encode(result);
    return result;
  });
  try {
    program.emit(file, () => {}, undefined, /* emitOnlyDtsFiles */ false, {
      before: [transformer],
    });
  } finally {
    // The program lives on, and uses the same resolver for its other files.
    restore();
  }
  return results;
}

/** The results that make the emitter drop these imports and exports, as it does for types. */
export function resultsThatErase(file: ts.SourceFile, nodes: ts.Node[]): ResolverResults {
  const results: ResolverResults = {};
  const lines = new Lines(file.text);
  for (const node of nodes) {
    for (const method of ['isReferencedAliasDeclaration', 'isValueAliasDeclaration'] as const) {
      results[keyOf(method, node, positionOf(node, lines))] = encode(false);
    }
  }
  return results;
}

/**
 * A transformer that replays `results` while `code` is emitted. If `code` is instrumented, `map`
 * leads from it back to the source. With `hasAllConstants`, a property access that has no result is
 * known not to be a const enum's member, which saves asking the checker.
 */
export function replayResolverResults(
  results: ResolverResults,
  hasAllConstants: boolean,
  code: string,
  map: string | undefined,
): Transformer {
  const lines = new Lines(code);
  const traceMap = map === undefined ? undefined : new TraceMap(map);
  const inSource = ([line, column]: Position): Position | undefined => {
    if (!traceMap) return [line, column];
    // Trace code has no mapping that starts exactly at its own column.
    const segment = traceSegment(traceMap, line, column);
    return segment?.[0] === column && segment.length > 1 ? [segment[2]!, segment[3]!] : undefined;
  };
  const { transformer } = interceptResolver((method, node, callOriginal) => {
    const position = inSource(positionOf(node, lines));
    const result = position && results[keyOf(method, node, position)];
    if (result !== undefined) return decode(result);
    return method === 'getConstantValue' && hasAllConstants ? undefined : callOriginal();
  });
  return transformer;
}

/** The transformer changes no node. It only patches the resolver that later transformers use. */
function interceptResolver(intercept: Interceptor): {
  transformer: Transformer;
  restore: () => void;
} {
  const undoSteps: (() => void)[] = [];
  const transformer: Transformer = (context) => {
    const resolver = (context as unknown as { getEmitResolver(): Resolver }).getEmitResolver();
    for (const method of METHODS) {
      const original = resolver[method];
      undoSteps.push(() => {
        resolver[method] = original;
      });
      resolver[method] = (node, ...rest) => {
        const parsedNode = ts.getParseTreeNode(node);
        if (!parsedNode) return original(node, ...rest);
        if (method === 'getConstantValue' && !mayBeEnumMember(parsedNode)) return undefined;
        return intercept(method, parsedNode, () => original(node, ...rest));
      };
    }
    return (file) => file;
  };
  return { transformer, restore: () => undoSteps.forEach((undo) => undo()) };
}

/**
 * Rules out what it can by syntax, because the checker is slow to work out the type of an access.
 */
function mayBeEnumMember(node: ts.Node): boolean {
  if (!ts.isPropertyAccessExpression(node) && !ts.isElementAccessExpression(node)) return true;
  const isCalled = ts.isCallExpression(node.parent) && node.parent.expression === node;
  const object = node.expression;
  return !isCalled && object.kind !== ts.SyntaxKind.ThisKeyword && !ts.isCallExpression(object);
}

/** `a.b` and `a.b.c` start at the same position, so an access is identified by its last part. */
function positionOf(node: ts.Node, lines: Lines): Position {
  let lastPart = node;
  if (ts.isPropertyAccessExpression(node)) lastPart = node.name;
  else if (ts.isElementAccessExpression(node)) lastPart = node.argumentExpression;
  const start = lastPart.getStart();
  const { startLine, startColumn } = lines.range(start, start);
  return [startLine - 1, startColumn];
}

function keyOf(method: Method, node: ts.Node, position: Position): string {
  return [METHODS.indexOf(method), node.kind, ...position].join(':');
}

/**
 * Numbers are stored as text, since an enum may hold `Infinity`, `NaN` or `-0`, which JSON lacks.
 */
function encode(result: unknown): string {
  return JSON.stringify(result, (_, value: unknown) => {
    if (typeof value !== 'number') return value;
    return { number: Object.is(value, -0) ? '-0' : String(value) };
  });
}

function decode(json: string): unknown {
  return JSON.parse(json, (_, value: { number?: string } | null) =>
    value?.number === undefined ? value : Number(value.number),
  );
}
