// Finds the entries in which one object appears, however deep inside their values.
import type { EntryBatch, Prefilter } from '../../../common/model/entry-batch';
import { NO_VALUE_KEY, type ObjectId } from '../../../common/model/ids';
import type { Value } from '../../../common/model/value';
import { IdSet } from '../id-set';

const MAX_NESTING = 200;

/** Values share their parts, so each distinct part is searched once, and then takes two bits. */
export class ObjectFinder {
  private readonly searchedValues = new IdSet();
  private readonly holdingValues = new IdSet();
  readonly prefilter: Prefilter = {
    passesLabel: () => false,
    mayPassKey: (key) => !this.searchedValues.has(key) || this.holdingValues.has(key),
    mayPassNumber: () => false,
  };

  constructor(private readonly object: ObjectId) {}

  /** A write to one of the object's properties counts as an appearance too. */
  isInEntry(batch: EntryBatch, i: number): boolean {
    return batch.write(i)?.owner === this.object || this.isInValue(batch.value(i), 0);
  }

  private isInValue(value: Value, nesting: number): boolean {
    const { key } = value;
    if (key === NO_VALUE_KEY || nesting > MAX_NESTING) return false;
    if (this.searchedValues.has(key)) return this.holdingValues.has(key);
    const isInside = (part: Value): boolean => this.isInValue(part, nesting + 1);
    const holds =
      value.identity === this.object ||
      value.parts().some(isInside) ||
      (value.mapKeys?.().some(isInside) ?? false);
    this.searchedValues.add(key);
    if (holds) this.holdingValues.add(key);
    return holds;
  }
}
