// Finding things in a parsed file.
import ts from 'typescript';
import {
  functionName,
  isFunctionNode,
  isWrapper,
  type FunctionNode,
} from '../../recording/transform/syntax/nodes';

/** `root` and the nodes under it, each before its own, without entering those that fail `enters`. */
export function* descendants(
  root: ts.Node,
  enters: (node: ts.Node) => boolean = () => true,
): Generator<ts.Node> {
  const pending = [root];
  for (let node; (node = pending.pop());) {
    yield node;
    if (!enters(node)) continue;
    const children: ts.Node[] = [];
    node.forEachChild((child) => void children.push(child));
    for (const child of children.reverse()) pending.push(child);
  }
}

/** The innermost node that holds the span. The comments before a node count as its own. */
export function nodeAround(file: ts.SourceFile, start: number, end = start): ts.Node {
  for (let node: ts.Node = file; ;) {
    const holder = (from: (child: ts.Node) => number): ts.Node | undefined =>
      node.forEachChild((child) => (from(child) <= start && end <= child.end ? child : undefined));
    const inner = holder((child) => child.getStart()) ?? holder((child) => child.pos);
    if (!inner) return node;
    node = inner;
  }
}

/** What a function's comments stand before: the statement or member that declares it. */
export function hostOf(fn: ts.Node): ts.Node {
  if (!ts.isExpression(fn)) return fn;
  let { parent } = fn;
  while (isWrapper(parent)) parent = parent.parent;
  if (ts.isVariableDeclaration(parent)) return statementOf(parent) ?? fn;
  if (ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.EqualsToken) {
    return ts.isExpressionStatement(parent.parent) ? parent.parent : fn;
  }
  const declares =
    ts.isPropertyAssignment(parent) ||
    ts.isPropertyDeclaration(parent) ||
    ts.isExportAssignment(parent);
  return declares ? parent : fn;
}

/** The statement that declares this variable and no other. */
export function statementOf({ parent: list }: ts.VariableDeclaration): ts.Node | undefined {
  const isSole = ts.isVariableDeclarationList(list) && list.declarations.length === 1;
  return isSole && ts.isVariableStatement(list.parent) ? list.parent : undefined;
}

/** The innermost function whose declaration holds `node`, a named one if there is any. */
export function functionAround(node: ts.Node): FunctionNode | undefined {
  let anonymous: FunctionNode | undefined;
  for (let at: ts.Node | undefined = node; at; at = at.parent) {
    const fn = functionDeclaredBy(at);
    if (fn && functionName(fn)) return fn;
    anonymous ??= fn;
  }
  return anonymous;
}

export function functionDeclaredBy(host: ts.Node): FunctionNode | undefined {
  if (isFunctionNode(host)) return host;
  for (const node of descendants(host, (one) => !ts.isFunctionLike(one) && !ts.isBlock(one))) {
    if (isFunctionNode(node)) return hostOf(node) === host ? node : undefined;
  }
  return undefined;
}

export function titleOf(fn: FunctionNode): string {
  return functionName(fn) ?? 'this function';
}

export function commentsBefore(node: ts.Node): ts.CommentRange[] {
  const { text } = node.getSourceFile();
  const sameLine = node.pos > 0 ? (ts.getTrailingCommentRanges(text, node.pos) ?? []) : [];
  const inline = sameLine.filter(({ end }) => !text.slice(end, node.getStart()).includes('\n'));
  return [...inline, ...(ts.getLeadingCommentRanges(text, node.pos) ?? [])];
}

const ABOUT_THE_FILE =
  /^\/\/\/|@(ts-check|ts-nocheck|jsx|flow|trace-file|license|typedef|callback)/;

/** The comments that speak of `node`: those after the last blank line, but for a file's pragmas. */
export function ownComments(node: ts.Node): ts.CommentRange[] {
  const { text } = node.getSourceFile();
  const all = commentsBefore(node);
  const last = all.findLastIndex(
    ({ pos, end }, i) =>
      /\n\s*\n/.test(text.slice(end, all[i + 1]?.pos ?? node.getStart())) ||
      ABOUT_THE_FILE.test(text.slice(pos, end)),
  );
  return all.slice(last + 1);
}

export function startWithComments(node: ts.Node): number {
  return ownComments(node)[0]?.pos ?? node.getStart();
}

/** The quote that most of the file's strings have. */
export function quoteOf(file: ts.SourceFile): string {
  let lead = 0;
  for (const node of descendants(file, (one) => !ts.isJsxAttribute(one))) {
    if (ts.isStringLiteral(node)) lead += file.text[node.end - 1] === '"' ? 1 : -1;
  }
  return lead > 0 ? '"' : "'";
}

/** Empty in a file that does without semicolons. */
export function semicolonOf(file: ts.SourceFile): string {
  for (const node of descendants(file)) {
    const takesOne =
      ts.isImportDeclaration(node) ||
      ts.isVariableStatement(node) ||
      ts.isExpressionStatement(node) ||
      ts.isReturnStatement(node);
    if (takesOne) return file.text[node.end - 1] === ';' ? ';' : '';
  }
  return ';';
}
