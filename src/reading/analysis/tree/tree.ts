import type { Address } from '../../../common/model/address';
import { ROOTS, type ScopeId } from '../../../common/model/ids';
import { pointsAtSource, type Location } from '../../../common/model/location';
import type {
  RowWindow,
  TreeChange,
  TreeChangeResult,
  TreeCursor,
  TreeOptions,
  Unfolded,
} from '../../../common/model/protocol';
import type { Comparer } from '../diff/comparer';
import { firstDivergence, nextDifference } from '../diff/differences';
import { MergedTrace } from '../diff/merged-trace';
import { oneLine } from '../one-line';
import { addressOfMatch, nextMatch, type Seat } from '../search/next-match';
import type { Searches } from '../search/searches';
import type { ViewedTrace } from '../viewed-trace';
import type { Branch } from './outline-node';
import { Listings } from './listing';
import { addressOf, Outline, spotOf, type Spot } from './outline';
import { goToBookmark } from './bookmark';
import { Rows } from './rows';

const FIRST_ROWS = 40;
const PRUNED_ROWS = 200;
const MAX_WINDOW = 500;
const MAX_EXPANDED = 20_000;

/** A change either leads to an entry, or says what stood in its way, or neither. */
type Outcome = Spot | string | void;

/** The tree as one explorer has it, and what the user can do to it. */
export class Tree {
  readonly trace: MergedTrace;
  readonly outline: Outline;
  /** Set when the file has changed; the next change takes that in. */
  hasFileChanged = false;
  /** Set once a page has set the tree up. */
  isRestored = false;
  private readonly listings: Listings;
  private readonly rows: Rows;
  private searchVersion = 0;
  private restUntil = 0;
  /** A match may have no row of its own, and the next step must go on from it all the same. */
  private lastMatch: { seat: Seat; row: number } | undefined;

  constructor(
    own: ViewedTrace,
    private readonly searches: Searches,
    private readonly comparer: Comparer,
  ) {
    const trace = (this.trace = new MergedTrace(own));
    this.listings = new Listings(trace, searches);
    this.outline = new Outline(trace, this.listings);
    this.rows = new Rows(trace, this.outline, this.listings, searches);
  }

  restore(
    options: TreeOptions,
    unfolded: Unfolded | null,
    focus: ScopeId,
  ): TreeChangeResult['focus'] {
    if (!this.isRestored) {
      this.isRestored = true;
      this.listings.options = options;
      this.outline.relist(false);
      if (unfolded) this.outline.unfold(unfolded);
      else this.expand(Infinity, FIRST_ROWS);
      this.focusOn(focus);
      this.outline.measure();
    }
    return this.focus;
  }

  window(first: number, count: number): RowWindow {
    return { rows: this.rows.window(first, Math.min(count, MAX_WINDOW)), total: this.outline.size };
  }

  change(change: TreeChange, { topRow, selected }: TreeCursor): TreeChangeResult {
    const { outline } = this;
    const oldRoot = outline.root;
    const [top, current] = this.showComparison([outline.spotAt(topRow), outline.spotAt(selected)]);
    if (this.lastMatch?.row !== selected) this.lastMatch = undefined;
    this.catchUp();
    const outcome = this.apply(change, current);
    const target = typeof outcome === 'object' ? outcome : undefined;
    if (target && !this.isUnderRoot(target)) outline.root = outline.top;
    outline.measure();

    const rowOf = (spot: Spot | undefined): number => Math.max(0, spot ? outline.rowOf(spot) : 0);
    const keepsTop = topRow > 0 && outline.root.list === oldRoot.list;
    const cursor = {
      topRow: keepsTop ? rowOf(top) + (topRow % 1) : 0,
      selected: rowOf(target ?? current),
    };
    if (this.lastMatch) this.lastMatch.row = cursor.selected;
    return { cursor, focus: this.focus, note: typeof outcome === 'string' ? outcome : undefined };
  }

  /** In the trace itself, whatever it is compared with. */
  addressAt(index: number): Address | undefined {
    const spot = this.outline.spotAt(index);
    return spot && this.trace.ownAddress(addressOf(spot));
  }

  /** ppx_minidebug's values have no place of their own, and take that of the nearest scope. */
  locationAt(index: number): Location | undefined {
    for (let spot = this.outline.spotAt(index); spot; spot = spotOf(spot.branch)) {
      const { location } = this.outline.entryAt(spot);
      if (pointsAtSource(location)) return location;
    }
    return undefined;
  }

  /** Only a scope can be focused on, so the root is never a value's list of parts. */
  private get focusedScope(): ScopeId {
    return this.outline.root.list as ScopeId;
  }

  private get focus(): TreeChangeResult['focus'] {
    const spot = spotOf(this.outline.root);
    return {
      scope: this.focusedScope,
      name: spot ? oneLine(this.outline.entryAt(spot).name) : '',
    };
  }

  /** Moves on to the comparison that is ready, if it is another. Returns where `spots` are then. */
  private showComparison(spots: (Spot | undefined)[]): (Spot | undefined)[] {
    const { trace, outline, comparer } = this;
    if (trace.comparison === comparer.ready) return spots;
    const addresses = spots.map((spot) => spot && trace.ownAddress(addressOf(spot)));
    const [unfolded, focus] = [outline.unfolded(Infinity), this.focusedScope];
    trace.comparison = comparer.ready;
    comparer.closeUnused();
    outline.top.branches = [];
    outline.relist(false);
    outline.unfold(unfolded);
    outline.root = outline.top;
    this.focusOn(focus);
    this.lastMatch = undefined;
    return addresses.map((address) => address && outline.reveal(trace.mergedAddress(address)));
  }

  private catchUp(): void {
    const { searches, hasFileChanged } = this;
    const start = performance.now();
    // Pruning a very long list is slow, and must leave a running search most of the time.
    const mayPrune = !searches.isAnyRunning || start >= this.restUntil;
    const isPrunedAnew =
      this.listings.options.prune && this.searchVersion !== searches.version && mayPrune;
    if (!hasFileChanged && !isPrunedAnew) return;
    this.outline.relist(hasFileChanged);
    if (!hasFileChanged) this.expandPaths();
    this.hasFileChanged = false;
    this.searchVersion = searches.version;
    this.restUntil = start + 5 * (performance.now() - start);
  }

  private apply(change: TreeChange, current: Spot | undefined): Outcome {
    if (!['nextMatch', 'nextDifference', 'catchUp'].includes(change.do)) this.lastMatch = undefined;
    switch (change.do) {
      case 'expand': {
        const branch = current && this.outline.open(current);
        if (branch) branch.isOpen = change.isExpanded;
        return;
      }
      case 'expandToDepth':
        this.outline.root.branches = [];
        return this.expand(change.depth, Infinity);
      case 'setOptions':
        return this.setOptions(change.options);
      case 'focus':
        return this.focusOn(change.scope);
      case 'reveal':
        return (
          this.outline.reveal(this.trace.mergedAddress(change.address)) ??
          'This trace has no such entry.'
        );
      case 'goToBookmark':
        return goToBookmark(this.trace, this.outline, change.bookmark);
      case 'nextMatch':
        if (change.fromTop) this.lastMatch = undefined;
        return this.goToMatch(change.slot, change.step, change.fromTop ? undefined : current);
      case 'nextDifference':
        return this.goToDifference(change.step, current);
      case 'firstDivergence':
        return this.goToDifference(undefined, current);
      case 'catchUp':
        return change.followsTail ? this.tail() : undefined;
    }
  }

  private setOptions(options: TreeOptions): void {
    const startsPruning = options.prune && !this.listings.options.prune;
    this.listings.options = options;
    this.searchVersion = this.searches.version;
    this.outline.relist(false);
    if (startsPruning) this.expandPaths();
  }

  private expandPaths(): void {
    if (!this.searches.isAnyOn) return;
    this.expand(Infinity, PRUNED_ROWS, (scope) => this.searches.anyBelow(scope));
  }

  /** Opens scopes a level at a time, down to `depth`, while they add up to at most `maxRows`. */
  private expand(
    depth: number,
    maxRows: number,
    wants?: (scope: ScopeId) => boolean,
  ): string | void {
    const { outline, trace } = this;
    const pending: Branch[] = [outline.root];
    let [rows, tried] = [outline.root.listing.count, 0];
    for (const branch of pending) {
      if (branch.depth - outline.root.depth >= depth) return;
      for (let index = 0; index < branch.listing.count && rows < maxRows; index++) {
        if (++tried > MAX_EXPANDED) return `Only the first ${MAX_EXPANDED} entries were expanded.`;
        const position = branch.listing.positionAt(index);
        const scope = trace.childKeys(branch.list, position, 1)[0]?.scope ?? 0;
        if (scope === 0 || (wants && !wants(scope))) continue;
        const { count } = this.listings.of(scope);
        const child = count > 0 && rows + count <= maxRows && outline.open({ branch, position });
        if (!child) continue;
        rows += count;
        pending.push(child);
      }
    }
  }

  private focusOn(scope: ScopeId): string | void {
    const { outline } = this;
    const spot = outline.reveal({ scope, positions: [] });
    const branch = scope === ROOTS ? outline.top : spot && outline.open(spot);
    if (!branch) return 'This trace has no such scope.';
    outline.root = branch;
  }

  private goToMatch(slot: number, step: 1 | -1, current: Spot | undefined): Outcome {
    const search = this.searches.at(slot);
    if (!search) return 'There is no search. Press / to start one.';
    const from = this.lastMatch?.seat ?? (current && seatAt(addressOf(current)));
    const { trace } = this;
    let seat;
    if (search.query.nonFinite) {
      const id = from && trace.childKeys(from.list, from.position, 1)[0]?.id;
      seat = search.nextInTime(id ?? -step * Infinity, step);
      if (seat) seat.position = trace.mergedPosition(seat.list, seat.position);
    } else seat = nextMatch(trace, search.marks, this.focusedScope, from, step);
    if (!seat) return 'No match.';
    this.lastMatch = { seat, row: 0 };
    return this.outline.reveal(addressOfMatch(this.trace, seat, search.pattern));
  }

  /** With no step, to the first divergence. */
  private goToDifference(step: 1 | -1 | undefined, current: Spot | undefined): Outcome {
    const { comparison } = this.trace;
    if (!comparison) return 'No run is compared with this one yet.';
    const from = this.lastMatch?.seat ?? (current && seatAt(addressOf(current)));
    const found = step
      ? (nextDifference(comparison, from, step) ?? nextDifference(comparison, undefined, step))
      : firstDivergence(comparison);
    if (!found) return 'The runs do not differ.';
    this.lastMatch = { seat: found, row: 0 };
    return this.outline.reveal({ scope: found.list, positions: [found.position] });
  }

  /** The last entry, inside the scopes that are still open. */
  private tail(): Spot | undefined {
    let spot: Spot | undefined;
    for (let branch: Branch | undefined = this.outline.root; branch?.listing.count;) {
      spot = { branch, position: branch.listing.positionAt(branch.listing.count - 1) };
      const isFollowed: boolean =
        this.outline.entryAt(spot).outcome === 'unfinished' ||
        (branch.childAt(spot.position)?.isOpen ?? false);
      branch = isFollowed ? this.outline.open(spot) : undefined;
    }
    return spot;
  }

  private isUnderRoot(spot: Spot): boolean {
    let branch: Branch | undefined = spot.branch;
    while (branch && branch !== this.outline.root) branch = branch.parent;
    return branch !== undefined;
  }
}

function seatAt({ scope, positions }: Address): Seat {
  return { list: scope, position: positions[0]! };
}
