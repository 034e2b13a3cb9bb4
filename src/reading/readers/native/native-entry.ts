// Turns one stored entry into the `Entry` that the tree shows.
import { Ending, StoredRole, Tag } from '../../../common/format/codes';
import type { EntryBlock } from '../../../common/format/entry-block';
import { EXCEPTION_NAME, type Entry, type Outcome, type Role } from '../../../common/model/entry';
import { formatPath } from '../../../common/model/value';
import type { SiteLabel } from './site-store';
import { valueAt, writeAt } from './stored-write';
import { flatValueFields, valueFields } from './value-entries';
import type { NodeLookup } from './value-node';

/** Indexed by `StoredRole`. */
export const ROLES: Role[] = [
  'scope',
  'value',
  'result',
  'exception',
  'write',
  'mutation',
  'output',
  'exception',
];

export function toEntry(block: EntryBlock, i: number, site: SiteLabel, lookup: NodeLookup): Entry {
  const id = block.firstId + i;
  const role = ROLES[block.roles[i]!]!;
  const value = valueAt(block, i, lookup);
  const startNs = block.startNs[i]!;
  if (role === 'scope') {
    const outcome = outcomeOf(block.endings[i]!);
    // A scope has a value only if it has a header of its own, as with `log.entry`.
    const hasOwnHeader = value.tag !== Tag.None;
    return {
      role,
      tag: site.mode,
      kind: site.kind,
      name: hasOwnHeader ? flatValueFields(value, lookup).text : site.name,
      text: '',
      location: site.location,
      startNs,
      endNs: outcome === 'unfinished' ? undefined : block.endNs[i],
      outcome,
      children: id,
    };
  }
  const entry: Entry = {
    id,
    role,
    tag: 'value',
    kind: site.kind,
    name: block.roles[i] === StoredRole.Exception ? EXCEPTION_NAME : site.name,
    location: site.location,
    startNs,
    endNs: startNs,
    ...(site.isFlat ? flatValueFields(value, lookup) : valueFields(value, lookup)),
  };
  if (role === 'write') {
    entry.write = writeAt(block, i, site.name, lookup);
    entry.name = entry.write.root + formatPath(entry.write.path);
    entry.variable = { name: entry.write.root, declaredAt: site.declaredAt };
  } else if (site.variable && role !== 'exception') {
    entry.variable = site.variable;
  }
  return entry;
}

function outcomeOf(ending: Ending): Outcome {
  if (ending === Ending.Open) return 'unfinished';
  return ending === Ending.Threw ? 'threw' : 'returned';
}
