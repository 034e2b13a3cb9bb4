// OCaml's syntax tree. The only user of tree-sitter.
import { Language, Parser, type Node } from 'web-tree-sitter';
import { distPath } from '../../common/bundles/dist';
import type { SourceRange } from '../../common/model/location';

export type { Node };

let parser: Promise<Parser> | undefined;

async function load(): Promise<Parser> {
  await Parser.init();
  return new Parser().setLanguage(await Language.load(distPath('tree-sitter-ocaml.wasm')));
}

/** The tree lives in WebAssembly's memory, and only until `use` has settled. */
export async function withTree<T>(text: string, use: (root: Node) => T | Promise<T>): Promise<T> {
  const tree = (await (parser ??= load())).parse(text)!;
  try {
    return await use(tree.rootNode);
  } finally {
    tree.delete();
  }
}

/** `node`, then each node around it. */
export function ancestors(node: Node | null): Node[] {
  const all = [];
  for (let at = node; at; at = at.parent) all.push(at);
  return all;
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

export function isFunction(binding: Node): boolean {
  const body = binding.childForFieldName('body')?.type;
  return (
    !!childOfType(binding, 'parameter') ||
    body === 'fun_expression' ||
    body === 'function_expression'
  );
}
