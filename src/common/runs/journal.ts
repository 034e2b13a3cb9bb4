// The processes of a run note here what they loaded and reached, so that `typetrace run` can say why
// a marker recorded nothing. The journal is a temporary file with a line of JSON for each event.
import { closeSync, constants, openSync, writeSync } from 'node:fs';
import type { Mark, SiteSpec } from '../model/site';
import type { RunPlan } from './run-plan';

export type HiddenBy = 'level' | 'include' | 'exclude';

export type JournalEvent =
  /** A Node process has joined the run. */
  | { is: 'joined' }
  /** A process of the run has started a command. */
  | { is: 'spawned'; command: string; lacksPreload?: boolean }
  /** A traced source has been loaded, itself or as a part of compiled code. */
  | { is: 'loaded'; path: string; marks: Mark[]; missed?: SiteSpec[] }
  /** Code under the marker at `line` has run. */
  | { is: 'reached'; path: string; line: number; hiddenBy?: HiddenBy }
  /** `log.withLevel` or a tracer has changed the level, so a hidden site may have recorded later. */
  | { is: 'level-changed' }
  /** A file has run with no source map. If it is TypeScript, another tool has compiled it. */
  | { is: 'unmapped'; path: string }
  /** The file `built` has run, but was made from an older text of `path`. */
  | { is: 'stale'; path: string; built: string }
  /** An ES module has been required, on a Node whose hooks do not see what that imports. */
  | { is: 'required-module'; path: string; node: string }
  /** Node's permission model keeps a process from being traced. */
  | { is: 'no-permission' };

const { stringify } = JSON;
const { assign } = Object;

export function note({ journal }: RunPlan, event: JournalEvent): void {
  if (!journal) return;
  try {
    // Never created here, so a process that outlives the run leaves no file behind.
    const fd = openSync(journal, constants.O_WRONLY | constants.O_APPEND);
    try {
      // With no prototype, the event cannot inherit a `toJSON` of the program's.
      writeSync(fd, `${stringify(assign({ __proto__: null }, event))}\n`);
    } finally {
      closeSync(fd);
    }
  } catch {
    // The run is recorded all the same. Only its explanation is poorer.
  }
}
