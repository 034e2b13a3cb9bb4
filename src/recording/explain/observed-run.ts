import { isFile } from '../../common/files/folders';
import { readTextFile } from '../../common/files/text-file';
import type { JournalEvent } from '../../common/runs/journal';
import type { RunPlan } from '../../common/runs/run-plan';
import { Project } from '../project/project';

export type EventOf<Kind> = Extract<JournalEvent, { is: Kind }>;

/**
 * All that is known of a run: its plan, the events in its journal, and the project that it ran in.
 */
export class ObservedRun {
  readonly project: Project;
  /**
   * The latest load of each traced source, by path. A dev server loads a source after each edit.
   */
  readonly loadedSources: Map<string, EventOf<'loaded'>>;

  constructor(
    readonly plan: RunPlan,
    private readonly journal: JournalEvent[],
  ) {
    this.project = new Project(plan.settings);
    this.loadedSources = new Map(this.events('loaded').map((event) => [event.path, event]));
  }

  events<Kind extends JournalEvent['is']>(kind: Kind): EventOf<Kind>[] {
    return this.journal.filter((event): event is EventOf<Kind> => event.is === kind);
  }

  hasEvent(kind: JournalEvent['is']): boolean {
    return this.journal.some((event) => event.is === kind);
  }

  /** Whether entries may have gone to a file of `createTracer`, which is not one of the run's. */
  mayHaveUsedTracer(): boolean {
    const hasRecorded = this.events('reached').some(({ hiddenBy }) => !hiddenBy);
    return hasRecorded && this.hasEvent('level-changed');
  }

  /** Whether the file, as it is saved now, has a marker or a log, or is matched by `auto`. */
  isTraced(path: string): boolean {
    try {
      return isFile(path) && this.project.isTraced(path, readTextFile(path));
    } catch {
      return false;
    }
  }
}
