import type { Reader } from '../../seam/summary';
import { jsdomReaderFor } from './jsdom';
import { vueReaderFor } from './vue';

/** The reader for the instances of a class, if `prototype` may be that of a library's we know. */
export function libraryReaderFor(prototype: object, className: string): Reader | undefined {
  return jsdomReaderFor(prototype, className) ?? vueReaderFor(prototype);
}
