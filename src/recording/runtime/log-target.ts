import { Ending, StoredRole } from '../../common/format/codes';
import { dropObjectPrototype } from './drop-object-prototype';
import { Timestamp } from './recorder';
import type { Scope } from './scope';
import { context } from './seam/async-context';
import { endAgainIfHandled } from './settled-value';
import type { Site } from './site';

/**
 * Stands for `log` at a place where logging is switched on: the transform turns `log.table(x)` into
 * `activation?.at(site)?.table(x)`. The names of the public methods are therefore fixed.
 */
export class LogTarget {
  static {
    dropObjectPrototype(this);
  }

  constructor(
    private readonly site: Site,
    private readonly scope: Scope,
    private readonly level: number,
    /** False if the scope that the log is written in is switched off, and `scope` is another. */
    private readonly isLexicalScope: boolean,
  ) {}

  log(...values: unknown[]): void {
    const { site, scope } = this;
    scope.countChild(site);
    const tape = scope.recorder.newSnapshot(site).ofLine(values, site.spec.argumentNames);
    scope.recorder.recordTape(StoredRole.Value, site, scope.id, tape);
    for (let i = 0; i < values.length; i++) scope.checkFinite(site, values[i]);
  }

  /** The value comes in a second call, because it must be evaluated even when the log is off. */
  value(): <T>(value: T) => T {
    const { site, scope } = this;
    return (value) => {
      scope.countChild(site);
      scope.recorder.recordValue(StoredRole.Value, site, scope.id, value, Timestamp.Now);
      scope.checkFinite(site, value);
      return value;
    };
  }

  result(value: unknown): void {
    const { site, scope } = this;
    const tape = scope.recorder.newSnapshot(site).of(value, site.spec.argumentNames?.[0]);
    const role = this.isLexicalScope ? StoredRole.Result : StoredRole.Value;
    scope.recorder.recordTape(role, site, scope.id, tape);
    scope.checkFinite(site, value);
  }

  table(rows: unknown): void {
    const { site, scope } = this;
    scope.countChild(site);
    const tape = scope.recorder.newSnapshot(site).ofTable(rows, site.spec.argumentNames?.[0]);
    scope.recorder.recordTape(StoredRole.Value, site, scope.id, tape);
    scope.checkFinite(site, rows);
  }

  discardIf(condition: unknown): void {
    if (condition && this.isLexicalScope) this.scope.discard();
  }

  /** The body comes in a second call, because it must run even when the log is off. */
  entry(header: unknown): <T>(body: () => T) => T {
    return (body) => this.runInNewScope(header, body);
  }

  block(header: unknown, body: () => unknown): void {
    this.runInNewScope(header, body);
  }

  private runInNewScope<T>(header: unknown, body: () => T): T {
    const { site, scope: parent } = this;
    const tape = parent.recorder.newSnapshot(site).ofLine([header], site.spec.argumentNames);
    const scope = parent.open(site, this.level, tape);
    const outer = context.current;
    scope.previous = outer;
    context.current = scope;
    context.followAsyncWork();
    try {
      const value = body();
      scope.end(Ending.Returned);
      endAgainIfHandled(scope, undefined, value);
      return value;
    } catch (error) {
      scope.endByThrowing(error);
      throw error;
    } finally {
      context.current = outer;
    }
  }
}
