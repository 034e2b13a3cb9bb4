// TypeScript's emitter asks the checker a few questions about names. Trace code can change the
// types in a file, so we put the questions about the source, keep the answers by their place in
// it, and give them again when the instrumented text is emitted.
// The emitter's resolver is not public API, which is one reason why our TypeScript is pinned.
import { TraceMap, traceSegment } from '@jridgewell/trace-mapping';
import ts from 'typescript';
import { Lines } from '../parse';

export type Answers = Record<string, string>;

const QUESTIONS = [
  'getConstantValue',
  'getEnumMemberValue',
  'getTypeReferenceSerializationKind',
  'isReferencedAliasDeclaration',
  'isValueAliasDeclaration',
  'isTopLevelValueImportEqualsWithEntityName',
] as const;

type Question = (typeof QUESTIONS)[number];
type Resolver = Record<Question, (node: ts.Node, ...rest: unknown[]) => unknown>;
type Transformer = ts.TransformerFactory<ts.SourceFile>;

/** Emits `file` and throws the output away. */
export function recordAnswers(program: ts.Program, file: ts.SourceFile): Answers {
  const answers: Answers = {};
  const lines = new Lines(file.text);
  const restore: (() => void)[] = [];
  const recording = intercepting(restore, (question, node, ask) => {
    const answer = ask();
    if (answer !== undefined) answers[keyOf(question, node, placeOf(node, lines))] = stored(answer);
    return answer;
  });
  try {
    program.emit(file, () => {}, undefined, false, { before: [recording] });
  } finally {
    for (const step of restore) step();
  }
  return answers;
}

/** The answers by which the emitter drops these imports and exports, as it does those of types. */
export function erasingAnswers(file: ts.SourceFile, aliases: ts.Node[]): Answers {
  const lines = new Lines(file.text);
  const questions = ['isReferencedAliasDeclaration', 'isValueAliasDeclaration'] as const;
  return Object.fromEntries(
    aliases.flatMap((node) =>
      questions.map((one) => [keyOf(one, node, placeOf(node, lines)), stored(false)]),
    ),
  );
}

/**
 * For the emit of `code`, which `map` leads back to the source if it is instrumented. With
 * `hasAllConstants`, an access that `answers` has no value for is not a const enum's member.
 */
export function replayAnswers(
  answers: Answers,
  hasAllConstants: boolean,
  code: string,
  map: string | undefined,
): Transformer {
  const lines = new Lines(code);
  const tracer = map === undefined ? undefined : new TraceMap(map);
  const sourcePlace = ([line, column]: Place): Place | undefined => {
    if (!tracer) return [line, column];
    const segment = traceSegment(tracer, line, column);
    return segment?.[0] === column && segment.length > 1 ? [segment[2]!, segment[3]!] : undefined;
  };
  return intercepting([], (question, node, ask) => {
    const place = sourcePlace(placeOf(node, lines));
    const answer = place && answers[keyOf(question, node, place)];
    if (answer !== undefined) return restored(answer);
    return question === 'getConstantValue' && hasAllConstants ? undefined : ask();
  });
}

/** A transformer that changes no node, but comes between the later ones and the checker. */
function intercepting(
  restore: (() => void)[],
  answer: (question: Question, node: ts.Node, ask: () => unknown) => unknown,
): Transformer {
  return (context) => {
    const resolver = (context as unknown as { getEmitResolver(): Resolver }).getEmitResolver();
    for (const question of QUESTIONS) {
      const original = resolver[question];
      restore.push(() => (resolver[question] = original));
      resolver[question] = (given, ...rest) => {
        const node = ts.getParseTreeNode(given);
        if (!node) return original(given, ...rest);
        if (question === 'getConstantValue' && !mayBeEnumMember(node)) return undefined;
        return answer(question, node, () => original(given, ...rest));
      };
    }
    return (file) => file;
  };
}

/** Asking about an access makes the checker work out its type, which is slow. */
function mayBeEnumMember(node: ts.Node): boolean {
  if (!ts.isPropertyAccessExpression(node) && !ts.isElementAccessExpression(node)) return true;
  const isCalled = ts.isCallExpression(node.parent) && node.parent.expression === node;
  const owner = node.expression;
  return !isCalled && owner.kind !== ts.SyntaxKind.ThisKeyword && !ts.isCallExpression(owner);
}

/** A line and a column, both from 0. */
type Place = [number, number];

/** `a.b` and `a.b.c` start at the same place, so an access goes by its last part. */
function placeOf(node: ts.Node, lines: Lines): Place {
  const last = ts.isElementAccessExpression(node) ? node.argumentExpression : node;
  const start = (ts.isPropertyAccessExpression(node) ? node.name : last).getStart();
  const { startLine, startColumn } = lines.range(start, start);
  return [startLine - 1, startColumn];
}

function keyOf(question: Question, node: ts.Node, place: Place): string {
  return [QUESTIONS.indexOf(question), node.kind, ...place].join(':');
}

/** Answers are cached as JSON, which has no `Infinity`, `NaN` or `-0`, but an enum may. */
function stored(answer: unknown): string {
  return JSON.stringify(answer, (_, value: unknown) =>
    typeof value === 'number' ? { number: Object.is(value, -0) ? '-0' : String(value) } : value,
  );
}

function restored(answer: string): unknown {
  return JSON.parse(answer, (_, value: { number?: string } | null) =>
    value?.number === undefined ? value : Number(value.number),
  );
}
