// Finding NaN and the infinities, however deep in a value they lie.
import type { EntryBatch } from '../../../common/model/entry-batch';
import type { NonFiniteKind } from '../../../common/model/protocol';
import type { Tensor, Value } from '../../../common/model/value';
import { IdSet } from '../id-set';

const MAX_NESTING = 200;

export interface NonFinite {
  number: number;
  /** Inside the value. */
  path: string[];
}

export class NonFiniteFinder {
  /** The keys of values that have none. */
  private readonly clean = new IdSet();

  constructor(private readonly kind: NonFiniteKind) {}

  inEntry(batch: EntryBatch, i: number): NonFinite | undefined {
    const key = batch.textKey(i);
    if (batch.scope(i) > 0 || (key !== 0 && this.clean.has(key))) return undefined;
    const found = this.inValue(batch.value(i));
    if (!found && key !== 0) this.clean.add(key);
    return found;
  }

  inValue(value: Value, nesting = 0): NonFinite | undefined {
    const { number, key } = value;
    if (number !== undefined) {
      const counts = this.kind === 'nan' ? Number.isNaN(number) : !Number.isFinite(number);
      return counts ? { number, path: [] } : undefined;
    }
    if ((key !== 0 && this.clean.has(key)) || nesting > MAX_NESTING) return undefined;
    const { tensor } = value;
    const own = tensor && this.inTensor(tensor);
    if (own) return own;
    for (const part of value.parts()) {
      // A tensor's summary has spoken for its slices.
      const found = tensor && /^\d+$/.test(part.name) ? undefined : this.inValue(part, nesting + 1);
      if (found) return { ...found, path: [part.name, ...found.path] };
    }
    if (key !== 0) this.clean.add(key);
    return undefined;
  }

  private inTensor({ firstNan, firstInfinity, infinity, shape }: Tensor): NonFinite | undefined {
    const isInfinity =
      this.kind === 'any' && firstInfinity >= 0 && !(firstNan >= 0 && firstNan < firstInfinity);
    let index = isInfinity ? firstInfinity : firstNan;
    if (!(index >= 0)) return undefined;
    const path = shape.toReversed().map((length) => {
      const step = index % length;
      index = Math.floor(index / length);
      return String(step);
    });
    return { number: isInfinity ? infinity : NaN, path: path.reverse() };
  }
}
