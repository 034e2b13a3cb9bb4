// What the editor knows about a run beyond its files. The explorer shows it above the tree.
import type { RunNotes } from '../../common/model/protocol';
import type { RunInfo } from '../../common/model/run-info';

const byTrace = new Map<string, RunNotes & { endedMs: number }>();

export function noteRun(traces: string[], notes: RunNotes): void {
  for (const path of notes.texts.length > 0 ? traces : [])
    byTrace.set(path, { ...notes, endedMs: Date.now() });
}

export function notesOn(trace: string, { startedAt = '' }: RunInfo): RunNotes | undefined {
  const notes = byTrace.get(trace);
  // A later run may have been given the same file name.
  return notes && Date.parse(startedAt) <= notes.endedMs ? notes : undefined;
}
