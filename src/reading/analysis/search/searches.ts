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
import type { ViewedTrace } from '../viewed-trace';
import type { Guard } from './pattern';
import { Alerts, Search } from './search';

interface Slot {
  json: string;
  scan?: Scan<Search>;
  /** Why there is no scan. */
  error?: string;
}

/** The searches that are on at once, and the standing one for exceptions and unfinished scopes. */
export class Searches {
  readonly alerts: Scan<Alerts>;
  private readonly slots = Array<Slot | undefined>(SEARCH_SLOTS).fill(undefined);
  private retired = 0;

  constructor(
    private readonly trace: ViewedTrace,
    private readonly guard: Guard,
  ) {
    this.alerts = new Scan(trace, () => new Alerts(trace));
  }

  get scans(): Scan<Collector>[] {
    return [this.alerts, ...this.slots.flatMap((slot) => slot?.scan ?? [])];
  }

  /** Grows whenever what matches may have changed. */
  get version(): number {
    return this.slots.reduce((sum, slot) => sum + (slot?.scan?.version ?? 0), this.retired);
  }

  /** Stands still while the first pass finds nothing, so that the page need not ask for rows. */
  get alertsVersion(): number {
    const { state, result, version } = this.alerts;
    const found = result.exceptions.count + result.unfinished.count;
    return state === 'running' ? found : found + version;
  }

  get isAnyOn(): boolean {
    return this.slots.some((slot) => slot?.scan);
  }

  get isAnyRunning(): boolean {
    return this.slots.some((slot) => slot?.scan?.state === 'running');
  }

  get statuses(): (SearchStatus | null)[] {
    return this.slots.map((slot) => {
      if (!slot?.scan)
        return slot ? { count: 0, progress: 0, state: 'cancelled', error: slot.error } : null;
      const { result, progress, state, error } = slot.scan;
      return { count: result.marks.count, progress, state, error };
    });
  }

  set(index: number, query: SearchQuery | null): void {
    const [old, json] = [this.slots[index], JSON.stringify(query)];
    if (old?.json === json && old.scan?.state !== 'cancelled') return;
    this.retired += 1 + (old?.scan?.version ?? 0);
    const { trace, guard } = this;
    try {
      const scan = query && new Scan(trace, () => new Search(trace, query, guard));
      this.slots[index] = scan ? { json, scan } : undefined;
    } catch (error) {
      rethrowBug(error);
      this.slots[index] = { json, error: messageOf(error) };
    }
  }

  cancel(index: number): void {
    this.slots[index]?.scan?.cancel();
  }

  at(index: number): Search | undefined {
    return this.slots[index]?.scan?.result;
  }

  matching(key: ChildKey): SearchMask {
    return this.mask(({ marks }) => marks.has(key));
  }

  /** A scan does not mark the parts of values, so one is tried when it is shown. */
  matchingPart({ name, text }: Entry): SearchMask {
    return this.mask(({ pattern }) => (pattern?.findIn([name, text]) ?? -1) >= 0);
  }

  litBelow(scope: ScopeId): SearchMask {
    return this.mask(({ marks }) => marks.lit.has(scope));
  }

  anyBelow(scope: ScopeId): boolean {
    return this.mask(({ marks }) => marks.below.has(scope)) !== 0;
  }

  private mask(test: (search: Search) => boolean): SearchMask {
    let mask = 0;
    for (let i = 0; i < SEARCH_SLOTS; i++) {
      const search = this.at(i);
      if (search && test(search)) mask |= 1 << i;
    }
    return mask;
  }
}
