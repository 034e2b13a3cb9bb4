// Only the code of a class can read its private fields. So an instrumented class hands the runtime
// a function that reads them.

export interface PrivateField {
  /** With its `#`. */
  name: string;
  value: unknown;
  /** The field exists, but its value is out of reach. */
  isUnreadable: boolean;
}

/** The private fields that `object` has from instrumented classes, the base class's first. */
export function privateFieldsOf(_object: object): PrivateField[] | undefined {
  return undefined;
}
