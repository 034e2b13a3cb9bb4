// Whether running a file could call a function in it. That tells a script from a library.
import ts from 'typescript';
import type { SourceRange } from '../../common/model/location';
import { Lines, parse } from '../../recording/transform/parse';
import {
  functionName,
  isFunctionNode,
  isInert,
  nameNodeOf,
  unwrap,
} from '../../recording/transform/syntax/nodes';

/**
 * The functions that the file's top-level code does not lead to. It goes by names alone: a function
 * is reached once code that runs mentions its name, and a callback is reached where it stands. So
 * this is a guess, good for choosing what to offer first.
 */
export function unreachedFunctions(path: string, text: string): SourceRange[] {
  const file = parse(path, text);
  const mentioned = new Set<string>();
  /** By name, the functions and classes that nothing has mentioned yet. */
  const waiting = new Map<string, ts.Node[]>();
  const reached: ts.Node[] = [file];

  function mention(name: string): void {
    mentioned.add(name);
    reached.push(...(waiting.get(name) ?? []));
    waiting.delete(name);
  }

  function visit(node: ts.Node): void {
    if (isInert(node) || onlyExports(node)) return;
    const name = calledAs(node);
    if (name !== undefined && !mentioned.has(name)) {
      waiting.set(name, [...(waiting.get(name) ?? []), node]);
    } else if (ts.isMemberName(node)) {
      if (!isDeclaredHere(node)) mention(node.text);
    } else reached.push(node);
  }

  for (const node of reached) node.forEachChild(visit);
  const lines = new Lines(text);
  return [...waiting.values()].flat().map((node) => lines.range(node.getStart(), node.end));
}

/** The name by which other code gets at a function or class. Nothing for a callback. */
function calledAs(node: ts.Node): string | undefined {
  if (ts.isClassLike(node)) return nameNodeOf(node)?.getText() ?? 'default';
  if (!isFunctionNode(node) || ts.isConstructorDeclaration(node)) return undefined;
  let outer: ts.Node = node;
  while (ts.isParenthesizedExpression(outer.parent)) outer = outer.parent;
  // As in `(async function main() {})()` and `serve({ fetch() {} })`.
  const holder = ts.isPropertyAssignment(outer.parent) ? outer.parent.parent : outer.parent;
  const passed = ts.isObjectLiteralExpression(holder) ? holder : outer;
  if (ts.isCallOrNewExpression(passed.parent)) return undefined;
  return functionName(node)?.split('.').at(-1);
}

function isDeclaredHere(name: ts.Node): boolean {
  const { parent } = name;
  if (ts.isShorthandPropertyAssignment(parent)) return isExported(parent.parent);
  if (ts.isPropertyAccessExpression(parent)) {
    return ts.isBinaryExpression(parent.parent) && isAssignment(parent.parent, parent);
  }
  return (parent as ts.NamedDeclaration).name === name;
}

function isAssignment({ left, operatorToken }: ts.BinaryExpression, target: ts.Node): boolean {
  return left === target && operatorToken.kind === ts.SyntaxKind.EqualsToken;
}

/** `export { f }`, `export default f` and `module.exports = { g: f }` do not call `f`. */
function onlyExports(node: ts.Node): boolean {
  if (ts.isExportDeclaration(node)) return true;
  if (!ts.isExpression(node) || !ts.isIdentifier(unwrap(node))) return false;
  return isExported(ts.isPropertyAssignment(node.parent) ? node.parent.parent : node);
}

function isExported({ parent }: ts.Node): boolean {
  if (ts.isExportAssignment(parent)) return true;
  return ts.isBinaryExpression(parent) && /^(module\.)?exports\b/.test(parent.left.getText());
}
