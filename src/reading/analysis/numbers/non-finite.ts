// Finds NaN and the infinities, however deep inside a value they are.
import type { EntryBatch } from '../../../common/model/entry-batch';
import { NO_VALUE_KEY, type ValueKey } from '../../../common/model/ids';
import type { NonFiniteKind } from '../../../common/model/protocol';
import type { Tensor, Value } from '../../../common/model/value';
import { isScopeAt } from '../entries';
import { IdSet } from '../id-set';
import { isSlice } from './tensor-parts';

const MAX_NESTING = 200;

export interface NonFinite {
  number: number;
  /** Where in the value the number is, such as `['weights', '2']`. */
  path: string[];
}

export class NonFiniteFinder {
  /** The keys of the values that were searched in vain, so that none is searched twice. */
  private readonly finiteValues = new IdSet();

  constructor(private readonly kind: NonFiniteKind) {}

  inEntry(batch: EntryBatch, i: number): NonFinite | undefined {
    const key = batch.textKey(i);
    if (isScopeAt(batch, i) || this.isKnownFinite(key)) return undefined;
    const found = this.inValue(batch.value(i));
    if (!found) this.noteFinite(key);
    return found;
  }

  inValue(value: Value, nesting = 0): NonFinite | undefined {
    const { number, key } = value;
    if (number !== undefined) {
      const isWanted = this.kind === 'nan' ? Number.isNaN(number) : !Number.isFinite(number);
      return isWanted ? { number, path: [] } : undefined;
    }
    if (this.isKnownFinite(key) || nesting > MAX_NESTING) return undefined;
    const { tensor } = value;
    const element = tensor && this.inTensor(tensor);
    if (element) return element;
    for (const part of value.parts()) {
      // A tensor's summary covers all its elements, including those that were not stored.
      if (tensor && isSlice(part)) continue;
      const found = this.inValue(part, nesting + 1);
      if (found) return { number: found.number, path: [part.name, ...found.path] };
    }
    this.noteFinite(key);
    return undefined;
  }

  private inTensor({ firstNan, firstInfinity, infinity, shape }: Tensor): NonFinite | undefined {
    const hasNan = firstNan >= 0;
    const hasInfinity = this.kind === 'any' && firstInfinity >= 0;
    if (hasNan && (!hasInfinity || firstNan < firstInfinity)) {
      return { number: NaN, path: pathOfElement(firstNan, shape) };
    }
    return hasInfinity
      ? { number: infinity, path: pathOfElement(firstInfinity, shape) }
      : undefined;
  }

  private isKnownFinite(key: ValueKey): boolean {
    return key !== NO_VALUE_KEY && this.finiteValues.has(key);
  }

  private noteFinite(key: ValueKey): void {
    if (key !== NO_VALUE_KEY) this.finiteValues.add(key);
  }
}

/** In row-major order, element 5 of a tensor of shape `[2, 3]` has the path `['1', '2']`. */
function pathOfElement(flatIndex: number, shape: number[]): string[] {
  const path: string[] = [];
  let rest = flatIndex;
  for (const length of shape.toReversed()) {
    path.unshift(String(rest % length));
    rest = Math.floor(rest / length);
  }
  return path;
}
