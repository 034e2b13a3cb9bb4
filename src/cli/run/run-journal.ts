// The launcher's end of a run's journal: it makes the file, and tells the user what follows from it.
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { remove } from '../../common/files/remove';
import { messageOf } from '../../common/model/input-error';
import type { JournalEvent } from '../../common/runs/journal';
import type { RunPlan } from '../../common/runs/run-plan';
import type { Reason } from '../../common/runs/run-report';
import type * as Explain from '../../recording/explain';
import { loadExplain } from '../load-explain';
import { say } from '../output';

const POLL_MS = 2000;

export class RunJournal {
  /** Missing if there is no temporary folder to write to. */
  readonly path: string | undefined;
  private readonly said: Reason[] = [];
  private readonly timer = setInterval(() => this.sayObstacles(), POLL_MS).unref();
  private seenBytes = 0;

  constructor(private readonly plan: RunPlan) {
    const path = join(tmpdir(), `typetrace-${plan.id}.journal`);
    try {
      writeFileSync(path, '', { flag: 'wx', mode: 0o600 });
      this.path = path;
    } catch {
      // The run is recorded all the same, but not explained.
    }
  }

  /** Says why the run recorded nothing, or too little, and returns all those reasons. */
  conclude(hasTrace: boolean): Reason[] {
    const reasons = this.ask((explainer, events) => explainer.explain(this.plan, events, hasTrace));
    for (const { text } of reasons) if (!this.said.some((one) => one.text === text)) say(text);
    return reasons;
  }

  close(): void {
    clearInterval(this.timer);
    if (this.path) remove(this.path);
  }

  /** A server may run for hours, so what is certain already is said now, once for each kind. */
  private sayObstacles(): void {
    const size = this.path && statSync(this.path, { throwIfNoEntry: false })?.size;
    if (!size || size === this.seenBytes) return;
    this.seenBytes = size;
    const found = this.ask((explainer, events) => explainer.obstacles(this.plan, events));
    const news = found.filter(({ kind }) => !this.said.some((one) => one.kind === kind));
    for (const { text } of news) say(text);
    this.said.push(...news);
  }

  /** A failure here must not change the run's exit code. */
  private ask(question: (explainer: typeof Explain, events: JournalEvent[]) => Reason[]): Reason[] {
    if (!this.path) return [];
    try {
      const events = readFileSync(this.path, 'utf8').split('\n').flatMap(parseEvent);
      return question(loadExplain(), events);
    } catch (error) {
      clearInterval(this.timer);
      say(`cannot tell whether all markers have recorded: ${messageOf(error)}`);
      return [];
    }
  }
}

function parseEvent(line: string): JournalEvent[] {
  try {
    return [JSON.parse(line) as JournalEvent];
  } catch {
    // The last line is empty, or a process is still writing it, or was killed while it did.
    return [];
  }
}
