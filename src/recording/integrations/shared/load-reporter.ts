import { portableRelative } from '../../../common/files/folders';
import { formatProblem, type Problem } from '../../../common/model/problem';
import type { Mark, SiteSpec } from '../../../common/model/site';
import { note, type JournalEvent } from '../../../common/runs/journal';
import type { RunPlan } from '../../../common/runs/run-plan';
import { warn } from '../../platforms/node/warn';

export interface LoadedSource {
  problems: Problem[];
  marks: Mark[];
  missed?: SiteSpec[];
}

/** Tells the user and the run's journal what was loaded. A test runner loads a file many times. */
export class LoadLog {
  private readonly told = new Set<string>();

  constructor(private readonly plan: RunPlan) {}

  shown(path: string): string {
    return portableRelative(this.plan.root, path);
  }

  loaded(path: string, { problems, marks, missed }: LoadedSource): void {
    for (const problem of problems) this.warnOnce(formatProblem(this.shown(path), problem));
    this.note({ is: 'loaded', path, marks, missed });
  }

  note(event: JournalEvent): void {
    if (this.isNew(JSON.stringify(event))) note(this.plan, event);
  }

  warnOnce(message: string): void {
    if (this.isNew(message)) warn(message);
  }

  private isNew(text: string): boolean {
    return this.told.size < this.told.add(text).size;
  }
}
