// Version 3 of our format records more than the versions before it. When a trace is compared with
// one of an older version, only what both can hold counts.
import type { EntryBatch } from '../../../common/model/entry-batch';
import type { RunInfo } from '../../../common/model/run-info';
import type { SiteKind } from '../../../common/model/site';

const HAS_WRITES_SINCE = 3;
const NEWER_KINDS = new Set<SiteKind | undefined>(['write', 'receiver', 'output', 'uncaught']);

export const OLDER_FORMAT_NOTE =
  'One trace has an older format, so writes, mutations, this, private fields and the console ' +
  'were not compared.';

export function spansFormats(a: RunInfo, b: RunInfo): boolean {
  if (a.formatVersion === undefined || b.formatVersion === undefined) return false;
  return a.formatVersion >= HAS_WRITES_SINCE !== b.formatVersion >= HAS_WRITES_SINCE;
}

export function isOnlyInNewerFormat(batch: EntryBatch, i: number): boolean {
  return batch.isMutation(i) || NEWER_KINDS.has(batch.label(i).kind);
}

/** `if (n < 2): true` was called `then`, and `switch (n): case 1` was `case 1`. */
export function olderBranchName(name: string): string {
  const outcome = /^(?:else )?if \(.*\): (true|false)$/.exec(name)?.[1];
  if (outcome) return outcome === 'true' ? 'then' : 'else';
  return name.replace(/^switch \(.*?\): (?=case |default)/, '');
}
