// Keeps a hot loop from flooding the trace. Under `debug`, a site records its first 100 writes in a
// call. After that its latest write is held back, and is recorded with a count of the others when
// the loop or the call ends.
import type { StoredEntryId } from '../../common/format/codes';
import { dropObjectPrototype } from './drop-object-prototype';
import { addHolder, removeHolder } from './held-writes';
import type { Recorder } from './recorder';
import type { Site } from './site';
import { SiteWrites } from './site-writes';

/** The writes of one call, including those of the unrecorded functions that it calls. */
export class CallWrites {
  static {
    dropObjectPrototype(this);
  }

  /** The sites form a ring, and this is the one that wrote last. A loop finds its next at once. */
  private latest: SiteWrites | undefined = undefined;
  /** Numbers the held writes, so that they are recorded in the order in which they happened. */
  private clock = 0;
  private isHolding = false;

  constructor(private readonly recorder: Recorder) {}

  add(site: Site, parent: StoredEntryId, value: unknown, owner: unknown, keys?: unknown[]): void {
    const writes = this.writesAt(site);
    if (writes.keeps(value)) {
      // Readers take the last entry for a variable as its value, so an older one must not follow.
      if (this.isHolding) this.releaseInOrder(writes);
      writes.record(parent, value, owner, keys);
      return;
    }
    if (!this.isHolding) {
      addHolder(this, this.recorder);
      this.isHolding = true;
    }
    writes.hold(++this.clock, parent, value, owner, keys);
  }

  /** Records all the writes that are being held back. */
  release(): void {
    if (!this.isHolding) return;
    this.releaseInOrder();
    this.isHolding = false;
    removeHolder(this);
  }

  /** With `overwriter`, only the writes at other sites that its write may replace. */
  private releaseInOrder(overwriter?: SiteWrites): void {
    for (let next = this.oldestHeld(overwriter); next; next = this.oldestHeld(overwriter)) {
      next.release();
    }
  }

  private oldestHeld(overwriter: SiteWrites | undefined): SiteWrites | undefined {
    let oldest: SiteWrites | undefined;
    let writes = this.latest!;
    do {
      const isOlder = writes.heldAt !== 0 && (!oldest || writes.heldAt < oldest.heldAt);
      if (isOlder && writes !== overwriter && (overwriter?.overlaps(writes) ?? true)) {
        oldest = writes;
      }
      writes = writes.next;
    } while (writes !== this.latest);
    return oldest;
  }

  private writesAt(site: Site): SiteWrites {
    const { latest } = this;
    if (latest) {
      if (latest.site === site) return latest;
      for (let writes = latest.next; writes !== latest; writes = writes.next) {
        if (writes.site === site) return (this.latest = writes);
      }
    }
    const added = new SiteWrites(this.recorder, site);
    if (latest) {
      added.next = latest.next;
      latest.next = added;
    }
    return (this.latest = added);
  }
}
