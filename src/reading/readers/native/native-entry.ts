// Turns one stored entry into the `Entry` that the tree shows.
import { Ending, StoredRole, Tag } from '../../../common/format/codes';
import type { EntryBlock } from '../../../common/format/entry-block';
import { EXCEPTION_NAME, type Entry, type Outcome, type Role } from '../../../common/model/entry';
import type { SiteLabel } from './site-store';
import { flatValueFields, valueFields } from './value-entries';
import type { NodeLookup } from './value-node';

export function toEntry(block: EntryBlock, i: number, site: SiteLabel, lookup: NodeLookup): Entry {
  const id = block.firstId + i;
  const role = roleOf(block.roles[i]!);
  const value = { tag: block.tags[i]!, payload: block.payloads[i]! };
  const startNs = block.startNs[i]!;
  if (role === 'scope') {
    const outcome = outcomeOf(block.endings[i]!);
    // A scope has a value only if it has a header of its own, as with `log.entry`.
    const hasOwnHeader = value.tag !== Tag.None;
    return {
      role,
      tag: site.mode,
      name: hasOwnHeader ? flatValueFields(value, lookup).text : site.name,
      text: '',
      location: site.location,
      startNs,
      endNs: outcome === 'unfinished' ? undefined : block.endNs[i],
      outcome,
      children: id,
    };
  }
  return {
    id,
    role,
    tag: 'value',
    name: role === 'exception' ? EXCEPTION_NAME : site.name,
    location: site.location,
    startNs,
    endNs: startNs,
    ...(site.isFlat ? flatValueFields(value, lookup) : valueFields(value, lookup)),
  };
}

function roleOf(storedRole: StoredRole): Role {
  if (storedRole === StoredRole.Scope) return 'scope';
  if (storedRole === StoredRole.Exception) return 'exception';
  return storedRole === StoredRole.Result ? 'result' : 'value';
}

function outcomeOf(ending: Ending): Outcome {
  if (ending === Ending.Open) return 'unfinished';
  return ending === Ending.Threw ? 'threw' : 'returned';
}
