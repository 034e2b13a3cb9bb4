// Parses the Flushing form of a text log. It has a line where each scope begins and ends, and is
// indented by one space for each level. The ids, time stamps and durations are optional:
//
//   {#1} ways begin "bin/stairs.ml":8:24-13:24: 170μs / 169768ns
//    stairs = 1
//    ways = 1
//   182μs / 181828ns - <12.06μs> ways end
import { parseDurationNs } from '../../../common/model/duration';
import { quotedLocation } from '../../../common/model/quoted-locations';
import type { AddedEntry, LogTree } from './log-tree';
import { isNamedValue, isResultOf, MAX_VALUE_LENGTH, parseValue } from './logged-value';
import { PendingValue } from './pending-value';

/** What follows a scope's name on its begin line. `quotedLocation` reads the numbered groups. */
const BEGIN_SUFFIX = /^ begin "([^"]{0,1000})":(\d+):(\d+)(?:-(\d+):(\d+))?:(?<stamp>.{0,100})$/;
const ID_PREFIX = /^\{#\d+\} /;
/** What may come before a scope's name on its end line: a time stamp, and a duration. */
const END_PREFIX = /^(?:\S+ \/ \d+ns - |\d{4}-\S+ \S+ \S+ - )?(?:<[\d.]+[nμµm]?s> )?$/;
const MAX_END_PREFIX_LENGTH = 100;
const MAX_HELD_OUTPUT_LINES = 1000;
/**
 * A scope that an exception ended may have no end line. So an end line is tried against this many
 * of the innermost open scopes.
 */
const MAX_UNWOUND_SCOPES = 50;

interface OpenScope extends AddedEntry {
  indent: number;
}

export function isFlushingBegin(line: string): boolean {
  return matchBegin(line) !== null;
}

export class FlushingParser {
  private readonly openScopes: OpenScope[] = [];
  private pending: PendingValue | undefined;

  constructor(private readonly tree: LogTree) {}

  /**
   * Only the first line of a value is indented, so its other lines look like the program's own
   * output. A line counts as part of the value if the value so far looks incomplete.
   */
  addLine(line: string): void {
    if (this.tryBegin(line) || this.tryEnd(line.trimEnd())) return;
    const { pending } = this;
    const childIndent = this.innermostIndent + 1;
    const isIndentedAsChild = indentOf(line) === childIndent && line.trim() !== '';
    if (pending && (pending.mustContinue || (pending.mayContinue && !isIndentedAsChild))) {
      pending.addLine(line);
      if (pending.source.length > MAX_VALUE_LENGTH) this.flushValue();
    } else if (isIndentedAsChild && (childIndent > 0 || isNamedValue(line))) {
      // At the top level nothing is indented, so only a name tells a value from output.
      this.flushValue();
      this.pending = new PendingValue(line.slice(childIndent));
    } else if (pending) {
      pending.outputAfter.push(line);
      if (pending.outputAfter.length > MAX_HELD_OUTPUT_LINES) this.flushValue();
    } else {
      this.tree.addOutput(this.parent, line);
    }
  }

  finish(): void {
    this.flushValue();
    if (this.openScopes.length > 0) this.tree.run.isUnfinished = true;
  }

  private get parent(): AddedEntry {
    return this.openScopes.at(-1) ?? this.tree.sessionRoot;
  }

  private get innermostIndent(): number {
    return this.openScopes.at(-1)?.indent ?? -1;
  }

  /** Opens a scope if `line` is a begin line, and returns whether it was. */
  private tryBegin(line: string): boolean {
    const match = matchBegin(line);
    if (!match) return false;
    const indent = indentOf(line);
    const name = line.slice(indent, -match[0].length).replace(ID_PREFIX, '');
    this.flushValue();
    // These scopes never got an end line, and stay unfinished.
    while (this.innermostIndent >= indent) this.openScopes.pop();
    const startNs = this.tree.clock.readStamp(match.groups!.stamp!);
    const scope = this.tree.openScope(this.parent, name, quotedLocation(match), startNs);
    this.openScopes.push({ ...scope, indent });
    return true;
  }

  /** Closes a scope if `line` is the end line of an open one, and returns whether it was. */
  private tryEnd(line: string): boolean {
    if (!line.endsWith(' end')) return false;
    const { openScopes } = this;
    const indent = indentOf(line);
    const outermostTried = Math.max(0, openScopes.length - MAX_UNWOUND_SCOPES);
    for (let i = openScopes.length - 1; i >= outermostTried; i--) {
      const scope = openScopes[i]!;
      const suffix = `${scope.name} end`;
      if (scope.indent !== indent || !line.endsWith(suffix)) continue;
      const prefix = line.slice(indent, -suffix.length);
      if (prefix.length > MAX_END_PREFIX_LENGTH || !END_PREFIX.test(prefix)) continue;
      this.flushValue({ isLastChild: true });
      openScopes.length = i;
      this.tree.closeScope(scope, this.endNsOf(scope, prefix));
      return true;
    }
    return false;
  }

  private endNsOf(scope: AddedEntry, endPrefix: string): number | undefined {
    const stampNs = this.tree.clock.readStamp(endPrefix);
    if (stampNs !== undefined) return stampNs;
    const durationNs = parseDurationNs(/<(.*)>/.exec(endPrefix)?.[1] ?? '');
    return durationNs === undefined ? undefined : scope.startNs + Math.round(durationNs);
  }

  private flushValue({ isLastChild = false } = {}): void {
    const { pending, parent, tree } = this;
    if (!pending) return;
    const value = parseValue(pending.source);
    tree.addValue(parent, value, { isResult: isResultOf(parent.name, value, isLastChild) });
    for (const line of pending.outputAfter) tree.addOutput(parent, line);
    this.pending = undefined;
  }
}

function matchBegin(line: string): RegExpExecArray | null {
  const start = line.lastIndexOf(' begin "');
  return start === -1 ? null : BEGIN_SUFFIX.exec(line.slice(start));
}

function indentOf(line: string): number {
  return /^ */.exec(line)![0].length;
}
