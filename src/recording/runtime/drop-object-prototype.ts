/**
 * Stops a class from inheriting from `Object.prototype`. Every class that has fields and is used on
 * the traced thread must call this in a static block.
 *
 * For speed, our fields are assigned rather than defined (see tsconfig.json). An assignment would
 * run a setter, or fail on a read-only property, that the program has put on `Object.prototype`.
 */
export function dropObjectPrototype({ prototype }: { prototype: object }): void {
  Object.setPrototypeOf(prototype, null);
}
