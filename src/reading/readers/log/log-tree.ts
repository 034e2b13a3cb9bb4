// Takes the entries that a log's parser finds, and gives them ids, places and times.
import type { Entry } from '../../../common/model/entry';
import { ROOTS, type ListId } from '../../../common/model/ids';
import type { Location } from '../../../common/model/location';
import type { RunInfo } from '../../../common/model/run-info';

/** Where the rows go. */
export interface Rows {
  add(list: ListId, seq: number, depth: number, entry: Entry): number;
  end(row: number, endNs: number): void;
}

/** A scope, or a value with parts, that entries are added to. */
export interface Holder {
  list: ListId;
  depth: number;
  name: string;
  row: number;
  startNs: number;
}

/** The name of lines that the program printed itself. */
export const OUTPUT = '(output)';

/** Scopes that wait for the next time stamp to end them, at most. */
const MAX_WAITING = 100_000;
const CLOCK = /(\d{4}-\d\d-\d\d) (\d\d:\d\d:\d\d)(\.\d+)? ?([-+]\d\d:\d\d)/;
const NAMED = /^([a-z_][\w':.]*(?: : [^=\n]{1,200})?|=>|<exception>) =(?: |$|(?=\n))/;

export class LogTree {
  readonly run: RunInfo = { format: 'ppx_minidebug', isUnfinished: false, logTimes: 'none' };
  /** Holds the present session's entries. */
  top: Holder = { list: ROOTS, depth: -1, name: '', row: 0, startNs: 0 };
  private readonly roots = this.top;
  private entries = 0;
  private scopes = 0;
  private values = 0;
  private sessions = 0;
  private latestNs = 0;
  /** Sessions follow one another in time, whenever they ran. */
  private originNs = 0;
  private clockOrigin: { seconds: number; fraction: number } | undefined;
  private waiting: Holder[] = [];

  /** If the log `hasSessions`, more than one, each gets a scope. */
  constructor(
    private readonly rows: Rows,
    private readonly hasSessions: boolean,
  ) {}

  startSession(line: string): void {
    this.finish();
    [this.originNs, this.clockOrigin] = [this.latestNs, undefined];
    const [, day, time, fraction = '', zone] = CLOCK.exec(line) ?? [];
    this.run.startedAt ??= day && `${day}T${time}${fraction}${zone}`;
    this.timeIn(line);
    if (this.hasSessions) this.top = this.open(this.roots, `Session ${++this.sessions}`);
  }

  /** Of an elapsed time or a wall-clock time in `text`. */
  timeIn(text: string): number | undefined {
    const elapsed = /\/ (\d{1,16})ns/.exec(text)?.[1];
    const ns = elapsed ? Number(elapsed) : this.sinceFirstClock(text);
    if (ns === undefined) return undefined;
    this.latestNs = Math.max(this.latestNs, this.originNs + ns);
    return this.originNs + ns;
  }

  open(parent: Holder, name: string, location?: Location, stampNs?: number): Holder {
    if (stampNs !== undefined) {
      this.endWaiting();
      if (this.run.logTimes === 'none') this.run.logTimes = 'starts';
    }
    const [children, startNs] = [++this.scopes, stampNs ?? this.latestNs];
    const scope = { role: 'scope', tag: 'debug', outcome: 'unfinished' } as const;
    return this.add(parent, {
      ...scope,
      name: name.trimEnd(),
      text: '',
      location,
      startNs,
      children,
    });
  }

  close(scope: Holder, endNs?: number): void {
    if (endNs === undefined) {
      if (this.waiting.push(scope) >= MAX_WAITING) this.endWaiting();
      return;
    }
    this.run.logTimes = 'durations';
    this.latestNs = Math.max(this.latestNs, endNs);
    this.rows.end(scope.row, Math.max(scope.startNs, endNs));
  }

  /** `line` is `name = text`, or only a text. */
  value(parent: Holder, line: string, isResult = false, hasParts = false): Holder {
    const [name, text] = splitValue(line);
    const role = isResult ? 'result' : 'value';
    const children = hasParts ? -++this.values : undefined;
    const head = hasParts && text === '' ? '<scope>' : text;
    return this.add(parent, { role, tag: 'value', name, text: head, children });
  }

  output(parent: Holder, text: string): void {
    if (text.trim()) this.add(parent, { role: 'value', tag: 'value', name: OUTPUT, text });
  }

  finish(): void {
    if (this.top !== this.roots) this.close(this.top);
    this.endWaiting();
  }

  private add(parent: Holder, entry: Entry): Holder {
    const { name, children: list = 0 } = entry;
    const [depth, startNs] = [parent.depth + 1, (entry.startNs ??= this.latestNs)];
    const row = this.rows.add(parent.list, this.entries++, depth, entry);
    return { list, depth, name, row, startNs };
  }

  private endWaiting(): void {
    for (const { row } of this.waiting) this.rows.end(row, this.latestNs);
    this.waiting = [];
  }

  private sinceFirstClock(text: string): number | undefined {
    const [, day, time, decimals = '0', zone] = CLOCK.exec(text) ?? [];
    const [seconds, fraction] = [Date.parse(`${day}T${time}${zone}`) / 1000, Number(decimals)];
    if (Number.isNaN(seconds)) return undefined;
    const origin = (this.clockOrigin ??= { seconds, fraction });
    return Math.max(0, Math.round((seconds - origin.seconds + fraction - origin.fraction) * 1e9));
  }
}

export function splitValue(line: string): [name: string, text: string] {
  const match = NAMED.exec(line);
  return match ? [match[1]!, line.slice(match[0].length)] : ['', line];
}

/** A log does not mark results. They are known by their names, and most by coming last. */
export function isResultOf(scope: string, line: string, isLast: boolean): boolean {
  const [name] = splitValue(line);
  if (name === '') return false;
  if (/^[({[]/.test(scope)) return scope.split(/[^\w']+/).includes(name);
  return isLast && (name === scope || scope.startsWith('<function -- '));
}
