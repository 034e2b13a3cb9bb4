import { childKeyAt, type ChildRef, type Step } from '../child-ref';
import type { Comparison } from '../diff/comparison';
import { firstDivergence, nextDifference, type Difference } from '../diff/differences';
import type { MergedTrace } from '../diff/merged-trace';
import { addressOfMatch, nextMatch } from '../search/next-match';
import type { Search } from '../search/search';
import type { Searches } from '../search/searches';
import type { Outline } from './outline';
import { addressOf, type RowRef } from './outline-node';

/** What a change of the tree did. It may have an entry to select, or a note on why it did less. */
export interface ChangeEffect {
  select?: RowRef;
  note?: string;
}

/** Steps through the matches of a search, or the differences of a comparison, revealing each. */
export class TreeNavigator {
  /**
   * Where the last step stopped. That entry may have no row, such as a result that is shown in its
   * scope's row. Starting from the selected row would then find the same entry again and again.
   */
  private lastStop: ChildRef | undefined;
  private lastSelectedRow = 0;

  constructor(
    private readonly trace: MergedTrace,
    private readonly outline: Outline,
    private readonly searches: Searches,
  ) {}

  /** Makes the next step start from the selected row. */
  forgetLastStop(): void {
    this.lastStop = undefined;
  }

  /**
   * Call before each change. The last stop no longer counts if the user has selected another row.
   */
  beforeChange(selectedRow: number): void {
    if (selectedRow !== this.lastSelectedRow) this.forgetLastStop();
  }

  afterChange(selectedRow: number): void {
    this.lastSelectedRow = selectedRow;
  }

  goToMatch(slot: number, step: Step, selected: RowRef | undefined): ChangeEffect {
    const { trace, outline } = this;
    const search = this.searches.at(slot);
    if (!search) return { note: 'There is no search. Press / to start one.' };
    const from = this.startingPoint(selected);
    // The NaN to look at is the one that happened first, wherever it is in the tree.
    const match = search.query.nonFinite
      ? this.nextMatchInTime(search, from, step)
      : nextMatch(trace, search.matches, outline.focusedScope, from, step);
    if (!match) return { note: 'No match.' };
    this.lastStop = match;
    return { select: outline.reveal(addressOfMatch(trace, match, search.pattern)) };
  }

  /** Wraps around at the end. */
  goToNextDifference(step: Step, selected: RowRef | undefined): ChangeEffect {
    const from = this.startingPoint(selected);
    return this.goToDifference(
      (comparison) =>
        nextDifference(comparison, from, step) ?? nextDifference(comparison, undefined, step),
    );
  }

  goToFirstDivergence(): ChangeEffect {
    return this.goToDifference(firstDivergence);
  }

  private goToDifference(find: (comparison: Comparison) => Difference | undefined): ChangeEffect {
    const { comparison } = this.trace;
    if (!comparison) return { note: 'No run is compared with this one yet.' };
    const difference = find(comparison);
    if (!difference) return { note: 'The runs do not differ.' };
    this.lastStop = difference;
    return {
      select: this.outline.reveal({ scope: difference.list, positions: [difference.position] }),
    };
  }

  private nextMatchInTime(
    search: Search,
    from: ChildRef | undefined,
    step: Step,
  ): ChildRef | undefined {
    const fromId = from && childKeyAt(this.trace, from.list, from.position)?.id;
    const match = search.nextInTime(fromId, step);
    return (
      match && { list: match.list, position: this.trace.mergedPosition(match.list, match.position) }
    );
  }

  /** If a part of a value is selected, the step starts from the whole value. */
  private startingPoint(selected: RowRef | undefined): ChildRef | undefined {
    if (this.lastStop || !selected) return this.lastStop;
    const { scope, positions } = addressOf(selected);
    return { list: scope, position: positions[0]! };
  }
}
