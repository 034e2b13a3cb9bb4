// The launcher's end of a run's journal: it makes the file, and turns it into reasons afterwards.
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type * as Explain from '../explain';
import { remove } from '../files/remove';
import { messageOf } from '../model/input-error';
import type { JournalEvent } from '../runs/journal';
import type { RunPlan } from '../runs/run-plan';
import type { Reason } from '../runs/run-report';
import { say } from './output';

/** Returns its path, unless there is no temporary folder to write to. */
export function createJournal(runId: string): string | undefined {
  const path = join(tmpdir(), `typetrace-${runId}.journal`);
  try {
    writeFileSync(path, '', { flag: 'wx', mode: 0o600 });
    return path;
  } catch {
    return undefined;
  }
}

/** Why the run recorded nothing, or too little. A failure here must not change its exit code. */
export function reasonsFor(plan: RunPlan, hasTrace: boolean): Reason[] {
  if (!plan.journal) return [];
  try {
    const events = readFileSync(plan.journal, 'utf8').split('\n').flatMap(parseEvent);
    const { explain } = createRequire(__filename)('./explain.js') as typeof Explain;
    return explain(plan, events, hasTrace);
  } catch (error) {
    say(`cannot tell whether all markers have recorded: ${messageOf(error)}`);
    return [];
  }
}

export function removeJournal({ journal }: RunPlan): void {
  if (journal) remove(journal);
}

function parseEvent(line: string): JournalEvent[] {
  try {
    return [JSON.parse(line) as JournalEvent];
  } catch {
    // The last line is empty, or a process was killed while it wrote this one.
    return [];
  }
}
