import { formatProblem, type Problem } from '../../../common/model/problem';
import type { MarkerReport, SiteSpec } from '../../../common/model/site';
import { displayPath } from '../../../common/runs/display-path';
import { noteInJournal, type JournalEvent } from '../../../common/runs/journal';
import type { RunPlan } from '../../../common/runs/run-plan';
import { warn } from '../../platforms/node/warn';

interface LoadedSource {
  problems: Problem[];
  marks: MarkerReport[];
  missed?: SiteSpec[];
}

/**
 * Reports on the files that a thread loads: problems go to stderr, and events to the run's journal.
 * A test runner loads a file many times, so each message and each event is reported only once.
 */
export class LoadReporter {
  private readonly reported = new Set<string>();

  constructor(private readonly plan: RunPlan) {}

  displayPath(path: string): string {
    return displayPath(this.plan, path);
  }

  sourceLoaded(path: string, { problems, marks, missed }: LoadedSource): void {
    for (const problem of problems) this.warn(formatProblem(this.displayPath(path), problem));
    this.note({ is: 'loaded', path, marks, missed });
  }

  note(event: JournalEvent): void {
    if (this.isFirstReport(JSON.stringify(event))) noteInJournal(this.plan, event);
  }

  warn(message: string): void {
    if (this.isFirstReport(message)) warn(message);
  }

  private isFirstReport(text: string): boolean {
    if (this.reported.has(text)) return false;
    this.reported.add(text);
    return true;
  }
}
