// Ranges of text as character offsets, and the way from an offset to a node.
import ts from 'typescript';
import { firstWhere } from '../../../common/model/binary-search';

/** `end` is exclusive. */
export interface OffsetRange {
  start: number;
  end: number;
}

/** The node's range, without the comments and spaces before it. */
export function offsetsOf(node: ts.Node): OffsetRange {
  return { start: node.getStart(), end: node.end };
}

/** The range from the first node to the last. There must be at least one node. */
export function offsetsOfAll(nodes: readonly ts.Node[]): OffsetRange {
  return { start: nodes[0]!.getStart(), end: nodes.at(-1)!.end };
}

export function contains({ start, end }: OffsetRange, offset: number): boolean {
  return start <= offset && offset < end;
}

/** The innermost node at `offset`. The comments and spaces before a node count as part of it. */
export function nodeAt(file: ts.SourceFile, offset: number): ts.Node {
  const checkNode = (node: ts.Node | undefined): ts.Node | undefined =>
    node && node.pos <= offset && offset < node.end ? node : undefined;
  const searchList = (nodes: ts.NodeArray<ts.Node>): ts.Node | undefined =>
    checkNode(nodes[firstWhere(nodes.length, (i) => nodes[i]!.end > offset)]);
  let node: ts.Node = file;
  for (;;) {
    const child: ts.Node | undefined = ts.forEachChild(node, checkNode, searchList);
    if (!child) return node;
    node = child;
  }
}
