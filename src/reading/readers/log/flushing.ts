// ppx_minidebug 2's Flushing form: a line as each scope begins and ends, indented by its depth.
import { parseDurationNs } from '../../../common/model/duration';
import { quotedLocation } from '../../../common/model/quoted-locations';
import { isResultOf, splitValue, type Holder, type LogTree } from './log-tree';

const BEGIN = /^ begin "([^"]{0,1000})":(\d+):(\d+)(?:-(\d+):(\d+))?:(.{0,100})$/;
const END_TAGS = /^(?:\S+ \/ \d+ns - |\d{4}-\S+ \S+ \S+ - )?(?:<[\d.]+[nμµm]?s> )?$/;
const MAX_HELD_OUTPUT = 1000;
const MAX_VALUE_LENGTH = 1 << 22;
/** How many scopes a line is tried as the end of. Those that an exception unwound may have none. */
const MAX_UNWOUND = 50;

export function isFlushingLine(line: string): boolean {
  return beginIn(line) !== null;
}

function beginIn(line: string): RegExpExecArray | null {
  const at = line.lastIndexOf(' begin "');
  return at < 0 ? null : BEGIN.exec(line.slice(at));
}

/**
 * A value's further lines are not indented, so they look like the program's own output. They are
 * told apart by whether the value so far is complete.
 */
export class FlushingParser {
  private readonly open: (Holder & { indent: number })[] = [];
  private pending: PrintedValue | undefined;

  constructor(private readonly tree: LogTree) {}

  take(line: string): void {
    if (this.begin(line) || this.end(line.trimEnd())) return;
    const { pending } = this;
    const indent = (this.open.at(-1)?.indent ?? -1) + 1;
    const isInPlace = indentOf(line) === indent && line.trim() !== '';
    if (pending && (pending.isOpen || (!isInPlace && !pending.isComplete))) {
      pending.add(line);
      if (pending.text.length > MAX_VALUE_LENGTH) this.flush(false);
    } else if (isInPlace && (indent > 0 || splitValue(line)[0])) {
      this.flush(false);
      this.pending = new PrintedValue(line.slice(indent));
    } else if (!pending) this.tree.output(this.holder, line);
    else if (pending.output.push(line) > MAX_HELD_OUTPUT) this.flush(false);
  }

  finish(): void {
    this.flush(false);
    if (this.open.length > 0) this.tree.run.isUnfinished = true;
  }

  private get holder(): Holder {
    return this.open.at(-1) ?? this.tree.top;
  }

  private begin(line: string): boolean {
    const match = beginIn(line);
    if (!match) return false;
    const indent = indentOf(line);
    const name = line.slice(indent, -match[0].length).replace(/^\{#\d+\} /, '');
    this.flush(false);
    while ((this.open.at(-1)?.indent ?? -1) >= indent) this.open.pop();
    const startNs = this.tree.timeIn(match[6]!);
    this.open.push({
      ...this.tree.open(this.holder, name, quotedLocation(match), startNs),
      indent,
    });
    return true;
  }

  private end(line: string): boolean {
    const { open, tree } = this;
    if (!line.endsWith(' end')) return false;
    const indent = indentOf(line);
    for (let at = open.length - 1; at >= Math.max(0, open.length - MAX_UNWOUND); at--) {
      const scope = open[at]!;
      if (scope.indent !== indent || !line.endsWith(`${scope.name} end`)) continue;
      const tags = line.slice(indent, -`${scope.name} end`.length);
      if (tags.length > 100 || !END_TAGS.test(tags)) continue;
      this.flush(true);
      open.length = at;
      const ns = parseDurationNs(/<(.*)>/.exec(tags)?.[1] ?? '');
      const lastedNs = ns === undefined ? undefined : scope.startNs + Math.round(ns);
      tree.close(scope, tree.timeIn(tags) ?? lastedNs);
      return true;
    }
    return false;
  }

  private flush(isLast: boolean): void {
    const { pending, holder, tree } = this;
    if (!pending) return;
    tree.value(holder, pending.text, isResultOf(holder.name, pending.text, isLast));
    for (const line of pending.output) tree.output(holder, line);
    this.pending = undefined;
  }
}

function indentOf(line: string): number {
  return /^ */.exec(line)![0].length;
}

/** A value whose lines are still coming. */
class PrintedValue {
  /** What the program printed after it. Held back, since the value may yet prove to be a result. */
  readonly output: string[] = [];
  private readonly isStructured: boolean;
  private readonly isWord: boolean;
  private brackets = 0;
  private isInString = false;

  constructor(public text: string) {
    const value = splitValue(text)[1].trimStart();
    this.isStructured = /^[([{"]/.test(value);
    this.isWord = /^\S+$/.test(value);
    this.count(value);
  }

  /** It has a bracket or a string that is not closed yet. */
  get isOpen(): boolean {
    return this.isStructured && (this.brackets > 0 || this.isInString);
  }

  /** Raw text, as from a `pp` function, may go on over any number of lines. */
  get isComplete(): boolean {
    return this.isStructured ? !this.isOpen : this.isWord;
  }

  add(line: string): void {
    this.text += `\n${line}`;
    this.count(line);
  }

  private count(line: string): void {
    for (const [token] of this.isStructured ? line.matchAll(/\\.|'[^\\]'|[()[\]{}"]/g) : []) {
      if (token === '"') this.isInString = !this.isInString;
      else if (!this.isInString && token.length === 1) {
        this.brackets += '([{'.includes(token) ? 1 : -1;
      }
    }
  }
}
