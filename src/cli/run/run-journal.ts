// The launcher's side of a run's journal. It creates the file, reads what the run's processes have
// noted there, and tells the user why markers have not recorded.
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { remove } from '../../common/files/remove';
import { messageOf } from '../../common/model/input-error';
import type { JournalEvent } from '../../common/runs/journal';
import type { RunPlan } from '../../common/runs/run-plan';
import type { Reason } from '../../common/runs/run-report';
import type * as Explain from '../../recording/explain';
import { loadExplain } from '../lazy-bundles';
import { say } from '../output';

const POLL_MS = 2000;

export class RunJournal {
  /** Missing if there is no temporary folder to write to. */
  readonly path: string | undefined;
  private readonly alreadySaid: Reason[] = [];
  private readonly timer = setInterval(() => this.explainSoFar(), POLL_MS).unref();
  private seenBytes = 0;

  constructor(private readonly plan: RunPlan) {
    const path = join(tmpdir(), `typetrace-${plan.id}.journal`);
    try {
      writeFileSync(path, '', { flag: 'wx', mode: 0o600 });
      this.path = path;
    } catch {
      // Without a journal the run still records. We just cannot say why a run is empty.
    }
  }

  /**
   * Prints why the run recorded nothing, or too little. Returns the reasons printed earlier too.
   */
  explainRun(hasTrace: boolean): Reason[] {
    const reasons = this.askExplainer((explainer, events) => {
      const notice = explainer.budgetNotice(events);
      if (notice) say(notice);
      return explainer.explain(this.plan, events, hasTrace);
    });
    for (const { text } of reasons) {
      if (!this.alreadySaid.some((reason) => reason.text === text)) say(text);
    }
    return reasons;
  }

  close(): void {
    clearInterval(this.timer);
    if (this.path) remove(this.path);
  }

  /**
   * A server may run for hours, so we print a reason as soon as it is certain, once for each kind.
   */
  private explainSoFar(): void {
    const size = this.path && statSync(this.path, { throwIfNoEntry: false })?.size;
    if (!size || size === this.seenBytes) return;
    this.seenBytes = size;
    const reasons = this.askExplainer((explainer, events) =>
      explainer.explainSoFar(this.plan, events),
    );
    const newReasons = reasons.filter(
      ({ kind }) => !this.alreadySaid.some((said) => said.kind === kind),
    );
    for (const { text } of newReasons) say(text);
    this.alreadySaid.push(...newReasons);
  }

  /** A failure here must not change the run's exit code. */
  private askExplainer(
    question: (explainer: typeof Explain, events: JournalEvent[]) => Reason[],
  ): Reason[] {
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
