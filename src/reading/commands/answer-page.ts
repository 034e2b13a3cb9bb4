import type { AnswerItem } from './command';

export interface Paging {
  offset?: number;
  limit?: number;
}

/**
 * At most `limit` of an answer's items, from `offset` on. Its fields are final only after it has
 * been iterated.
 */
export class AnswerPage implements Iterable<AnswerItem> {
  /** How many items were shown or skipped, which is the offset of the next page. */
  seen = 0;
  hasMore = false;

  /**
   * To set `hasMore`, the page must find one item past its end, which can mean reading the rest of
   * the trace. Without `looksAhead` it stops at the limit, and `hasMore` stays false.
   */
  constructor(
    private readonly items: Iterable<AnswerItem>,
    private readonly paging: Paging,
    private readonly looksAhead = true,
  ) {}

  *[Symbol.iterator](): Generator<AnswerItem> {
    const { offset = 0, limit = Infinity } = this.paging;
    const end = offset + limit;
    for (const item of this.items) {
      this.hasMore = this.seen >= end;
      if (this.hasMore) return;
      this.seen++;
      if (this.seen > offset) yield item;
      if (!this.looksAhead && this.seen >= end) return;
    }
  }
}
