import type { Value } from '../../../common/model/value';

/**
 * A tensor's parts are its slices, which are named by their indices, and then its other properties.
 */
export function isSlice(partOfTensor: Value): boolean {
  return /^\d+$/.test(partOfTensor.name);
}
