import { rethrowBug } from '../../../common/model/bugs';
import type { ChildKey, Entry } from '../../../common/model/entry';
import type { ScopeId } from '../../../common/model/ids';
import { messageOf } from '../../../common/model/input-error';
import {
  SEARCH_SLOTS,
  type SearchMask,
  type SearchQuery,
  type SearchStatus,
} from '../../../common/model/protocol';
import { Scan, type Collector } from '../jobs/scan';
import type { TimeLimit } from '../time-limit';
import type { ViewedTrace } from '../viewed-trace';
import { AbnormalEnds } from './abnormal-ends';
import { Search } from './search';

/** A query that the user has entered. It has a `scan` or, if it is not valid, an `error`. */
interface ActiveSearch {
  queryJson: string;
  scan?: Scan<Search>;
  error?: string;
}

/** An explorer's searches, one for each slot, and its permanent search for abnormal ends. */
export class Searches {
  readonly abnormalEnds: Scan<AbnormalEnds>;
  private readonly slots = Array<ActiveSearch | undefined>(SEARCH_SLOTS).fill(undefined);
  /** Makes up for the versions of scans that were replaced, so that `version` never decreases. */
  private versionOffset = 0;

  constructor(
    private readonly trace: ViewedTrace,
    private readonly timeLimit: TimeLimit,
  ) {
    this.abnormalEnds = new Scan(trace, () => new AbnormalEnds(trace));
  }

  get scans(): Scan<Collector>[] {
    return [this.abnormalEnds, ...this.slots.flatMap((search) => search?.scan ?? [])];
  }

  /** Increases whenever the matches may have changed. */
  get version(): number {
    return this.slots.reduce(
      (sum, search) => sum + (search?.scan?.version ?? 0),
      this.versionOffset,
    );
  }

  /**
   * Does not change while the first pass finds nothing, so the page need not ask for rows again.
   */
  get abnormalEndsVersion(): number {
    const { state, result, version } = this.abnormalEnds;
    const foundCount = result.exceptions.count + result.unfinished.count;
    return state === 'running' ? foundCount : foundCount + version;
  }

  get isAnyOn(): boolean {
    return this.slots.some((search) => search?.scan !== undefined);
  }

  get isAnyRunning(): boolean {
    return this.slots.some((search) => search?.scan?.state === 'running');
  }

  get statuses(): (SearchStatus | null)[] {
    return this.slots.map((search) => (search ? statusOf(search) : null));
  }

  /** Setting the same query again changes nothing, unless its search was cancelled. */
  set(slot: number, query: SearchQuery | null): void {
    const { trace, timeLimit } = this;
    const previous = this.slots[slot];
    const queryJson = JSON.stringify(query);
    if (previous?.queryJson === queryJson && previous.scan?.state !== 'cancelled') return;
    this.versionOffset += 1 + (previous?.scan?.version ?? 0);
    if (!query) {
      this.slots[slot] = undefined;
      return;
    }
    try {
      const scan = new Scan(trace, () => new Search(trace, query, timeLimit));
      this.slots[slot] = { queryJson, scan };
    } catch (error) {
      rethrowBug(error);
      this.slots[slot] = { queryJson, error: messageOf(error) };
    }
  }

  cancel(slot: number): void {
    this.slots[slot]?.scan?.cancel();
  }

  at(slot: number): Search | undefined {
    return this.slots[slot]?.scan?.result;
  }

  /** The searches that an entry matches. */
  matching(key: ChildKey): SearchMask {
    return this.maskWhere(({ matches }) => matches.has(key));
  }

  /** A scan matches only whole values, so a part of a value is tested when it is shown. */
  matchingPart(part: Entry): SearchMask {
    return this.maskWhere(({ pattern }) => pattern?.matchesEntry(part) ?? false);
  }

  /** The searches that highlight a scope as being on the path to a match. */
  highlighting(scope: ScopeId): SearchMask {
    return this.maskWhere(({ matches }) => matches.highlighted.has(scope));
  }

  hasMatchUnder(scope: ScopeId): boolean {
    return this.maskWhere(({ matches }) => matches.ancestors.has(scope)) !== 0;
  }

  private maskWhere(test: (search: Search) => boolean): SearchMask {
    let mask = 0;
    for (let slot = 0; slot < SEARCH_SLOTS; slot++) {
      const search = this.at(slot);
      if (search && test(search)) mask |= 1 << slot;
    }
    return mask;
  }
}

function statusOf({ scan, error }: ActiveSearch): SearchStatus {
  if (!scan) return { count: 0, progress: 0, state: 'cancelled', error };
  return {
    count: scan.result.matches.count,
    progress: scan.progress,
    state: scan.state,
    error: scan.error,
  };
}
