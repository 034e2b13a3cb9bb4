// How entries are stored: in blocks, each of which is one row of `entry_blocks`.
import { DamageError } from '../model/input-error';
import { ByteReader, MAX_NUMBER_BYTES, putUnsigned, zigzag, type ByteWriter } from './bytes';
import { Ending, NO_PARENT, Tag, type StoredEntryId, type StoredRole } from './codes';
import { readPayload } from './values';

/** In entries. */
export const BLOCK_SIZE = 4096;

/** The head byte, and then the site, parent, start, duration and payload. */
const MAX_ENTRY_BYTES = 1 + 5 * MAX_NUMBER_BYTES;

// From its lowest bit up, an entry's head byte holds two bits of its role, two of its ending, three
// of its tag, and the third bit of its role. That last bit is 0 in the formats before version 3.
const TWO_BITS = 0b11;
const THREE_BITS = 0b111;
const THIRD_BIT = 0b100;
const ENDING_SHIFT = 2;
const TAG_SHIFT = 4;
const THIRD_BIT_SHIFT = 5;

/** A byte array whose elements are members of an enum. */
interface CodeColumn<Code extends number> extends Uint8Array {
  [index: number]: Code;
}

/** The index of the block that holds an entry. For `NO_PARENT` it is -1. */
export function blockOf(id: StoredEntryId): number {
  return Math.floor((id - 1) / BLOCK_SIZE);
}

/** Up to `BLOCK_SIZE` entries with consecutive ids, held as a column for each field. */
export class EntryBlock {
  count = 0;
  readonly roles: CodeColumn<StoredRole> = new Uint8Array(BLOCK_SIZE);
  readonly endings: CodeColumn<Ending> = new Uint8Array(BLOCK_SIZE);
  readonly sites = new Uint32Array(BLOCK_SIZE);
  readonly parents = new Float64Array(BLOCK_SIZE);
  readonly startNs = new Float64Array(BLOCK_SIZE);
  readonly endNs = new Float64Array(BLOCK_SIZE);
  readonly tags: CodeColumn<Tag> = new Uint8Array(BLOCK_SIZE);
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
      const parentDistance = parents[i] === NO_PARENT ? 0 : firstId + i - parents[i]!;
      const previousStartNs = i === 0 ? 0 : startNs[i - 1]!;
      const roleBits = (roles[i]! & TWO_BITS) | ((roles[i]! & THIRD_BIT) << THIRD_BIT_SHIFT);
      bytes[at++] = roleBits | (endings[i]! << ENDING_SHIFT) | (tag << TAG_SHIFT);
      at = putUnsigned(bytes, at, sites[i]!);
      at = putUnsigned(bytes, at, parentDistance);
      at = putUnsigned(bytes, at, zigzag(startNs[i]! - previousStartNs));
      if (endings[i] !== Ending.Open) at = putUnsigned(bytes, at, zigzag(endNs[i]! - startNs[i]!));
      if (tag === Tag.Double) {
        at = bytes.writeDoubleLE(payloads[i]!, at);
      } else if (tag === Tag.Integer || tag === Tag.Node) {
        at = putUnsigned(bytes, at, tag === Tag.Node ? payloads[i]! : zigzag(payloads[i]!));
      }
    }
    out.length = at;
  }

  /**
   * Refuses an entry whose parent does not precede it, so the result never has a cycle. Pass a
   * `block` that is no longer needed to reuse its memory.
   */
  static decode(index: number, data: Uint8Array, block = new EntryBlock(index)): EntryBlock {
    block.index = index;
    const input = new ByteReader(data);
    const { firstId, roles, endings, tags, sites, parents, startNs, endNs, payloads } = block;
    let i = 0;
    for (; !input.done; i++) {
      if (i === BLOCK_SIZE) throw new DamageError('a block holds too many entries');
      const head = input.byte();
      const tag: Tag = (head >> TAG_SHIFT) & THREE_BITS;
      roles[i] = (head & TWO_BITS) | ((head >> THIRD_BIT_SHIFT) & THIRD_BIT);
      endings[i] = (head >> ENDING_SHIFT) & TWO_BITS;
      tags[i] = tag;
      sites[i] = input.unsigned();
      const parentDistance = input.unsigned();
      if (parentDistance >= firstId + i) throw new DamageError('an entry has no such parent');
      parents[i] = parentDistance === 0 ? NO_PARENT : firstId + i - parentDistance;
      const previousStartNs = i === 0 ? 0 : startNs[i - 1]!;
      startNs[i] = previousStartNs + input.signed();
      if (endings[i] !== Ending.Open) endNs[i] = startNs[i]! + input.signed();
      payloads[i] = readPayload(input, tag);
    }
    block.count = i;
    return block;
  }
}
