// Logging an expression without changing how often, or whether, it is evaluated.
import ts from 'typescript';
import { API_MODULE } from '../../common/model/site';
import { ApiUses } from '../../recording/transform/api/api-uses';
import { isTypeScriptPath } from '../../recording/transform/source-kind';
import { isInert, isWrapper, labelOf } from '../../recording/transform/syntax/nodes';
import type { ActionRequest, Candidate, Offer } from '../offers';
import { applyEdits, indentBefore, insertion, insertionAbove, joined } from '../text-edits';
import { lineEndingOf, type TextEdit } from '../text-edits';
import { topInsertion } from './imports';
import { descendants, nodeAround, quoteOf, semicolonOf, startWithComments } from './nodes';
import type { TypeService } from './type-service';

const Kind = ts.SyntaxKind;
const SHORT_CIRCUITS = /^(&&|\|\||\?\?)=?$/;
const NOT_INSTALLED = `Install the ${API_MODULE} package, or this file will run only with tracing.`;

export function logCandidates(
  service: TypeService,
  file: ts.SourceFile,
  { path, start, end, chosen }: ActionRequest,
  unsaved: Record<string, string>,
): Candidate[] {
  const node = start < end || chosen ? selectedExpression(file, start, end) : undefined;
  if (!node) return [];
  const make = (): Partial<Offer> => {
    const { log, imports } = loggerOf(file);
    service.focus(path, unsaved);
    const judge = service.judge(0);
    let error: string | undefined;
    for (const way of waysToLog(node, log)) {
      const edits = joined([...imports, ...way]);
      const fault = judge.newErrorIn(applyEdits(file.text, edits));
      const isMissing = imports.length > 0 && !service.resolves(API_MODULE);
      if (!fault) return { edits, note: isMissing ? NOT_INSTALLED : undefined };
      error ??= `It would not compile: ${fault}`;
    }
    return { whyNot: error ?? 'It cannot be logged here without changing what the program does.' };
  };
  return [{ id: 'logExpression', title: `Log ${labelOf(node, 40)}`, isDeferred: true, make }];
}

function selectedExpression(
  file: ts.SourceFile,
  from: number,
  to: number,
): ts.Expression | undefined {
  const selected = file.text.slice(from, to);
  const start = to - selected.trimStart().length;
  const end = Math.max(start, from + selected.replace(/[\s;]+$/, '').length);
  let node = nodeAround(file, start, end);
  if (from < to && (node.getStart() !== start || node.end !== end)) return undefined;
  if (ts.isExpressionStatement(node)) node = node.expression;
  const { parent } = node;
  if (!ts.isExpression(node) || ts.findAncestor(node, isInert)) return undefined;
  if ((parent as ts.NamedDeclaration).name !== node) return node;
  if (ts.isPropertyAccessExpression(parent)) return parent;
  return ts.isShorthandPropertyAssignment(parent) || ts.isVariableDeclaration(parent)
    ? node
    : undefined;
}

/** The file's name for `log`, and the import that it lacks. */
function loggerOf(file: ts.SourceFile): { log: string; imports: TextEdit[] } {
  const api = new ApiUses(file);
  const names = [...descendants(file)].filter(ts.isIdentifier);
  const own = names.find((name) => {
    const isBound = ts.isImportSpecifier(name.parent) || ts.isBindingElement(name.parent);
    return isBound && name.parent.name === name && api.valueOf(name)?.is === 'logger';
  });
  if (own) return { log: own.text, imports: [] };
  const isTaken =
    names.some(({ text, parent }) => text === 'log' && !ts.isPropertyAccessExpression(parent)) ||
    /(?<![.\w])log\./.test(file.text);
  const module = quoteOf(file) + API_MODULE + quoteOf(file);
  const statement =
    ts.isExternalModule(file) || isTypeScriptPath(file.fileName) || file.fileName.endsWith('.mjs')
      ? `import { ${isTaken ? 'log as traceLog' : 'log'} } from ${module}`
      : `const { ${isTaken ? 'log: traceLog' : 'log'} } = require(${module})`;
  return { log: isTaken ? 'traceLog' : 'log', imports: [topInsertion(file, statement)] };
}

/** A line of its own reads best, but evaluates the expression twice. */
function waysToLog(node: ts.Expression, log: string): TextEdit[][] {
  const file = node.getSourceFile();
  const quote = quoteOf(file);
  const label = labelOf(node).replace(quote === '"' ? /["\\]/g : /['\\]/g, '\\$&');
  const line = `${log}(${quote}${label} =${quote}, ${node.getText()})`;
  if (ts.isVariableDeclaration(node.parent) && node.parent.name === node) {
    const statement = node.parent.parent.parent;
    if (!ts.isVariableStatement(statement)) return [];
    const indent = indentBefore(file.text, statement.getStart());
    const gap = indent === undefined ? ' ' : lineEndingOf(file.text) + indent;
    return [
      [insertion(statement.end, gap + line + (indent === undefined ? ';' : semicolonOf(file)))],
    ];
  }
  const statement = statementThatAlwaysReads(node);
  const start = statement && startWithComments(statement);
  const semicolon = start && indentBefore(file.text, start) === undefined ? ';' : semicolonOf(file);
  const above = start === undefined ? [] : [[insertionAbove(file.text, start, line + semicolon)]];
  const [open, close] =
    ts.isBinaryExpression(node) && node.operatorToken.kind === Kind.CommaToken
      ? ['((', '))']
      : ['(', ')'];
  const inPlace = isOnlyRead(node)
    ? [[insertion(node.getStart(), `${log}.value${open}`), insertion(node.end, close)]]
    : [];
  const mayRunGetter = [...descendants(node)].some(
    (one) => ts.isPropertyAccessExpression(one) || ts.isElementAccessExpression(one),
  );
  return mayRunGetter ? [...inPlace, ...above] : [...above, ...inPlace];
}

function isAssignment(node: ts.Node): node is ts.BinaryExpression {
  const kind = ts.isBinaryExpression(node) ? node.operatorToken.kind : Kind.Unknown;
  return kind >= Kind.FirstAssignment && kind <= Kind.LastAssignment;
}

function hasEffect(node: ts.Node): boolean {
  const isUnary = ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node);
  return (
    ts.isCallLikeExpression(node) ||
    isAssignment(node) ||
    (isUnary && (node.operator === Kind.PlusPlusToken || node.operator === Kind.MinusMinusToken)) ||
    [Kind.AwaitExpression, Kind.YieldExpression, Kind.DeleteExpression].includes(node.kind) ||
    [Kind.SpreadElement, Kind.SpreadAssignment, Kind.ClassExpression].includes(node.kind)
  );
}

/** The statement that evaluates `node` once, whatever happens, and before it has any effect. */
function statementThatAlwaysReads(node: ts.Expression): ts.Node | undefined {
  let at: ts.Node = node;
  for (; !ts.isStatement(at); at = at.parent) {
    const { parent } = at;
    const isConditional =
      ts.isFunctionLike(parent) ||
      ts.isClassLike(parent) ||
      ts.isBindingElement(parent) ||
      ts.isCaseClause(parent) ||
      ts.isIterationStatement(parent, false) ||
      (ts.isOptionalChain(parent) && parent.expression !== at) ||
      (ts.isConditionalExpression(parent) && parent.condition !== at) ||
      (ts.isBinaryExpression(parent) &&
        parent.right === at &&
        SHORT_CIRCUITS.test(parent.operatorToken.getText())) ||
      (ts.isVariableDeclarationList(parent) && parent.declarations[0] !== at);
    if (isConditional) return undefined;
  }
  const isDisturbed = [...descendants(at)].some((one) => one.end <= node.end && hasEffect(one));
  return 'statements' in at.parent && !isDisturbed ? at : undefined;
}

/** False where more than its value counts: a target, or a method with its `this`. */
function isOnlyRead(node: ts.Node): boolean {
  const { parent } = node;
  if (isWrapper(parent)) return isOnlyRead(parent);
  if (ts.isOptionalChain(node) && ts.isOptionalChain(parent) && parent.expression === node)
    return false;
  if (ts.isCallOrNewExpression(parent)) return parent.expression !== node;
  if (ts.isArrayLiteralExpression(parent) || ts.isSpreadElement(parent)) return isOnlyRead(parent);
  if (ts.isPropertyAssignment(parent) || ts.isSpreadAssignment(parent))
    return isOnlyRead(parent.parent);
  if (ts.isForInStatement(parent) || ts.isForOfStatement(parent))
    return parent.initializer !== node;
  if (isAssignment(parent)) return parent.left !== node;
  const isOperand = ts.isAwaitExpression(parent) || ts.isYieldExpression(parent);
  const isNoValue = node.kind === Kind.SuperKeyword || ts.isSpreadElement(node);
  return (
    !isNoValue && !ts.isShorthandPropertyAssignment(parent) && (isOperand || !hasEffect(parent))
  );
}
