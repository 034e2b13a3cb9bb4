import { portableRelative, isFile } from '../../common/files/folders';
import { readTextFile } from '../../common/files/text-file';
import type { JournalEvent } from '../../common/runs/journal';
import type { RunPlan } from '../../common/runs/run-plan';
import { Project } from '../project/project';

const MAX_LISTED = 3;

type EventOf<Is> = Extract<JournalEvent, { is: Is }>;

/** A run's journal, and the project that it ran in. */
export class Facts {
  readonly project: Project;
  /** The last time that each traced source was loaded. A dev server loads one again after an edit. */
  readonly loaded: Map<string, EventOf<'loaded'>>;

  constructor(
    readonly plan: RunPlan,
    private readonly events: JournalEvent[],
  ) {
    this.project = new Project(plan.settings);
    this.loaded = new Map(this.all('loaded').map((event) => [event.path, event]));
  }

  /** Whether entries may have gone to a tracer's file, which is no trace of the run's. */
  get hasRecordedElsewhere(): boolean {
    return this.all('reached').some(({ hiddenBy }) => !hiddenBy) && this.has('level-changed');
  }

  all<Is extends JournalEvent['is']>(is: Is): EventOf<Is>[] {
    return this.events.filter((event): event is EventOf<Is> => event.is === is);
  }

  has(is: JournalEvent['is']): boolean {
    return this.events.some((event) => event.is === is);
  }

  /** Whether the file, as it is saved now, has a marker or a log, or is matched by `auto`. */
  isTraced(path: string): boolean {
    try {
      return isFile(path) && this.project.isTraced(path, readTextFile(path));
    } catch {
      return false;
    }
  }

  shown(path: string): string {
    return portableRelative(this.plan.root, path);
  }

  /** The files as the subject of a sentence, and `was` or `were` to go with it. */
  files(paths: string[]): { names: string; were: string } {
    const names = [...new Set(paths)].map((path) => this.shown(path));
    return { names: listOf(names), were: names.length === 1 ? 'was' : 'were' };
  }
}

/** Such as `a`, `a and b` or `a, b, c and 4 more`. */
export function listOf(names: string[]): string {
  const rest = names.length - MAX_LISTED;
  const listed = rest > 0 ? [...names.slice(0, MAX_LISTED), `${rest} more`] : names;
  const last = listed.at(-1) ?? '';
  return listed.length < 2 ? last : `${listed.slice(0, -1).join(', ')} and ${last}`;
}
