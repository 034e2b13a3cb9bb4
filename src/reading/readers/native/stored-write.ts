// A write to a variable usually stores only the value. Any other write stores a `Shape.Write`, which
// also says where the value went.
import { Shape, StoredRole, Tag, WritePart } from '../../../common/format/codes';
import type { EntryBlock } from '../../../common/format/entry-block';
import type { StoredValue, ValueNode } from '../../../common/format/values';
import type { Write } from '../../../common/model/entry';
import { DamageError } from '../../../common/model/input-error';
import { partValue, storedPartCount, type NodeLookup } from './value-node';
import { keyText } from './value-text';

/** The value of the entry at `i`. For a write, that is the value that was assigned. */
export function valueAt(block: EntryBlock, i: number, lookup: NodeLookup): StoredValue {
  const node = writeNodeAt(block, i, lookup);
  if (!node) return { tag: block.tags[i]!, payload: block.payloads[i]! };
  const assigned = partValue(node, WritePart.Value);
  if (!assigned) throw new DamageError('a write lacks its value');
  return assigned;
}

/** The target of the write at `i`, whose site is named `siteName`. */
export function writeAt(block: EntryBlock, i: number, siteName: string, lookup: NodeLookup): Write {
  const node = writeNodeAt(block, i, lookup);
  if (!node) return { root: siteName, path: [], source: siteName, skipped: 0 };
  const path: string[] = [];
  for (let position: number = WritePart.FirstStep; position < storedPartCount(node); position++) {
    path.push(keyText(partValue(node, position)!, node, lookup));
  }
  const owner = partValue(node, WritePart.Owner)?.payload || undefined;
  return { root: node.label, path, source: siteName, owner, skipped: node.omitted };
}

function writeNodeAt(block: EntryBlock, i: number, lookup: NodeLookup): ValueNode | undefined {
  if (block.roles[i] !== StoredRole.Write || block.tags[i] !== Tag.Node) return undefined;
  const node = lookup(block.payloads[i]!);
  return node.shape === Shape.Write ? node : undefined;
}
