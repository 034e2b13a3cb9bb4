// Parses the PrintBox form of a text log, which draws a tree for each top-level scope. A scope is
// written in one of two ways, depending on whether the log has values first:
//
//   "bin/stairs.ml":8:24: ways <13.35μs>        ways = 1 <13.35μs>
//   ├─stairs = 1                                ├─"bin/stairs.ml":8:24
//   └─ways = 1                                  └─stairs = 1
import { BoxNodeReader, type BoxNode } from './box-nodes';
import { parseHeader, parseNamelessHeader, splitDuration, type BoxHeader } from './box-syntax';
import type { AddedEntry, LogTree } from './log-tree';
import { isNamedValue, isResultOf, parseValue, type LoggedValue } from './logged-value';

/** What a node means can depend on its first two children, and on whether the second has any. */
const LOOKAHEAD_NODES = 4;
/** A node that only groups a scope's results, and is not an entry itself. */
const RESULT_GROUP = /^<(values|returns)>$/;
const ANONYMOUS_FUNCTION = /^(<function -- |fun:)/;

/** A node whose children are still being read. */
interface OpenNode {
  kind: 'scope' | 'value with parts' | 'result group';
  depth: number;
  /** The entry that the node's children are added to. */
  entry: AddedEntry;
  /** The same for a scope, and otherwise the nearest scope above. */
  scope: AddedEntry;
  /** With values first, the result comes before the children, but is added after them. */
  result?: LoggedValue;
  endNs?: number;
  /** The child with `└─` has come. If it never does, the log was cut short. */
  hasSeenLastChild: boolean;
}

export class PrintBoxParser {
  private readonly nodeReader = new BoxNodeReader((node) => this.enqueue(node));
  private readonly queue: BoxNode[] = [];
  private readonly openNodes: OpenNode[] = [];

  constructor(private readonly tree: LogTree) {}

  addLine(line: string): void {
    this.nodeReader.addLine(line);
  }

  finish(): void {
    this.nodeReader.flush();
    while (this.queue.length > 0) this.parseNextNode();
    this.closeNodesFrom(0);
  }

  private enqueue(node: BoxNode): void {
    this.queue.push(node);
    if (this.queue.length >= LOOKAHEAD_NODES) this.parseNextNode();
  }

  private parseNextNode(): void {
    const { tree, queue, openNodes } = this;
    const node = queue.shift()!;
    const { depth } = node;
    this.closeNodesFrom(depth);
    const parent = openNodes.at(-1);
    if (parent) parent.hasSeenLastChild = node.isLastChild;
    const parentEntry = parent?.entry ?? tree.sessionRoot;
    const scope = parent?.scope ?? tree.sessionRoot;

    const hasChildren = isChildOf(node, queue[0]);
    const { text, durationNs } = splitDuration(node.text);
    const childHeader = hasChildren ? parseNamelessHeader(queue[0]!.text) : undefined;
    const ownHeader = parseHeader(text);
    if (childHeader) {
      const { name, ...rest } = this.readValuesFirstScope(node, text);
      openNodes.push({ ...this.openScope(scope, name, childHeader, durationNs), depth, ...rest });
    } else if (ownHeader?.name !== undefined) {
      const opened = this.openScope(scope, ownHeader.name, ownHeader, durationNs);
      openNodes.push({ ...opened, depth, hasSeenLastChild: !hasChildren });
    } else if (node.isLoose && !isNamedValue(node.text)) {
      tree.addOutput(parentEntry, node.text);
    } else if (hasChildren && RESULT_GROUP.test(text)) {
      const entry = parentEntry;
      openNodes.push({ kind: 'result group', depth, entry, scope, hasSeenLastChild: false });
    } else {
      const value = parseValue(node.text);
      const isResult = parent !== undefined && isResultIn(parent, value, node);
      const entry = tree.addValue(parentEntry, value, { isResult, hasParts: hasChildren });
      if (hasChildren) {
        openNodes.push({ kind: 'value with parts', depth, entry, scope, hasSeenLastChild: false });
      }
    }
  }

  /**
   * With values first, a scope's `text` is its result, or only its name if it has none. This also
   * takes from the queue the children that describe the scope and are not entries.
   */
  private readValuesFirstScope(
    node: BoxNode,
    text: string,
  ): { name: string } & Pick<OpenNode, 'result' | 'hasSeenLastChild'> {
    const { queue } = this;
    const headerChild = queue.shift()!;
    const value = parseValue(text);
    if (value.name === '') return { name: text, hasSeenLastChild: headerChild.isLastChild };
    const result = text === `${value.name} =` ? undefined : value;

    // An anonymous function's result has another name, so its own comes as a child with no
    // children.
    const [next, afterNext] = queue;
    if (next && isChildOf(node, next) && (afterNext?.depth ?? 0) <= next.depth) {
      const name = splitDuration(next.text).text;
      if (ANONYMOUS_FUNCTION.test(name) && !isNamedValue(name)) {
        queue.shift();
        return { name, result, hasSeenLastChild: next.isLastChild };
      }
    }
    return { name: value.name, result, hasSeenLastChild: headerChild.isLastChild };
  }

  private openScope(
    parent: AddedEntry,
    name: string,
    { location, stampText }: BoxHeader,
    durationNs?: number,
  ): Pick<OpenNode, 'kind' | 'entry' | 'scope' | 'endNs'> {
    const { tree } = this;
    const scope = tree.openScope(parent, name, location, tree.clock.readStamp(stampText));
    const endNs = durationNs === undefined ? undefined : scope.startNs + durationNs;
    return { kind: 'scope', entry: scope, scope, endNs };
  }

  /** Closes the open nodes at `depth` or deeper, innermost first. */
  private closeNodesFrom(depth: number): void {
    const { openNodes, tree } = this;
    // If a node was cut short, so were the nodes around it.
    let isCutShort = false;
    while ((openNodes.at(-1)?.depth ?? -1) >= depth) {
      const { kind, entry, result, endNs, hasSeenLastChild } = openNodes.pop()!;
      isCutShort ||= !hasSeenLastChild;
      tree.run.isUnfinished ||= isCutShort;
      if (kind !== 'scope') continue;
      if (result) tree.addValue(entry, result, { isResult: true });
      if (!isCutShort || endNs !== undefined) tree.closeScope(entry, endNs);
    }
  }
}

function isChildOf(parent: BoxNode, next: BoxNode | undefined): boolean {
  return next?.depth === parent.depth + 1;
}

function isResultIn(parent: OpenNode, value: LoggedValue, node: BoxNode): boolean {
  if (parent.kind === 'result group') return true;
  const mayLackResult = parent.kind === 'scope' && !parent.result;
  return mayLackResult && isResultOf(parent.scope.name, value, node.isLastChild);
}
