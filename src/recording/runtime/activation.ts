import { Ending, StoredRole } from '../../common/format/entry-block';
import { context, followAsyncWork, ownPromise, resumeAwaitIn, type Context } from '../platforms/node/async-context';
import { currentScope } from './current-scope';
import { delegatedIterable } from './delegated-iterable';
import { LogTarget } from './log-target';
import type { Scope } from './scope';
import { endAsyncCall } from './settled-value';
import { steppedCall } from './state-machine';
import type { Site } from './traced-file';
import { standsAlone } from './drop-object-prototype';

/** Those whose `end` overflowed the stack. The next `end` that has room finishes them. */
const unended: Activation[] = [];

/**
 * One run of an instrumented function body; these methods are what the transform emits calls to.
 * A site's `slot` is its depth among the body's scopes, so code can unwind to a depth that it knows
 * statically, whichever of the scopes in between the level or a filter has switched off.
 */
export class Activation {
  static {
    standsAlone(this);
  }

  /** The context to give back to whoever called or resumed the body. */
  private outer: Context = context.current;
  /** The body's innermost open scope, or `base`. */
  private scope: Scope;
  private isPaused = false;
  private hasReturned = false;
  private resultSite: Site | undefined = undefined;
  private returned: unknown = undefined;
  private promise: unknown = undefined;
  /** Set by the instrumented code when the stack was too full to call `threw`. */
  isUnwinding = false;

  constructor(
    private readonly sites: Site[],
    private readonly base: Scope,
  ) {
    this.scope = base;
  }

  /** Returns the new scope, for the logs that are written inside it. */
  open(index: number): Scope | undefined {
    const site = this.sites[index]!;
    const parent = this.scope;
    if (!parent.wants(site)) return undefined;
    if (site.makesNewestPromise) this.promise = ownPromise();
    const scope = parent.open(site, parent.level);
    scope.caller = parent;
    context.current = this.scope = scope;
    followAsyncWork();
    return scope;
  }

  /** Ends the previous clause of a `switch`, in case it fell through. */
  clause(index: number): Scope | undefined {
    this.leave(this.sites[index]!.slot);
    return this.open(index);
  }

  value(index: number, value: unknown): void {
    const site = this.sites[index]!;
    const { scope } = this;
    if (!scope.wants(site)) return;
    scope.countChild(site);
    scope.recorder.value(
      StoredRole.Value,
      site,
      scope.id,
      value,
      site.isParameter && scope !== this.base,
    );
    if (site.nan) scope.checkFinite(site, value);
  }

  /** A name that the innermost scope, a binding, has bound. */
  bound(index: number, value: unknown): void {
    const site = this.sites[index]!;
    if (!this.hasScopeFrom(site.slot)) return;
    this.scope.result(site, value);
    this.scope.checkFinite(site, value);
  }

  /** Only noted: a `finally` may yet return something else. With no index, no result is wanted. */
  returns(value?: unknown, index?: number): void {
    this.hasReturned = true;
    this.returned = value;
    this.resultSite = index === undefined ? undefined : this.sites[index];
    if (this.resultSite?.nan && this.hasScopeFrom(0)) this.checkResult(this.resultSite, value);
  }

  /** Ends the scopes from `slot` inwards. */
  leave(slot: number): void {
    const ending = this.isUnwinding ? Ending.Threw : Ending.Returned;
    this.resumes();
    if (context.current !== this.scope) this.endStrays(ending);
    while (this.hasScopeFrom(slot)) {
      const { caller } = this.scope;
      this.scope.end(ending);
      this.stepOutTo(caller);
    }
    this.isUnwinding = false;
  }

  /** Ends the scopes from `slot` inwards, as unwound by `error`. */
  threw(error: unknown, slot: number): void {
    this.resumes();
    if (context.current !== this.scope) this.endStrays(Ending.Threw);
    if (this.hasScopeFrom(0)) this.scope.exception(error);
    while (this.hasScopeFrom(slot)) {
      const { caller } = this.scope;
      this.scope.endByThrowing(error);
      this.stepOutTo(caller);
    }
  }

  /** The last call, however the body ends. */
  end(): void {
    try {
      const isPlain = !this.isUnwinding && !this.isPaused && context.current === this.scope;
      if (!isPlain || this.hasScopeFrom(1)) this.leave(this.isUnwinding ? 0 : 1);
      if (this.scope !== this.base) this.endCall();
      while (unended.length > 0) {
        unended[unended.length - 1]!.endLate();
        unended.length--;
      }
    } finally {
      if (this.scope !== this.base) unended[unended.length] = this;
      context.current = this.outer;
    }
  }

  /** For a module's body, when nothing has caught `error`. If the program goes on, it may be awaiting. */
  abandon(error: unknown, isFatal: boolean): void {
    if (!this.hasScopeFrom(0) || !(isFatal || context.current === this.scope)) return;
    this.threw(error, 0);
    context.current = this.outer;
  }

  awaits(value: unknown): void {
    if (this.scope === this.base && context.current === this.outer) return;
    resumeAwaitIn(this.scope, value);
    context.current = this.outer;
  }

  /** Before a suspension that is followed by a call of `resumes`. */
  pauses(): void {
    if (this.isPaused) return;
    this.isPaused = true;
    // A hidden `await` can look like a handler on it, and acting on that could hide a rejection.
    this.promise = undefined;
    context.current = this.outer;
  }

  resumes(): void {
    if (!this.isPaused) return;
    this.isPaused = false;
    this.outer = context.current;
    context.current = this.scope;
  }

  iterates(source: unknown, isAsync: boolean): unknown {
    return delegatedIterable(this, source, isAsync);
  }

  /** For an async function that was compiled to a state machine. `index` is for its result. */
  steps(machine: Iterator<unknown>, recordsUndefined: boolean, index?: number): unknown {
    return steppedCall(this, machine, (value) =>
      this.returns(value, value !== undefined || recordsUndefined ? index : undefined),
    );
  }

  /** Declared after an `await using`, and so disposed of just before the hidden `await`. */
  pauser(): Disposable {
    return { [Symbol.dispose]: () => this.pauses() };
  }

  /** The target of a log, unless it is switched off. `lexical` is the scope it is written in. */
  at(index: number, lexical?: Scope, level?: number): LogTarget | undefined {
    const site = this.sites[index]!;
    const running = currentScope();
    if (!running.wants(site, level)) return undefined;
    const isLexical = lexical?.recorder === running.recorder;
    return new LogTarget(site, isLexical ? lexical : running, running.level, isLexical);
  }

  /** The scope that is running, for code that is written in none. */
  running(): Scope {
    return currentScope();
  }

  /** In the callback of the `log.entry` or `log.block` at `index`: its scope, if it is on. */
  adopt(index: number): Scope | undefined {
    return this.base.site === this.sites[index] ? this.base : undefined;
  }

  private checkResult(site: Site, value: unknown): void {
    try {
      this.scope.checkFinite(site, value);
    } catch (error) {
      this.scope.home.result(site, value);
      throw error;
    }
  }

  private hasScopeFrom(slot: number): boolean {
    return this.scope !== this.base && this.scope.site!.slot >= slot;
  }

  private stepOutTo(caller: Scope | undefined): void {
    context.current = this.scope = caller ?? this.base;
  }

  private endCall(): void {
    const { scope, resultSite, returned } = this;
    if (this.hasReturned && scope.site!.spec.async) {
      endAsyncCall(scope, resultSite, returned, this.promise);
    } else {
      if (resultSite) scope.result(resultSite, returned);
      scope.end(Ending.Returned, resultSite !== undefined);
    }
    this.scope = this.base;
  }

  private endLate(): void {
    context.current = this.scope;
    this.isPaused = false;
    this.leave(0);
  }

  /** With the stack full, a callee may not have got as far as calling `end`. */
  private endStrays(ending: number): void {
    let above = context.current;
    while (above && above !== this.scope) above = above.caller;
    while (above && context.current !== above) {
      const { caller } = context.current!;
      context.current!.end(ending);
      context.current = caller;
    }
  }
}
