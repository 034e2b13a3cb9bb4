// The tree as one explorer shows it, and the changes that the user can make to it. `Listings`
// decides which children get a row, `Outline` keeps what is unfolded, and `Rows` describes rows to
// the page.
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
import { linkedLocationOf } from '../../../common/model/stack-frames';
import type { Comparer } from '../diff/comparer';
import { MergedTrace } from '../diff/merged-trace';
import { oneLine } from '../one-line';
import type { Searches } from '../search/searches';
import type { ViewedTrace } from '../viewed-trace';
import { goToBookmark } from './bookmark';
import { expandScopes, expandTail, type ExpandLimits } from './expand';
import { Listings } from './listing';
import { TreeNavigator, type ChangeEffect } from './navigator';
import { Outline } from './outline';
import { addressOf, type OutlineNode, type RowRef } from './outline-node';
import { Rows } from './rows';

/** Scopes are unfolded up to this many rows when a trace is first opened, and when it is pruned. */
const INITIAL_ROWS = 40;
const PRUNED_ROWS = 200;
const MAX_ROWS_PER_WINDOW = 500;

/** Pruning a long list is slow. While a search runs, pruning may take at most 1/5 of the time. */
const PRUNE_PERIOD_FACTOR = 5;

/**
 * After any other change, the next step to a match or a difference starts from the selected row.
 */
const CHANGES_THAT_KEEP_LAST_STOP: TreeChange['do'][] = ['nextMatch', 'nextDifference', 'catchUp'];

export class Tree {
  readonly trace: MergedTrace;
  readonly outline: Outline;
  /**
   * Rows may move only in `change`, so the file's new entries wait until `change` is next called.
   */
  hasFileChanged = false;
  /** A page has called `restore`. */
  isRestored = false;
  private readonly listings: Listings;
  private readonly rows: Rows;
  private readonly navigator: TreeNavigator;
  /** The version of the searches when the children were last listed. */
  private listedSearchVersion = 0;
  private nextPruneMs = 0;

  constructor(
    trace: ViewedTrace,
    private readonly searches: Searches,
    private readonly comparer: Comparer,
  ) {
    this.trace = new MergedTrace(trace);
    this.listings = new Listings(this.trace, searches);
    this.outline = new Outline(this.trace, this.listings);
    this.rows = new Rows(this.trace, this.outline, this.listings, searches);
    this.navigator = new TreeNavigator(this.trace, this.outline, searches);
  }

  /** Only the first call has an effect. When a page loads again, the tree here is already right. */
  restore(
    options: TreeOptions,
    unfolded: Unfolded | null,
    focus: ScopeId,
  ): TreeChangeResult['focus'] {
    if (!this.isRestored) {
      this.isRestored = true;
      this.listings.options = options;
      this.outline.relist();
      if (unfolded) this.outline.unfold(unfolded);
      else this.expand({ maxRows: INITIAL_ROWS });
      this.focusOn(focus);
      this.outline.measure();
    }
    return this.focus;
  }

  window(first: number, count: number): RowWindow {
    const rows = this.rows.window(first, Math.min(count, MAX_ROWS_PER_WINDOW));
    return { rows, total: this.outline.rowCount };
  }

  change(change: TreeChange, cursor: TreeCursor): TreeChangeResult {
    const { outline, navigator } = this;
    // Row numbers are about to change, so the cursor is kept as references to its entries.
    const scopeInFocus = outline.focusedScope;
    let top = outline.refAt(cursor.topRow);
    let selected = outline.refAt(cursor.selected);
    if (this.trace.comparison !== this.comparer.ready) {
      [top, selected] = this.switchComparison([top, selected]);
    }
    navigator.beforeChange(cursor.selected);
    this.catchUp();

    const { select, note } = this.apply(change, selected);
    if (select && !this.isInFocus(select)) outline.root = outline.top;
    outline.measure();

    const keepsScroll = cursor.topRow > 0 && outline.focusedScope === scopeInFocus;
    const newCursor = {
      topRow: keepsScroll ? this.rowOf(top) + (cursor.topRow % 1) : 0,
      selected: this.rowOf(select ?? selected),
    };
    navigator.afterChange(newCursor.selected);
    return { cursor: newCursor, focus: this.focus, note };
  }

  /** During a comparison, this is the address in the new run. */
  addressAt(index: number): Address | undefined {
    const ref = this.outline.refAt(index);
    return ref && this.trace.newRunAddress(addressOf(ref));
  }

  /**
   * An entry with no location, such as a value of ppx_minidebug's, takes its nearest ancestor's.
   */
  locationAt(index: number): Location | undefined {
    for (let ref = this.outline.refAt(index); ref; ref = ref.parent.ref) {
      const location = linkedLocationOf(this.outline.entryAt(ref));
      if (pointsAtSource(location)) return location;
    }
    return undefined;
  }

  private get focus(): TreeChangeResult['focus'] {
    const { outline } = this;
    const { ref } = outline.root;
    return { scope: outline.focusedScope, name: ref ? oneLine(outline.entryAt(ref).name) : '' };
  }

  private rowOf(ref: RowRef | undefined): number {
    return ref ? Math.max(0, this.outline.rowOf(ref)) : 0;
  }

  /**
   * Shows the comparer's latest comparison. Merged positions differ from one comparison to the
   * next, so the outline is rebuilt. Returns new references to the entries of `refs`.
   */
  private switchComparison(refs: (RowRef | undefined)[]): (RowRef | undefined)[] {
    const { trace, outline, comparer } = this;
    const addresses = refs.map((ref) => ref && trace.newRunAddress(addressOf(ref)));
    const unfolded = outline.unfolded(Infinity);
    const scopeInFocus = outline.focusedScope;

    trace.comparison = comparer.ready;
    comparer.closeUnused();
    this.navigator.forgetLastStop();

    outline.top.childNodes = [];
    outline.root = outline.top;
    outline.relist();
    outline.unfold(unfolded);
    this.focusOn(scopeInFocus);
    return addresses.map((address) => address && outline.reveal(trace.mergedAddress(address)));
  }

  /** Takes in new entries from the file and, if the tree is pruned, new matches. */
  private catchUp(): void {
    const { searches, hasFileChanged } = this;
    const startMs = performance.now();
    const isPruningStale =
      this.listings.options.prune && this.listedSearchVersion !== searches.version;
    const mayPruneNow = !searches.isAnyRunning || startMs >= this.nextPruneMs;
    if (!hasFileChanged && !(isPruningStale && mayPruneNow)) return;
    this.outline.relist({ hasFileChanged });
    if (!hasFileChanged) this.expandPathsToMatches();
    this.hasFileChanged = false;
    this.listedSearchVersion = searches.version;
    this.nextPruneMs = startMs + PRUNE_PERIOD_FACTOR * (performance.now() - startMs);
  }

  private apply(change: TreeChange, selected: RowRef | undefined): ChangeEffect {
    const { trace, outline, navigator } = this;
    if (!CHANGES_THAT_KEEP_LAST_STOP.includes(change.do)) navigator.forgetLastStop();
    switch (change.do) {
      case 'expand': {
        const node = selected && outline.open(selected);
        if (node) node.isOpen = change.isExpanded;
        return {};
      }
      case 'expandToDepth':
        outline.root.childNodes = [];
        return { note: this.expand({ depth: change.depth }) };
      case 'setOptions':
        this.setOptions(change.options);
        return {};
      case 'focus':
        return this.focusOn(change.scope);
      case 'reveal': {
        const select = outline.reveal(trace.mergedAddress(change.address));
        return select ? { select } : { note: 'This trace has no such entry.' };
      }
      case 'goToBookmark':
        return { select: goToBookmark(trace, outline, change.bookmark) };
      case 'nextMatch':
        if (change.fromTop) navigator.forgetLastStop();
        return navigator.goToMatch(change.slot, change.step, change.fromTop ? undefined : selected);
      case 'nextDifference':
        return navigator.goToNextDifference(change.step, selected);
      case 'firstDivergence':
        return navigator.goToFirstDivergence();
      case 'catchUp':
        return change.followsTail ? { select: expandTail(outline) } : {};
    }
  }

  private setOptions(options: TreeOptions): void {
    const startsPruning = options.prune && !this.listings.options.prune;
    this.listings.options = options;
    this.listedSearchVersion = this.searches.version;
    this.outline.relist();
    if (startsPruning) this.expandPathsToMatches();
  }

  private expandPathsToMatches(): void {
    const { searches } = this;
    if (!searches.isAnyOn) return;
    this.expand({ maxRows: PRUNED_ROWS, only: (scope) => searches.hasMatchUnder(scope) });
  }

  private expand(limits: ExpandLimits): string | undefined {
    return expandScopes(this.trace, this.outline, this.listings, limits);
  }

  private focusOn(scope: ScopeId): ChangeEffect {
    const { outline } = this;
    const ref = outline.reveal({ scope, positions: [] });
    const node = scope === ROOTS ? outline.top : ref && outline.open(ref);
    if (!node) return { note: 'This trace has no such scope.' };
    outline.root = node;
    return {};
  }

  private isInFocus(ref: RowRef): boolean {
    for (let node: OutlineNode | undefined = ref.parent; node; node = node.parent) {
      if (node === this.outline.root) return true;
    }
    return false;
  }
}
