// Finds the entries in which one object appears, however deep inside their values.
import type { EntryBatch, Prefilter } from '../../../common/model/entry-batch';
import { NO_VALUE_KEY, type ObjectId } from '../../../common/model/ids';
import type { Value } from '../../../common/model/value';
import { IdSet } from '../id-set';

const MAX_NESTING = 200;

/** The first place of an object in an entry's value. Both lists are empty for the whole value. */
export interface Appearance {
  positions: number[];
  path: string[];
  /** The object is not in the value. The entry is a write to one of its properties. */
  isOwner?: boolean;
}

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

  inEntry(batch: EntryBatch, i: number): Appearance | undefined {
    const value = batch.value(i);
    if (this.isIn(value)) return this.placeIn(value);
    const isOwner = batch.write(i)?.owner === this.object;
    return isOwner ? { positions: [], path: [], isOwner } : undefined;
  }

  /** For a key of a map, the place is that of the map. */
  private placeIn(whole: Value): Appearance {
    const place: Appearance = { positions: [], path: [] };
    let value = whole;
    while (value.identity !== this.object) {
      const parts = value.parts();
      const position = parts.findIndex((part) => this.isIn(part));
      if (position < 0) break;
      value = parts[position]!;
      place.positions.push(position);
      place.path.push(value.name);
    }
    return place;
  }

  private isIn(value: Value, nesting = 0): boolean {
    const { key } = value;
    if (key === NO_VALUE_KEY || nesting > MAX_NESTING) return false;
    if (this.searchedValues.has(key)) return this.holdingValues.has(key);
    const isInPart = (part: Value): boolean => this.isIn(part, nesting + 1);
    const holds =
      value.identity === this.object ||
      value.parts().some(isInPart) ||
      (value.mapKeys?.().some(isInPart) ?? false);
    this.searchedValues.add(key);
    if (holds) this.holdingValues.add(key);
    return holds;
  }
}
