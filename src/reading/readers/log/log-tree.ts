// Both parsers of text logs report what they find here. This gives each entry its id, its place in
// the tree and its times, and hands it on to be stored.
import type { Entry } from '../../../common/model/entry';
import { NOT_A_SCOPE, ROOTS, type ListId } from '../../../common/model/ids';
import type { Location } from '../../../common/model/location';
import type { RunInfo } from '../../../common/model/run-info';
import { NO_HEAD_TEXT } from '../../storage/ppx-schema';
import { partsIdOfNode } from '../list-ids';
import { isoTimeIn, LogClock } from './log-clock';
import type { LoggedValue } from './logged-value';

/** Where the entries go. `PpxDatabase` is the real one, and documents the methods. */
export interface EntrySink {
  add(list: ListId, seq: number, depth: number, entry: Entry): number;
  setEnd(rowid: number, endNs: number): void;
}

/** An entry that has been added. If it is a scope or has parts, more can be added under it. */
export interface AddedEntry {
  children: ListId;
  depth: number;
  name: string;
  rowid: number;
  startNs: number;
}

/** The name that a line gets if the program printed it itself. */
const OUTPUT_NAME = '(output)';
const MAX_SCOPES_AWAITING_END = 100_000;

const TOP_LEVEL: AddedEntry = { children: ROOTS, depth: -1, name: '', rowid: 0, startNs: 0 };

export class LogTree {
  readonly run: RunInfo = { format: 'ppx_minidebug', isUnfinished: false, logTimes: 'none' };
  readonly clock = new LogClock();
  /** The parent of the current session's outermost entries. */
  sessionRoot = TOP_LEVEL;
  private entryCount = 0;
  private scopeCount = 0;
  private partsListCount = 0;
  private sessionCount = 0;
  /** Closed scopes whose end the log does not give. They end when the next stamped scope begins. */
  private scopesAwaitingEnd: AddedEntry[] = [];

  /** With `wrapsSessions`, each session gets a scope of its own, named `Session 1` and so on. */
  constructor(
    private readonly sink: EntrySink,
    private readonly options: { wrapsSessions: boolean },
  ) {}

  /** `line` is the one that says `BEGIN DEBUG SESSION`. */
  startSession(line: string): void {
    this.finishSession();
    this.run.startedAt ??= isoTimeIn(line);
    this.clock.startSession();
    this.clock.readStamp(line);
    if (this.options.wrapsSessions) {
      this.sessionCount++;
      this.sessionRoot = this.openScope(TOP_LEVEL, `Session ${this.sessionCount}`);
    }
  }

  finishSession(): void {
    if (this.sessionRoot !== TOP_LEVEL) this.closeScope(this.sessionRoot);
    this.endAwaitingScopes();
  }

  /** The scope stays unfinished unless `closeScope` is called for it. */
  openScope(parent: AddedEntry, name: string, location?: Location, startNs?: number): AddedEntry {
    if (startNs !== undefined) {
      this.endAwaitingScopes();
      if (this.run.logTimes === 'none') this.run.logTimes = 'starts';
    }
    this.scopeCount++;
    return this.add(parent, {
      role: 'scope',
      tag: 'debug',
      outcome: 'unfinished',
      name: name.trimEnd(),
      text: '',
      location,
      startNs,
      children: this.scopeCount,
    });
  }

  closeScope(scope: AddedEntry, endNs?: number): void {
    if (endNs === undefined) {
      this.scopesAwaitingEnd.push(scope);
      if (this.scopesAwaitingEnd.length >= MAX_SCOPES_AWAITING_END) this.endAwaitingScopes();
      return;
    }
    this.run.logTimes = 'durations';
    this.clock.advanceTo(endNs);
    this.sink.setEnd(scope.rowid, Math.max(scope.startNs, endNs));
  }

  addValue(
    parent: AddedEntry,
    { name, text }: LoggedValue,
    { isResult = false, hasParts = false },
  ): AddedEntry {
    const role = isResult ? 'result' : 'value';
    if (!hasParts) return this.add(parent, { role, tag: 'value', name, text });
    this.partsListCount++;
    const children = partsIdOfNode(this.partsListCount);
    return this.add(parent, { role, tag: 'value', name, text: text || NO_HEAD_TEXT, children });
  }

  /** Adds a line that the program printed itself, unless it is blank. */
  addOutput(parent: AddedEntry, text: string): void {
    if (text.trim()) this.add(parent, { role: 'value', tag: 'value', name: OUTPUT_NAME, text });
  }

  private add(parent: AddedEntry, entry: Entry): AddedEntry {
    entry.startNs ??= this.clock.latestNs;
    const { name, startNs, children = NOT_A_SCOPE } = entry;
    const depth = parent.depth + 1;
    const rowid = this.sink.add(parent.children, this.entryCount, depth, entry);
    this.entryCount++;
    return { children, depth, name, rowid, startNs };
  }

  private endAwaitingScopes(): void {
    for (const { rowid } of this.scopesAwaitingEnd) this.sink.setEnd(rowid, this.clock.latestNs);
    this.scopesAwaitingEnd = [];
  }
}
