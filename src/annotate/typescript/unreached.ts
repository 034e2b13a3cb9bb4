// Guesses which functions cannot be called when a file is run by itself. The editor uses that to
// tell a script from a library, and so to choose which way of running to offer first.
import ts from 'typescript';
import type { SourceRange } from '../../common/model/location';
import { Lines, parse } from '../../recording/transform/parse';
import { functionName, isNameOfParent, nameNodeOf } from '../../recording/transform/syntax/names';
import {
  isFunctionNode,
  isPlainAssignment,
  isUntraceable,
  unwrap,
} from '../../recording/transform/syntax/nodes';

/**
 * The functions and classes that the file's top-level code does not lead to. Only names count: a
 * function is reached once reached code mentions its name, and a callback is reached with the call
 * that it is passed to.
 */
export function unreachedFunctions(path: string, text: string): SourceRange[] {
  const file = parse(path, text);
  const mentioned = new Set<string>();
  /** The functions and classes whose names nothing has mentioned yet, keyed by name. */
  const waiting = new Map<string, ts.Node[]>();
  const reached: ts.Node[] = [file];

  function mention(name: string): void {
    mentioned.add(name);
    reached.push(...(waiting.get(name) ?? []));
    waiting.delete(name);
  }

  function visit(node: ts.Node): void {
    if (isUntraceable(node) || onlyExports(node)) return;
    const name = nameToReach(node);
    if (name !== undefined && !mentioned.has(name)) {
      waiting.set(name, [...(waiting.get(name) ?? []), node]);
    } else if (ts.isMemberName(node)) {
      if (!isDefinition(node)) mention(node.text);
    } else {
      reached.push(node);
    }
  }

  // `reached` grows while this loop runs.
  for (const node of reached) node.forEachChild(visit);
  const lines = new Lines(text);
  return [...waiting.values()].flat().map((node) => lines.range(node.getStart(), node.end));
}

/** The name by which other code refers to a function or class. A callback needs none. */
function nameToReach(node: ts.Node): string | undefined {
  if (ts.isClassLike(node)) return nameNodeOf(node)?.getText() ?? 'default';
  if (!isFunctionNode(node) || ts.isConstructorDeclaration(node)) return undefined;
  let outer: ts.Node = node;
  while (ts.isParenthesizedExpression(outer.parent)) outer = outer.parent;
  // A function that is called or passed on the spot is reached even if it has a name, as in
  // `(async function main() {})()` and `serve({ fetch() {} })`.
  const holder = ts.isPropertyAssignment(outer.parent) ? outer.parent.parent : outer.parent;
  const passed = ts.isObjectLiteralExpression(holder) ? holder : outer;
  if (ts.isCallOrNewExpression(passed.parent)) return undefined;
  return functionName(node)?.split('.').at(-1);
}

/** Whether a name is being declared, assigned or exported here, and not used. */
function isDefinition(name: ts.Node): boolean {
  const { parent } = name;
  if (ts.isShorthandPropertyAssignment(parent)) return isExported(parent.parent);
  if (ts.isPropertyAccessExpression(parent)) {
    return isPlainAssignment(parent.parent) && parent.parent.left === parent;
  }
  return isNameOfParent(name);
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
