import { LRUCache } from 'lru-cache';
import { firstWhere } from '../../../common/model/binary-search';
import type { ChildKey } from '../../../common/model/entry';
import { isOldRunList, isScopeList, ROOTS, type ListId } from '../../../common/model/ids';
import type { TreeOptions } from '../../../common/model/protocol';
import type { Trace } from '../../../common/model/trace';
import type { Searches } from '../search/searches';

const CHUNK = 1024;

/** The children of one entry that get a row. */
export interface Listing {
  count: number;
  /** The position among all the children of the one at `index`. */
  positionAt(index: number): number;
  /** The index of the first that is at `position` or after it. */
  indexFrom(position: number): number;
}

/** Decides which children get a row, under the options and the searches. */
export class Listings {
  options: TreeOptions = { valuesFirst: true, compact: false, prune: false };
  private readonly filtered = new LRUCache<ListId, Listing>({ max: 2000 });

  constructor(
    private readonly trace: Trace,
    private readonly searches: Searches,
  ) {}

  clear(): void {
    this.filtered.clear();
  }

  of(list: ListId): Listing {
    const { trace, searches } = this;
    const { compact, prune } = this.options;
    if (!isScopeList(list)) return allBut(trace.childCount(list), this.hoisted(list));
    // Under a match with no other below it, everything is shown.
    const isPruned = prune && searches.isAnyOn && (list === ROOTS || searches.anyBelow(list));
    if (!compact && !isPruned) return allBut(trace.childCount(list), this.hoisted(list));
    let listing = this.filtered.get(list);
    if (!listing) {
      const hoisted = this.hoisted(list);
      const keeps = (key: ChildKey, position: number): boolean =>
        position !== hoisted &&
        (!compact || key.scope > 0) &&
        (!isPruned || searches.matching(key) !== 0 || searches.anyBelow(key.scope));
      this.filtered.set(list, (listing = new FilteredListing(trace, list, keeps)));
    }
    return listing;
  }

  /** A sole result with no parts is all in its scope's header, and gets no row. */
  private hoisted(list: ListId): number {
    const [sole, second] =
      (list > 0 || isOldRunList(list)) && this.options.valuesFirst
        ? this.trace.results(list, 2)
        : [];
    const isPlain = sole?.entry.children === undefined && sole?.entry.change?.kind !== 'inserted';
    return sole && !second && isPlain ? sole.position : Infinity;
  }
}

function allBut(count: number, hidden: number): Listing {
  return {
    count: hidden < count ? count - 1 : count,
    positionAt: (index) => (index < hidden ? index : index + 1),
    indexFrom: (position) => (position <= hidden ? position : position - 1),
  };
}

/** Keeps a bit for each child, as it was when the listing was made, and a count for each chunk. */
class FilteredListing implements Listing {
  count = 0;
  private readonly bits: Uint8Array;
  private readonly countsBefore: number[] = [];

  constructor(trace: Trace, list: ListId, keeps: (key: ChildKey, position: number) => boolean) {
    const total = trace.childCount(list);
    this.bits = new Uint8Array(Math.ceil(total / 8));
    for (let first = 0; first < total; first += CHUNK) {
      this.countsBefore.push(this.count);
      trace.childKeys(list, first, Math.min(CHUNK, total - first)).forEach((key, i) => {
        if (!keeps(key, first + i)) return;
        this.bits[(first + i) >>> 3]! |= 1 << (i & 7);
        this.count++;
      });
    }
  }

  positionAt(index: number): number {
    const { countsBefore } = this;
    const chunk = firstWhere(countsBefore.length, (i) => countsBefore[i]! > index) - 1;
    let [position, left] = [chunk * CHUNK, index - countsBefore[chunk]!];
    for (; position < (chunk + 1) * CHUNK; position++)
      if (this.has(position) && left-- === 0) break;
    return position;
  }

  indexFrom(position: number): number {
    const chunk = Math.floor(position / CHUNK);
    let index = this.countsBefore[chunk] ?? this.count;
    for (let at = chunk * CHUNK; at < position; at++) if (this.has(at)) index++;
    return index;
  }

  private has(position: number): boolean {
    return ((this.bits[position >>> 3] ?? 0) & (1 << (position & 7))) !== 0;
  }
}
