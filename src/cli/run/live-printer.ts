// `run --print`: follows a run's files, and prints their entries to stderr as they are committed.
import { basename } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { rethrowBug } from '../../common/model/bugs';
import { showControls } from '../../common/model/text';
import { ROOTS, type EntryBatch, type ListId, type Trace } from '../../common/model/trace';
import { Reach } from '../../reading/analysis/entries';
import { placeOf } from '../../reading/analysis/one-line';
import { leafText } from '../../reading/export/text-tree';
import { openTrace } from '../../reading/readers/open-trace';
import { sayError } from '../output';

const POLL_MS = 50;
const MAX_INDENT = 60;

class FollowedTrace {
  private readonly reach = new Reach();
  private cursor = 0;
  private printed = 0;
  /** The scopes that the last line lies in, or is. */
  private way: ListId[] = [];

  constructor(
    readonly trace: Trace,
    private readonly prefix: string,
  ) {}

  /** Yields the text of each batch that has gained entries. */
  *news(): Generator<string> {
    this.trace.refresh();
    const last = this.trace.lastCursor();
    for (let batch; (batch = this.trace.scan(this.cursor));) {
      let text = '';
      for (; this.printed < batch.count; this.printed++) {
        if (this.reach.takes(batch, this.printed)) text += this.textOf(batch, this.printed);
      }
      yield text;
      if (batch.next > last) return;
      [this.cursor, this.printed] = [batch.next, 0];
    }
  }

  private textOf(batch: EntryBatch, i: number): string {
    const [entry, parent] = [batch.entry(i), batch.parent(i)];
    const depth = parent === ROOTS ? 0 : this.way.lastIndexOf(parent) + 1;
    const isResumed = parent !== ROOTS && depth === 0;
    if (isResumed) this.way = this.wayTo(parent);
    else this.way.length = depth;
    const line = (level: number, text: string): string =>
      `${this.prefix}${'  '.repeat(Math.min(level, MAX_INDENT))}${text}\n`;
    const level = this.way.length;
    const context = isResumed
      ? line(level - 1, `… ${this.trace.scopeFacts(parent)?.label.name} #${parent}`)
      : '';
    if (entry.role !== 'scope')
      return context + line(level, leafText(entry, entry.preview ?? entry.text));
    this.way.push(entry.children!);
    return context + line(level, `${entry.name} #${entry.children} @ ${placeOf(entry.location)}`);
  }

  private wayTo(scope: ListId): ListId[] {
    const way = [];
    for (let at = scope; at !== ROOTS; at = this.trace.scopeFacts(at)?.parent ?? ROOTS)
      way.push(at);
    return way.reverse();
  }
}

export class LivePrinter {
  private readonly followed = new Map<string, FollowedTrace>();
  private isRunOver = false;
  private readonly following: Promise<void>;

  /** `files` lists the traces that the run has begun so far. */
  constructor(private readonly files: () => string[]) {
    // A reader of stderr that has had enough must not end the run.
    process.stderr.on('error', () => {});
    this.following = this.follow().catch((error: unknown) =>
      sayError(error, 'printing has stopped. '),
    );
  }

  /** Prints what is left. */
  finish(): Promise<void> {
    this.isRunOver = true;
    return this.following;
  }

  private async follow(): Promise<void> {
    for (let isLast = false; !isLast;) {
      await delay(POLL_MS);
      isLast = this.isRunOver;
      for (const path of this.files()) {
        for (const text of (await this.traceAt(path))?.news() ?? []) {
          const failure = await new Promise((resolve) =>
            process.stderr.write(showControls(text), resolve),
          );
          if (failure) return;
          // Signals that are to be passed on are handled only between turns.
          await new Promise(setImmediate);
        }
      }
    }
  }

  private async traceAt(path: string): Promise<FollowedTrace | undefined> {
    const { followed } = this;
    // Its first commit may not have ended yet.
    const trace = followed.has(path) ? undefined : await openTrace(path).catch(rethrowBug);
    if (trace)
      followed.set(path, new FollowedTrace(trace, followed.size ? `[${basename(path)}] ` : ''));
    return followed.get(path);
  }
}
