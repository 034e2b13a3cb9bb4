// Parses OCaml, and finds things in the syntax tree. This is the only file that imports
// tree-sitter.
import { Language, Parser, type Node } from 'web-tree-sitter';
import { distPath } from '../../common/bundles/dist';
import type { SourceRange } from '../../common/model/location';
import { abbreviate } from '../../common/model/text';

export type { Node };

const MAX_LABEL_LENGTH = 40;

let sharedParser: Promise<Parser> | undefined;

async function loadParser(): Promise<Parser> {
  await Parser.init();
  return new Parser().setLanguage(await Language.load(distPath('tree-sitter-ocaml.wasm')));
}

/** The tree is in WebAssembly's memory, and is freed once `use` has settled. Keep no node of it. */
export async function withTree<T>(text: string, use: (root: Node) => T | Promise<T>): Promise<T> {
  sharedParser ??= loadParser();
  const parser = await sharedParser;
  const tree = parser.parse(text)!;
  try {
    return await use(tree.rootNode);
  } finally {
    tree.delete();
  }
}

/** `start` itself, its parent, and so on up to the root. */
export function ancestors(start: Node | null): Node[] {
  const nodes = [];
  for (let node = start; node; node = node.parent) nodes.push(node);
  return nodes;
}

export function childOfType(node: Node, type: string): Node | undefined {
  return node.children.find((child) => child.type === type);
}

export function rangeOf({ startPosition: start, endPosition: end }: Node): SourceRange {
  return {
    startLine: start.row + 1,
    startColumn: start.column,
    endLine: end.row + 1,
    endColumn: end.column,
  };
}

/** `'debug_sexp'` for `let%debug_sexp …`, and `''` for a node with no extension. */
export function extensionNameOf(node: Node): string {
  return childOfType(node, 'attribute_id')?.text ?? '';
}

/** A node's text as one short line. */
export function labelOf(node: Node): string {
  return abbreviate(node.text.replace(/\s+/g, ' '), MAX_LABEL_LENGTH);
}

/** What an action's title calls a binding. */
export function titleOf(binding: Node | undefined): string {
  const name = binding?.childForFieldName('pattern')?.text;
  return abbreviate(name ?? 'this definition', MAX_LABEL_LENGTH);
}

/** The binding that gives a `fun` expression its name, as in `let f = fun x -> …`. */
export function bindingOfFun({ parent }: Node): Node | undefined {
  return parent?.type === 'let_binding' && !childOfType(parent, 'parameter') ? parent : undefined;
}

/** The binding of the innermost function. On the keyword `let`, that is the binding after it. */
export function innermostFunction(nodesAtCursor: Node[]): Node | undefined {
  return nodesAtCursor
    .map((node) => (node.type === 'value_definition' ? childOfType(node, 'let_binding') : node))
    .find((node) => node?.type === 'let_binding' && isFunction(node));
}

/** Whether a binding defines a function: with parameters, with `fun` or with `function`. */
export function isFunction(binding: Node): boolean {
  const body = binding.childForFieldName('body')?.type;
  return (
    childOfType(binding, 'parameter') !== undefined ||
    body === 'fun_expression' ||
    body === 'function_expression'
  );
}
