// The first step of parsing the PrintBox form: it groups the lines into the nodes of trees. A node
// can have several lines, and a root has no branch before it, so its lines look like the program's
// own output until a branch appears under them.
import {
  branchDepthOf,
  endsWithDuration,
  LEVEL_WIDTH,
  parseHeader,
  parseNamelessHeader,
} from './box-syntax';
import { isNamedValue, MAX_VALUE_LENGTH } from './logged-value';

export interface BoxNode {
  /** A root has depth 0. */
  depth: number;
  /** All the node's lines, without the drawing before them. */
  text: string;
  isLastChild: boolean;
  /** The node is one line outside any tree: the program's output, or a root with no children. */
  isLoose?: boolean;
}

const MAX_LOOSE_LINES = 10_000;

export class BoxNodeReader {
  /** The latest node. It is emitted once it can get no more lines. */
  private current: BoxNode | undefined;
  /** The drawing that each further line of `current` starts with. */
  private margin = '';
  /** The lines since the last branch that are not part of a node. A root may be among them. */
  private looseLines: string[] = [];
  /** Output that came in the middle of a tree. It is emitted after the tree. */
  private heldOutput: string[] = [];
  /** The root's latest child had `├─`, so another child will follow. */
  private expectsRootChild = false;

  constructor(private readonly emit: (node: BoxNode) => void) {}

  addLine(line: string): void {
    const depth = branchDepthOf(line);
    if (depth > 0) return this.startNode(line, depth);
    const { current, margin } = this;
    if (current && current.text.length < MAX_VALUE_LENGTH && this.hasMargin(line)) {
      current.text += `\n${line.slice(margin.length)}`;
    } else if (current && margin.includes('│') && line === margin.trimEnd()) {
      // An empty line of the node, whose trailing spaces were removed.
      current.text += '\n';
    } else {
      this.looseLines.push(line);
      if (this.looseLines.length > MAX_LOOSE_LINES) this.flush();
    }
  }

  /** Emits everything that was held back. */
  flush(): void {
    if (this.current) this.emit(this.current);
    for (const text of [...this.heldOutput, ...this.looseLines]) {
      this.emit({ depth: 0, text, isLastChild: true, isLoose: true });
    }
    this.current = undefined;
    this.heldOutput = [];
    this.looseLines = [];
  }

  /** A margin of only spaces proves little, so it counts only before any loose line has come. */
  private hasMargin(line: string): boolean {
    const canTrustMargin = this.margin.trim() !== '' || this.looseLines.length === 0;
    return canTrustMargin && line.startsWith(this.margin);
  }

  private startNode(line: string, depth: number): void {
    const branchStart = LEVEL_WIDTH * (depth - 1);
    const text = line.slice(branchStart + LEVEL_WIDTH);
    const isLastChild = line[branchStart] === '└';
    if (depth === 1 && this.isFirstChildOfNewRoot(text)) {
      const rootLines = this.looseLines.splice(firstLineOfRoot(this.looseLines));
      this.flush();
      this.emit({ depth: 0, text: rootLines.join('\n'), isLastChild: true });
    } else {
      if (this.current) this.emit(this.current);
      for (const output of this.looseLines) this.heldOutput.push(output);
      this.looseLines = [];
    }
    if (depth === 1) this.expectsRootChild = !isLastChild;
    this.current = { depth, text, isLastChild };
    this.margin = line.slice(0, branchStart) + (isLastChild ? '  ' : '│ ');
  }

  /** A header starts a new root even while a child is expected, since a tree can be cut short. */
  private isFirstChildOfNewRoot(text: string): boolean {
    if (this.looseLines.length === 0) return false;
    if (!this.expectsRootChild || parseNamelessHeader(text)) return true;
    return this.looseLines.some((line) => parseHeader(line));
  }
}

/** `lines` end with a root's lines, and may start with output. Returns where the root starts. */
function firstLineOfRoot(lines: string[]): number {
  const last = lines.length - 1;
  if (parseHeader(lines[last]!)) return last;
  const withDuration = lines.findLastIndex(endsWithDuration);
  if (withDuration !== -1) return withDuration;
  const withName = lines.findLastIndex(isNamedValue);
  return withName === -1 ? last : withName;
}
