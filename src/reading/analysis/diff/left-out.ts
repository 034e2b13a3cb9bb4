// One run may lack whole kinds of entry, because its format is older or its console was not
// recorded. The other run's entries of those kinds are then left out of the comparison.
import type { EntryBatch } from '../../../common/model/entry-batch';
import type { RunInfo } from '../../../common/model/run-info';
import { isOnlyInNewerFormat, OLDER_FORMAT_NOTE, spansFormats } from './older-format';

export interface LeftOutKinds {
  includes: (batch: EntryBatch, i: number) => boolean;
  /** Tells the user what was not compared. */
  note: string;
}

const NO_CONSOLE_NOTE =
  'One run did not record its console, so printed lines and uncaught errors were not compared.';

/** Returns nothing if both runs can have the same kinds of entry. */
export function leftOutKindsOf(a: RunInfo, b: RunInfo): LeftOutKinds | undefined {
  if (spansFormats(a, b)) return { includes: isOnlyInNewerFormat, note: OLDER_FORMAT_NOTE };
  if (isConsoleOff(a) !== isConsoleOff(b)) return { includes: isOfConsole, note: NO_CONSOLE_NOTE };
  return undefined;
}

function isConsoleOff({ lacksConsole }: RunInfo): boolean {
  return lacksConsole === 'switched-off';
}

function isOfConsole(batch: EntryBatch, i: number): boolean {
  const { kind } = batch.label(i);
  return kind === 'output' || kind === 'uncaught';
}
