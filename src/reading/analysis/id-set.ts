const PAGE_BITS = 1 << 16;

/** A set of whole numbers at a bit each, with memory only near those that it holds. */
export class IdSet {
  private readonly pages = new Map<number, Uint8Array>();
  private lastIndex = NaN;
  private lastPage: Uint8Array | undefined;

  has(id: number): boolean {
    const page = this.pageOf(id);
    return page !== undefined && (page[(id & (PAGE_BITS - 1)) >> 3]! & (1 << (id & 7))) !== 0;
  }

  add(id: number): void {
    if (!this.pageOf(id)) {
      this.pages.set(this.lastIndex, (this.lastPage = new Uint8Array(PAGE_BITS / 8)));
    }
    this.lastPage![(id & (PAGE_BITS - 1)) >> 3]! |= 1 << (id & 7);
  }

  private pageOf(id: number): Uint8Array | undefined {
    const index = Math.floor(id / PAGE_BITS);
    if (index !== this.lastIndex) this.lastPage = this.pages.get((this.lastIndex = index));
    return this.lastPage;
  }
}
