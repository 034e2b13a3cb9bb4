import { ByteReader, MalformedData, type ByteWriter } from './bytes';
import { readPayload, writePayload } from './values';

export const BLOCK_SIZE = 4096;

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
    const { firstId } = this;
    let previousNs = 0;
    for (let i = 0; i < this.count; i++) {
      const [ending, tag, parent] = [this.endings[i]!, this.tags[i]!, this.parents[i]!];
      const startNs = this.startNs[i]!;
      out.byte(this.roles[i]! | (ending << 2) | (tag << 4));
      out.unsigned(this.sites[i]!);
      out.unsigned(parent === 0 ? 0 : firstId + i - parent);
      out.signed(startNs - previousNs);
      if (ending !== Ending.Open) out.signed(this.endNs[i]! - startNs);
      writePayload(out, tag, this.payloads[i]!);
      previousNs = startNs;
    }
  }

  /** A parent always precedes its child, so what this returns has no cycle. */
  static decode(index: number, data: Uint8Array): EntryBlock {
    const block = new EntryBlock(index);
    const input = new ByteReader(data);
    const { firstId, roles, endings, tags, sites, parents, startNs, endNs, payloads } = block;
    let i = 0;
    for (; !input.done; i++) {
      if (i === BLOCK_SIZE) throw new MalformedData('a block holds too many entries');
      const head = input.byte();
      roles[i] = head & 3;
      endings[i] = (head >> 2) & 3;
      tags[i] = head >> 4;
      sites[i] = input.unsigned();
      const distance = input.unsigned();
      if (distance >= firstId + i) throw new MalformedData('an entry has no such parent');
      parents[i] = distance === 0 ? 0 : firstId + i - distance;
      startNs[i] = (i === 0 ? 0 : startNs[i - 1]!) + input.signed();
      if (endings[i] !== Ending.Open) endNs[i] = startNs[i]! + input.signed();
      payloads[i] = readPayload(input, head >> 4);
    }
    block.count = i;
    return block;
  }
}
