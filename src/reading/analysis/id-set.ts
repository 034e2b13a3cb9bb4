const IDS_PER_PAGE = 1 << 16;

/**
 * A set of whole numbers, stored as a sparse bitmap: each number takes one bit, and a page of bits
 * is allocated only when a number in it is added.
 */
export class IdSet {
  private readonly pages = new Map<number, Uint8Array>();
  // Ids mostly come in order, so remembering the last page saves nearly every lookup in the map.
  private lastPageIndex = NaN;
  private lastPage: Uint8Array | undefined;

  has(id: number): boolean {
    const page = this.pageOf(id);
    return page !== undefined && (page[byteOf(id)]! & bitOf(id)) !== 0;
  }

  add(id: number): void {
    let page = this.pageOf(id);
    if (!page) {
      page = new Uint8Array(IDS_PER_PAGE / 8);
      this.pages.set(this.lastPageIndex, page);
      this.lastPage = page;
    }
    page[byteOf(id)]! |= bitOf(id);
  }

  private pageOf(id: number): Uint8Array | undefined {
    const pageIndex = Math.floor(id / IDS_PER_PAGE);
    if (pageIndex !== this.lastPageIndex) {
      this.lastPageIndex = pageIndex;
      this.lastPage = this.pages.get(pageIndex);
    }
    return this.lastPage;
  }
}

function byteOf(id: number): number {
  return (id & (IDS_PER_PAGE - 1)) >> 3;
}

function bitOf(id: number): number {
  return 1 << (id & 7);
}
