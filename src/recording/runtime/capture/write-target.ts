/** A step to a property that is shown as it is written, such as `#balance`. */
export class SourceStep {
  constructor(readonly text: string) {}
}

/** Where an assigned value went. For `grid[2][3] = 7`, `root` is `grid` and `steps` are 2 and 3. */
export interface WriteTarget {
  root: string;
  /** Empty for a variable. */
  steps: (string | number | symbol | SourceStep)[];
  /** The object that has the property. */
  owner: unknown;
  /** How many writes at the same site were not kept, between the previous kept one and this. */
  skipped: number;
}
