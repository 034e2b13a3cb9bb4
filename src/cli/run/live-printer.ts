// `run --print`: follows a run's files, and prints their entries to stderr as they are committed.
import { basename } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { rethrowBug } from '../../common/model/bugs';
import { idOfScope } from '../../common/model/entry';
import type { EntryBatch } from '../../common/model/entry-batch';
import { ROOTS, type ScopeId } from '../../common/model/ids';
import { showControls } from '../../common/model/text';
import type { Trace } from '../../common/model/trace';
import { ReachabilityFilter } from '../../reading/analysis/entries';
import { fileAndLineOf } from '../../reading/analysis/one-line';
import { briefText, stackText, withPrintedLinesIndented } from '../../reading/export/text-tree';
import { openTrace } from '../../reading/readers/open-trace';
import { sayError } from '../output';

const POLL_MS = 50;
const MAX_INDENT = 60;

/** One trace that is still growing, and how much of it has been printed. */
class FollowedTrace {
  private readonly reachable = new ReachabilityFilter();
  /** The batch that is being printed. It may gain more entries later. */
  private cursor = 0;
  private printedInBatch = 0;
  /** The scopes around the last line, outermost first. If that line is a scope, it is the last. */
  private openScopes: ScopeId[] = [];

  constructor(
    readonly trace: Trace,
    private readonly linePrefix: string,
  ) {}

  /** Yields the lines that have not been printed yet, a batch at a time. */
  *newText(): Generator<string> {
    this.trace.refresh();
    const lastCursor = this.trace.lastCursor();
    while (true) {
      const batch = this.trace.scan(this.cursor);
      if (!batch) return;
      let text = '';
      for (let i = this.printedInBatch; i < batch.count; i++) {
        if (this.reachable.accepts(batch, i)) text += this.textOf(batch, i);
        this.printedInBatch = i + 1;
      }
      yield text;
      if (batch.next > lastCursor) return;
      this.cursor = batch.next;
      this.printedInBatch = 0;
    }
  }

  private textOf(batch: EntryBatch, i: number): string {
    const entry = batch.entry(i);
    const reminder = this.moveInto(batch.parent(i));
    const depth = this.openScopes.length;
    if (entry.role !== 'scope') {
      const margin = this.marginAt(depth);
      const text = withPrintedLinesIndented(entry, briefText(entry), margin);
      return reminder + this.line(depth, text + stackText(entry, {}, margin));
    }
    this.openScopes.push(idOfScope(entry));
    return (
      reminder +
      this.line(depth, `${entry.name} #${entry.children} @ ${fileAndLineOf(entry.location)}`)
    );
  }

  /**
   * Makes `parent` the innermost open scope. If it was not open, as when an async call resumes, the
   * indentation alone would mislead. The result is then a line that names the scope again.
   */
  private moveInto(parent: ScopeId): string {
    const depth = parent === ROOTS ? 0 : this.openScopes.lastIndexOf(parent) + 1;
    if (parent === ROOTS || depth > 0) {
      this.openScopes.length = depth;
      return '';
    }
    this.openScopes = this.pathTo(parent);
    const name = this.trace.scopeInfo(parent)?.label.name;
    return this.line(this.openScopes.length - 1, `… ${name} #${parent}`);
  }

  private line(depth: number, text: string): string {
    return `${this.marginAt(depth)}${text}\n`;
  }

  private marginAt(depth: number): string {
    return this.linePrefix + '  '.repeat(Math.min(depth, MAX_INDENT));
  }

  private pathTo(scope: ScopeId): ScopeId[] {
    const path = [];
    for (let id = scope; id !== ROOTS; id = this.trace.scopeInfo(id)?.parent ?? ROOTS)
      path.push(id);
    return path.reverse();
  }
}

export class LivePrinter {
  private readonly followed = new Map<string, FollowedTrace>();
  private isRunOver = false;
  private readonly following: Promise<void>;

  /** `files` lists the traces that the run has begun so far. */
  constructor(private readonly files: () => string[]) {
    // If the reader of stderr closes its pipe, the run must still go on.
    process.stderr.on('error', () => {});
    this.following = this.follow().catch((error: unknown) =>
      sayError(error, 'printing has stopped. '),
    );
  }

  /** Call this when the program has ended. It prints the remaining entries. */
  finish(): Promise<void> {
    this.isRunOver = true;
    return this.following;
  }

  private async follow(): Promise<void> {
    let isLastRound = false;
    while (!isLastRound) {
      await delay(POLL_MS);
      isLastRound = this.isRunOver;
      for (const path of this.files()) {
        const followed = this.followed.get(path) ?? (await this.startFollowing(path));
        for (const text of followed?.newText() ?? []) {
          const writeError = await new Promise((resolve) =>
            process.stderr.write(showControls(text), resolve),
          );
          if (writeError) return;
          // The launcher can pass signals on only when the event loop gets a turn.
          await new Promise(setImmediate);
        }
      }
    }
  }

  /**
   * Returns undefined if the trace cannot be opened yet, because its first commit has not ended.
   */
  private async startFollowing(path: string): Promise<FollowedTrace | undefined> {
    const trace = await openTrace(path).catch(rethrowBug);
    if (!trace) return undefined;
    const linePrefix = this.followed.size > 0 ? `[${basename(path)}] ` : '';
    const followed = new FollowedTrace(trace, linePrefix);
    this.followed.set(path, followed);
    return followed;
  }
}
