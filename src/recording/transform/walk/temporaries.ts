/**
 * The variables in which one body's writes keep their keys and values. They are used like a stack,
 * so a write shares them with any other that is not nested in it.
 */
export class Temporaries {
  readonly names: string[] = [];
  private inUse = 0;

  constructor(private readonly prefix: string) {}

  /** Such as `let w0,w1;`, or `''` if there are none. */
  get declaration(): string {
    return this.names.length > 0 ? `let ${this.names.join(',')};` : '';
  }

  take(): string {
    const index = this.inUse++;
    return (this.names[index] ??= `${this.prefix}${index}`);
  }

  /** The variables that `work` takes are free again after it. */
  during<T>(work: () => T): T {
    const { inUse } = this;
    const result = work();
    this.inUse = inUse;
    return result;
  }
}
