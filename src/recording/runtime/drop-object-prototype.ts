/**
 * For each class with fields that the traced thread uses. Its fields are assigned, not defined, so a
 * setter or a read-only property that the program has put on `Object.prototype` must not be inherited.
 */
export function standsAlone({ prototype }: { prototype: object }): void {
  Object.setPrototypeOf(prototype, null);
}
