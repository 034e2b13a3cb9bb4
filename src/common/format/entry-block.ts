import { DamageError } from '../model/input-error';
import { ByteReader, putUnsigned, zigzag, type ByteWriter } from './bytes';
import { readPayload, Tag } from './values';

export const BLOCK_SIZE = 4096;
const MAX_ENTRY_BYTES = 1 + 5 * 8;

export const StoredRole = { Scope: 0, Value: 1, Result: 2, Exception: 3 } as const;

export const Ending = { Open: 0, Returned: 1, Threw: 2, Discarded: 3 } as const;

/** Ids count from 1; 0 is the parent of the roots, and lies before block 0. */
export function blockOf(id: number): number {
  return Math.floor((id - 1) / BLOCK_SIZE);
}

/** Up to `BLOCK_SIZE` entries with consecutive ids, a column for each field. */
export class EntryBlock {
  count = 0;
  readonly roles = new Uint8Array(BLOCK_SIZE);
  readonly endings = new Uint8Array(BLOCK_SIZE);
  readonly sites = new Uint32Array(BLOCK_SIZE);
  readonly parents = new Float64Array(BLOCK_SIZE);
  readonly startNs = new Float64Array(BLOCK_SIZE);
  readonly endNs = new Float64Array(BLOCK_SIZE);
  readonly tags = new Uint8Array(BLOCK_SIZE);
  readonly payloads = new Float64Array(BLOCK_SIZE);

  constructor(public index: number) {}

  get firstId(): number {
    return this.index * BLOCK_SIZE + 1;
  }

  encode(out: ByteWriter): void {
    const { firstId, count, roles, endings, tags, sites, parents, startNs, endNs, payloads } = this;
    const bytes = out.room(count * MAX_ENTRY_BYTES);
    let at = out.length;
    for (let i = 0; i < count; i++) {
      const tag = tags[i]!;
      bytes[at++] = roles[i]! | (endings[i]! << 2) | (tag << 4);
      at = putUnsigned(bytes, at, sites[i]!);
      at = putUnsigned(bytes, at, parents[i] === 0 ? 0 : firstId + i - parents[i]!);
      at = putUnsigned(bytes, at, zigzag(startNs[i]! - (i === 0 ? 0 : startNs[i - 1]!)));
      if (endings[i] !== Ending.Open) at = putUnsigned(bytes, at, zigzag(endNs[i]! - startNs[i]!));
      if (tag === Tag.Double) at = bytes.writeDoubleLE(payloads[i]!, at);
      else if (tag >= Tag.Integer)
        at = putUnsigned(bytes, at, tag === Tag.Node ? payloads[i]! : zigzag(payloads[i]!));
    }
    out.length = at;
  }

  /** A parent always precedes its child, so what this returns has no cycle. */
  static decode(index: number, data: Uint8Array, block = new EntryBlock(index)): EntryBlock {
    block.index = index;
    const input = new ByteReader(data);
    const { firstId, roles, endings, tags, sites, parents, startNs, endNs, payloads } = block;
    let i = 0;
    for (; !input.done; i++) {
      if (i === BLOCK_SIZE) throw new DamageError('a block holds too many entries');
      const head = input.byte();
      roles[i] = head & 3;
      endings[i] = (head >> 2) & 3;
      tags[i] = head >> 4;
      sites[i] = input.unsigned();
      const distance = input.unsigned();
      if (distance >= firstId + i) throw new DamageError('an entry has no such parent');
      parents[i] = distance === 0 ? 0 : firstId + i - distance;
      startNs[i] = (i === 0 ? 0 : startNs[i - 1]!) + input.signed();
      if (endings[i] !== Ending.Open) endNs[i] = startNs[i]! + input.signed();
      payloads[i] = readPayload(input, head >> 4);
    }
    block.count = i;
    return block;
  }
}
