/**
 * The base of a class that keeps data in private fields of someone else's object, where the program
 * cannot see it. A constructor that returns its argument makes a subclass add its fields to that.
 */
export class ReturnsTarget {
  constructor(target: object) {
    return target;
  }
}
