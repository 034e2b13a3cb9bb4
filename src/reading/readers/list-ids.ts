// Every format tells the two kinds of list apart by sign: a scope's id is positive, and the id of a
// value's parts is negative. The readers handle the sign only through these functions.
import type { ValueNodeId } from '../../common/format/codes';
import type { EntryId, ListId, PartsId, ScopeId } from '../../common/model/ids';

/** Unlike `isScopeList`, this is false for `ROOTS` and `NOT_A_SCOPE`. */
export function isScopeId(list: ListId): list is ScopeId {
  return list > 0;
}

export function isPartsId(id: EntryId | ListId): id is PartsId {
  return id < 0;
}

/** The list of a value node's parts. Nodes are numbered from 1. */
export function partsIdOfNode(nodeId: ValueNodeId): PartsId {
  return -Number(nodeId);
}

export function nodeOfPartsId(list: PartsId): ValueNodeId {
  return Math.abs(list);
}
