// Which children of an entry get a row. A child's "position" counts all its siblings, and its
// "index" counts only those that are listed. If only scopes are listed:
//
//   child      n = 1   f()   x = 2   g()
//   position   0       1     2       3
//   index              0             1
import { LRUCache } from 'lru-cache';
import { firstWhere } from '../../../common/model/binary-search';
import type { ChildKey } from '../../../common/model/entry';
import {
  isOldRunList,
  isScopeList,
  NOT_A_SCOPE,
  ROOTS,
  type ListId,
  type ScopeId,
} from '../../../common/model/ids';
import type { TreeOptions } from '../../../common/model/protocol';
import type { Trace } from '../../../common/model/trace';
import { soleResultOf } from '../child-ref';
import type { Searches } from '../search/searches';

const MAX_CACHED_LISTINGS = 2000;
const CHILDREN_PER_CHUNK = 1024;

/** A position that is beyond every list. */
const NO_POSITION = Infinity;

export interface Listing {
  /** The number of children that are listed. */
  count: number;
  positionAt(index: number): number;
  /** The index of the first listed child at or after `position`. */
  indexFrom(position: number): number;
}

/** Makes the listing of any list, according to the tree's options and the searches. */
export class Listings {
  options: TreeOptions = { valuesFirst: true, compact: false, prune: false };
  private readonly filtered = new LRUCache<ListId, Listing>({ max: MAX_CACHED_LISTINGS });

  constructor(
    private readonly trace: Trace,
    private readonly searches: Searches,
  ) {}

  clear(): void {
    this.filtered.clear();
  }

  of(list: ListId): Listing {
    const isFiltered = isScopeList(list) && (this.options.compact || this.isPruned(list));
    if (!isFiltered) return allExcept(this.inlineResultPosition(list), this.trace.childCount(list));
    let listing = this.filtered.get(list);
    if (!listing) {
      listing = this.newFilteredListing(list);
      this.filtered.set(list, listing);
    }
    return listing;
  }

  /**
   * In a pruned tree, a scope with no match under it is a match itself or is inside a match. All
   * its children are listed.
   */
  private isPruned(scope: ScopeId): boolean {
    const { options, searches } = this;
    return options.prune && searches.isAnyOn && (scope === ROOTS || searches.hasMatchUnder(scope));
  }

  private newFilteredListing(scope: ScopeId): Listing {
    const { options, searches } = this;
    const inlinePosition = this.inlineResultPosition(scope);
    const isPruned = this.isPruned(scope);
    return new FilteredListing(this.trace, scope, (key, position) => {
      if (position === inlinePosition) return false;
      if (options.compact && key.scope === NOT_A_SCOPE) return false;
      return !isPruned || searches.matching(key) !== 0 || searches.hasMatchUnder(key.scope);
    });
  }

  /** The position of a result that the scope's own row shows in full, so that it needs no row. */
  private inlineResultPosition(list: ListId): number {
    const mayHaveResult = isOldRunList(list) || (isScopeList(list) && list !== ROOTS);
    if (!mayHaveResult || !this.options.valuesFirst) return NO_POSITION;
    const result = soleResultOf(this.trace, list);
    if (!result) return NO_POSITION;
    const needsRow =
      result.entry.children !== undefined || result.entry.change?.kind === 'inserted';
    return needsRow ? NO_POSITION : result.position;
  }
}

function allExcept(hiddenPosition: number, childCount: number): Listing {
  return {
    count: hiddenPosition < childCount ? childCount - 1 : childCount,
    positionAt: (index) => (index < hiddenPosition ? index : index + 1),
    indexFrom: (position) => (position <= hiddenPosition ? position : position - 1),
  };
}

/**
 * Tests every child once, and keeps the answer as a bit. It also keeps a running count for each
 * chunk of children, so that a lookup counts the bits of only one chunk.
 */
class FilteredListing implements Listing {
  count = 0;
  private readonly bits: Uint8Array;
  private readonly countBeforeChunk: number[] = [];

  constructor(trace: Trace, list: ListId, test: (key: ChildKey, position: number) => boolean) {
    const childCount = trace.childCount(list);
    this.bits = new Uint8Array(Math.ceil(childCount / 8));
    for (let first = 0; first < childCount; first += CHILDREN_PER_CHUNK) {
      this.countBeforeChunk.push(this.count);
      const keys = trace.childKeys(list, first, Math.min(CHILDREN_PER_CHUNK, childCount - first));
      keys.forEach((key, i) => {
        if (test(key, first + i)) this.add(first + i);
      });
    }
  }

  positionAt(index: number): number {
    const { countBeforeChunk } = this;
    const chunk = firstWhere(countBeforeChunk.length, (i) => countBeforeChunk[i]! > index) - 1;
    const chunkEnd = (chunk + 1) * CHILDREN_PER_CHUNK;
    let currentIndex = countBeforeChunk[chunk]!;
    for (let position = chunk * CHILDREN_PER_CHUNK; position < chunkEnd; position++) {
      if (!this.has(position)) continue;
      if (currentIndex === index) return position;
      currentIndex++;
    }
    return chunkEnd;
  }

  indexFrom(position: number): number {
    const chunk = Math.floor(position / CHILDREN_PER_CHUNK);
    let index = this.countBeforeChunk[chunk] ?? this.count;
    for (let earlier = chunk * CHILDREN_PER_CHUNK; earlier < position; earlier++) {
      if (this.has(earlier)) index++;
    }
    return index;
  }

  private add(position: number): void {
    this.bits[position >>> 3]! |= 1 << (position & 7);
    this.count++;
  }

  private has(position: number): boolean {
    return ((this.bits[position >>> 3] ?? 0) & (1 << (position & 7))) !== 0;
  }
}
