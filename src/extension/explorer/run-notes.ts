import type { RunNotes } from '../../common/model/protocol';
import type { RunInfo } from '../../common/model/run-info';

/**
 * Holds what the extension has learnt about the runs that it started, such as why a marker recorded
 * nothing. That is not in the trace files. The explorer shows it above the tree.
 */
export class RunNotesStore {
  private readonly byTracePath = new Map<string, { notes: RunNotes; endedMs: number }>();

  /** To be called when the run has just ended. */
  add(tracePaths: string[], notes: RunNotes): void {
    if (notes.texts.length === 0) return;
    for (const path of tracePaths) this.byTracePath.set(path, { notes, endedMs: Date.now() });
  }

  get(tracePath: string, { startedAt = '' }: RunInfo): RunNotes | undefined {
    const stored = this.byTracePath.get(tracePath);
    if (!stored) return undefined;
    // A later run may have been given the same file name.
    const isSameRun = Date.parse(startedAt) <= stored.endedMs;
    return isSameRun ? stored.notes : undefined;
  }
}
