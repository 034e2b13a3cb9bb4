import { isFinite } from '../builtins';
import { dropObjectPrototype } from '../drop-object-prototype';

/**
 * Elements beyond this size could make a sum overflow, so they are scaled down and summed apart.
 */
const HUGE = 1e290;
const HUGE_SCALE = 2 ** 64;

/**
 * What is known of all of a tensor's elements, including those that are not stored. The public
 * fields are the `TENSOR_FACTS` of the file format.
 */
export class TensorStatistics {
  static {
    dropObjectPrototype(this);
  }

  /** These three are of the finite elements, and NaN if there are none. */
  min = Infinity;
  max = -Infinity;
  mean = 0;
  nans = 0;
  infinities = 0;
  /** These two are indices in row-major order, or -1. */
  firstNan = -1;
  firstInfinity = -1;
  /** The first infinity, with its sign. */
  infinity = 0;
  private count = 0;
  private sum = 0;
  private scaledHugeSum = 0;

  add(element: number): void {
    const index = this.count++;
    if (isFinite(element)) {
      if (element < this.min) this.min = element;
      if (element > this.max) this.max = element;
      if (element > HUGE || element < -HUGE) this.scaledHugeSum += element / HUGE_SCALE;
      else this.sum += element;
    } else if (element === Infinity || element === -Infinity) {
      if (this.infinities === 0) {
        this.firstInfinity = index;
        this.infinity = element;
      }
      this.infinities++;
    } else {
      if (this.nans === 0) this.firstNan = index;
      this.nans++;
    }
  }

  /** Call after the last `add`. */
  finish(): void {
    const finiteCount = this.count - this.nans - this.infinities;
    this.mean = this.sum / finiteCount + (this.scaledHugeSum / finiteCount) * HUGE_SCALE;
    if (finiteCount === 0) {
      this.min = NaN;
      this.max = NaN;
    }
  }
}
