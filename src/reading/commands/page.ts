import type { Item } from './query';

export interface Paging {
  offset?: number;
  limit?: number;
}

/** The items from `offset` on, `limit` at most. What it has seen is known once it has been read. */
export class Page<One extends Item = Item> implements Iterable<One> {
  /** Including those that were skipped. */
  seen = 0;
  hasMore = false;

  /** Unless it `looksAhead`, it stops at the limit without knowing whether there are more. */
  constructor(
    private readonly items: Iterable<One>,
    private readonly paging: Paging,
    private readonly looksAhead = true,
  ) {}

  *[Symbol.iterator](): Generator<One> {
    const { offset = 0, limit = Infinity } = this.paging;
    for (const item of this.items) {
      if ((this.hasMore = this.seen >= offset + limit)) return;
      if (this.seen++ >= offset) yield item;
      if (!this.looksAhead && this.seen >= offset + limit) return;
    }
  }
}
