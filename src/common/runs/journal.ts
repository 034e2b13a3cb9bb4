// The processes of a run note in its journal what they have loaded and run, so that the launcher
// can say why a marker recorded nothing. The journal is a temporary file with a line of JSON for
// each event.
import { closeSync, constants, openSync, writeSync } from 'node:fs';
import type { OverBudgetSite } from '../model/run-info';
import type { HidingSetting, MarkerReport, SiteSpec } from '../model/site';
import type { RunPlan } from './run-plan';

export type JournalEvent =
  /** A Node process has joined the run. */
  | { is: 'joined' }
  /** A process of the run has started a command. */
  | { is: 'spawned'; command: string; lacksPreload?: boolean }
  /** A traced source has been loaded, directly or as part of compiled code. */
  | { is: 'loaded'; path: string; marks: MarkerReport[]; missed?: SiteSpec[] }
  /** Code under the marker at `line` has run. */
  | { is: 'reached'; path: string; line: number; hiddenBy?: HidingSetting }
  /**
   * `log.withLevel` or a tracer has changed the level, so a hidden site may have recorded later.
   */
  | { is: 'level-changed' }
  /** A file has run with no source map. If it is TypeScript, another tool has compiled it. */
  | { is: 'unmapped'; path: string }
  /** The file `built` has run, but was made from an older text of `path`. */
  | { is: 'stale'; path: string; built: string }
  /** An ES module has been required, on a Node whose hooks do not see that module's imports. */
  | { is: 'required-module'; path: string; node: string }
  /** A site has spent its budget, and its large values are cut from now on. */
  | { is: 'over-budget'; site: OverBudgetSite }
  /** Node's `--permission` flag keeps a process from being traced. */
  | { is: 'no-permission' };

// Taken before the program runs, since it may replace them.
const { stringify } = JSON;
const { assign } = Object;

/** Appends an event to the run's journal, if the run has one. Never throws. */
export function noteInJournal({ journal }: RunPlan, event: JournalEvent): void {
  if (!journal) return;
  try {
    // These flags do not create the file, so a process that outlives the run leaves nothing behind.
    const fd = openSync(journal, constants.O_WRONLY | constants.O_APPEND);
    try {
      // The copy has no prototype, in case the program has defined `Object.prototype.toJSON`.
      writeSync(fd, `${stringify(assign({ __proto__: null }, event))}\n`);
    } finally {
      closeSync(fd);
    }
  } catch {
    // Recording goes on. The launcher will only have less to explain an empty run with.
  }
}
