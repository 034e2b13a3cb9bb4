import { Ending, StoredRole } from '../../common/format/entry-block';
import { context, followAsyncWork } from '../platforms/node/async-context';
import type { Scope } from './scope';
import { endAgainIfHandled } from './settled-value';
import type { Site } from './traced-file';
import { standsAlone } from './drop-object-prototype';

/** What the transform turns `log` into, at a place where logging is switched on. */
export class LogTarget {
  static {
    standsAlone(this);
  }

  constructor(
    private readonly site: Site,
    private readonly scope: Scope,
    private readonly level: number,
    /** False if the scope that the log is written in was switched off. */
    private readonly isOwnScope: boolean,
  ) {}

  log(...values: unknown[]): void {
    const { site, scope } = this;
    scope.countChild(site);
    const tape = scope.recorder.snapshot().ofLine(values, site.spec.argumentNames);
    scope.recorder.node(StoredRole.Value, site, scope.id, tape);
    for (let i = 0; i < values.length; i++) scope.checkFinite(site, values[i]);
  }

  /** Takes the value in a second call, since that is evaluated even when the log is off. */
  value(): <T>(value: T) => T {
    const { site, scope } = this;
    return (value) => {
      scope.countChild(site);
      scope.recorder.value(StoredRole.Value, site, scope.id, value, false);
      scope.checkFinite(site, value);
      return value;
    };
  }

  result(value: unknown): void {
    const { site, scope } = this;
    const tape = scope.recorder.snapshot().of(value, site.spec.argumentNames?.[0]);
    scope.recorder.node(
      this.isOwnScope ? StoredRole.Result : StoredRole.Value,
      site,
      scope.id,
      tape,
    );
    scope.checkFinite(site, value);
  }

  table(rows: unknown): void {
    const { site, scope } = this;
    scope.countChild(site);
    scope.recorder.node(StoredRole.Value, site, scope.id, scope.recorder.snapshot().ofTable(rows));
    scope.checkFinite(site, rows);
  }

  discardIf(condition: unknown): void {
    if (condition && this.isOwnScope) this.scope.discard();
  }

  /** Takes the body in a second call, since that is evaluated even when the header is not. */
  entry(header: unknown): <T>(body: () => T) => T {
    return (body) => this.around(header, body);
  }

  block(header: unknown, body: () => unknown): void {
    this.around(header, body);
  }

  private around<T>(header: unknown, body: () => T): T {
    const { site, scope: parent } = this;
    const tape = parent.recorder.snapshot().ofLine([header], site.spec.argumentNames);
    const scope = parent.open(site, this.level, tape);
    const outer = context.current;
    scope.caller = outer;
    context.current = scope;
    followAsyncWork();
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
