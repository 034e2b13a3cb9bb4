// The first step of reading the PrintBox form: from box-drawn lines to the nodes of trees.
import { splitValue } from './log-tree';

export interface BoxNode {
  /** A root has depth 0. */
  depth: number;
  /** With its further lines. */
  text: string;
  /** It is its parent's last child. */
  isLast: boolean;
  /** A line that is part of no tree: the program's own, or a root with no children. */
  isLoose?: boolean;
}

export const LOCATION = /^"([^"]{0,1000})":(\d+):(\d+)(?:-(\d+):(\d+))?/;
export const DURATION = /<(\d{1,15}(?:\.\d{1,9})?[nμµm]?s)> *$/;
const TAGS = /^(?: at (?:time|elapsed) [^{]{1,60}?)?(?: \{#\d+\})?(?:: ([^]*))?$/;
const MAX_LOOSE_LINES = 10_000;
const MAX_TEXT_LENGTH = 1 << 22;

/** Reads `"file":1:2 at time … {#3}`, which without values first goes on with `: name`. */
export function headerIn(text: string): { at: string[]; tags: string; name?: string } | undefined {
  const at = LOCATION.exec(text);
  const rest = at && TAGS.exec(text.slice(at[0].length).trimEnd());
  return rest
    ? { at, tags: rest[0].slice(0, rest[0].length - (rest[1] ?? '').length), name: rest[1] }
    : undefined;
}

/** The depth of the node that begins on `line`, or 0. */
export function branchDepthOf(line: string): number {
  let at = 0;
  while ((line[at] === '│' || line[at] === ' ') && line[at + 1] === ' ') at += 2;
  return (line[at] === '├' || line[at] === '└') && line[at + 1] === '─' ? at / 2 + 1 : 0;
}

export class BoxNodes {
  private last: BoxNode | undefined;
  /** What the further lines of `last` begin with. */
  private margin = '';
  /** Lines with no margin. Only a branch under them shows where a root's text begins. */
  private loose: string[] = [];
  /** Output that came in the middle of a tree, and is put after it. */
  private held: string[] = [];
  private isRootOpen = false;

  constructor(private readonly emit: (node: BoxNode) => void) {}

  take(line: string): void {
    const depth = branchDepthOf(line);
    const { last, margin } = this;
    if (depth > 0) return this.branch(line, depth);
    const isOurs = margin.trim() !== '' || this.loose.length === 0;
    if (last && isOurs && last.text.length < MAX_TEXT_LENGTH && line.startsWith(margin)) {
      last.text += `\n${line.slice(margin.length)}`;
    } else if (last && margin.includes('│') && line === margin.trimEnd()) last.text += '\n';
    else if (this.loose.push(line) > MAX_LOOSE_LINES) this.finish();
  }

  finish(): void {
    if (this.last) this.emit(this.last);
    for (const text of [...this.held, ...this.loose]) {
      this.emit({ depth: 0, text, isLast: true, isLoose: true });
    }
    [this.last, this.held, this.loose] = [undefined, [], []];
  }

  private branch(line: string, depth: number): void {
    const [text, isLast] = [line.slice(2 * depth), line[2 * depth - 2] === '└'];
    const startsRoot =
      depth === 1 &&
      this.loose.length > 0 &&
      (!this.isRootOpen || isPlace(text) || this.loose.some((one) => headerIn(one)));
    if (startsRoot) {
      const root = this.loose.splice(rootStart(this.loose)).join('\n');
      this.finish();
      this.emit({ depth: 0, text: root, isLast: true });
    } else {
      if (this.last) this.emit(this.last);
      for (const output of this.loose.splice(0)) this.held.push(output);
    }
    if (depth === 1) this.isRootOpen = !isLast;
    this.last = { depth, text, isLast };
    this.margin = line.slice(0, 2 * depth - 2) + (isLast ? '  ' : '│ ');
  }
}

/** With values first, a scope's first child is only its place. */
export function isPlace(text: string): boolean {
  const header = headerIn(text);
  return header !== undefined && header.name === undefined;
}

function rootStart(lines: string[]): number {
  const last = lines.length - 1;
  if (headerIn(lines[last]!)) return last;
  const timed = lines.findLastIndex((line) => DURATION.test(line.slice(-40)));
  const named = timed >= 0 ? timed : lines.findLastIndex((line) => splitValue(line)[0] !== '');
  return named >= 0 ? named : last;
}
