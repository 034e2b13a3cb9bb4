import { Ending, StoredRole } from '../../common/format/codes';
import type { SiteIndex } from '../../common/model/site';
import { CallWrites } from './call-writes';
import { peek, UNREADABLE } from './capture/write-target';
import { currentScope } from './current-scope';
import { delegatedIterable } from './delegated-iterable';
import { dropObjectPrototype } from './drop-object-prototype';
import { LogTarget } from './log-target';
import { isObject } from './properties';
import { Timestamp } from './recorder';
import type { Scope } from './scope';
import { context } from './seam/async-context';
import { endAsyncCall } from './settled-value';
import type { Site } from './site';
import { MAX_KEPT_WRITES } from './site-writes';
import { tracedStateMachine } from './state-machine';
import { WatchedValue } from './watched-value';

/** The slot of a body's outermost scope. In a traced function, that scope is the call. */
const OUTERMOST_SLOT = 0;
const FIRST_INNER_SLOT = 1;

/** The activations whose `end` overflowed the stack. The next `end` that has room finishes them. */
const unended: Activation[] = [];

/**
 * One run of an instrumented function body. The transform emits calls to the public methods, and
 * instrumented builds exist, so their names and parameters are fixed.
 *
 * A site's `slot` is its depth among the body's scopes. Trace code says "end the scopes from slot 2
 * inwards", which is right whichever of those scopes the level or a filter has switched off.
 */
export class Activation {
  static {
    dropObjectPrototype(this);
  }

  /** What `context.current` must be again when the body returns or is suspended. */
  private outer: Scope | undefined = context.current;
  /** The body's innermost open scope, or `base` if it has none. */
  private scope: Scope;
  private isPaused = false;
  private hasReturned = false;
  private resultSite: Site | undefined = undefined;
  private returnValue: unknown = undefined;
  /** The promise that an async function's call returns, if that is known. */
  private ownPromise: unknown = undefined;
  /** The call's `this` and its arguments, as far as they are objects. */
  private watched: WatchedValue | undefined = undefined;
  /** The writes of a body that runs outside any recorded call, as a timer's callback does. */
  private ownWrites: CallWrites | undefined = undefined;
  private writeCount = 0;
  private isModuleBody = false;
  /** Set by the trace code when the stack was too full to call `threw`. */
  isUnwinding = false;

  /** `base` is the scope that the body was called in. */
  constructor(
    private readonly sites: Site[],
    private readonly base: Scope,
  ) {
    this.scope = base;
  }

  /**
   * Opens a scope, unless it is switched off. Logs that are written inside it are given the result.
   */
  open(index: SiteIndex): Scope | undefined {
    const site = this.sites[index]!;
    const parent = this.scope;
    if (!parent.accepts(site)) return undefined;
    if (site.canFindOwnPromise) this.ownPromise = context.promiseOfCurrentCall();
    const scope = parent.open(site, parent.level);
    scope.previous = parent;
    this.scope = scope;
    context.current = scope;
    context.followAsyncWork();
    return scope;
  }

  /** Opens a clause of a `switch`. The clause before it is still open if it fell through. */
  clause(index: SiteIndex): Scope | undefined {
    this.leave(this.sites[index]!.slot);
    return this.open(index);
  }

  /** Records a value, such as a parameter, under the innermost scope. */
  value(index: SiteIndex, value: unknown): void {
    const site = this.sites[index]!;
    const { scope } = this;
    if (!scope.accepts(site)) return;
    scope.countChild(site);
    const followsOpen = site.isArgument && scope !== this.base;
    if (followsOpen && typeof value === 'object' && value !== null) {
      this.watch(site, value);
    } else {
      const timestamp = followsOpen ? Timestamp.SameAsPrevious : Timestamp.Now;
      scope.recorder.recordValue(StoredRole.Value, site, scope.id, value, timestamp);
    }
    if (site.mustBeFinite) scope.checkFinite(site, value);
  }

  /** Records a method's `this`. The marker options `maxChildren` and `nan` do not apply to it. */
  receiver(index: SiteIndex, value: unknown): void {
    const site = this.sites[index]!;
    const { scope } = this;
    if (scope === this.base || !scope.accepts(site)) return;
    if (isObject(value)) this.watch(site, value);
    else scope.recorder.recordValue(StoredRole.Value, site, scope.id, value, Timestamp.Now);
  }

  /** Records the value of a variable as a result of the innermost scope, which is its binding. */
  bound(index: SiteIndex, value: unknown): void {
    const site = this.sites[index]!;
    if (!this.hasScopeFrom(site.slot)) return;
    this.scope.recordResult(site, value);
    this.scope.checkFinite(site, value);
  }

  /**
   * Records an assignment. `owner` is the object that has the property, and `keys` are the values
   * of the target's computed keys. The marker options `maxChildren` and `nan` do not apply.
   */
  write(index: SiteIndex, value: unknown, owner?: unknown, keys?: unknown[]): void {
    const site = this.sites[index]!;
    const { scope } = this;
    if (!scope.accepts(site)) return;
    const call = scope.enclosingCall;
    const writes =
      call.runningBodies > 0
        ? (call.writes ??= new CallWrites(scope.recorder))
        : (this.ownWrites ??= new CallWrites(scope.recorder));
    this.writeCount++;
    writes.add(site, scope.id, value, owner, keys);
  }

  /** `owner[key]`, unless reading it would run the program's code. It is an operand for `write`. */
  peek(owner?: unknown, key?: unknown): unknown {
    return peek(owner, key);
  }

  /** What `++` or `--` is about to make of `value`. */
  stepped(value: unknown, step: 1 | -1): unknown {
    if (isObject(value) || typeof value === 'symbol') return UNREADABLE;
    let copy = value as number;
    if (step === 1) copy++;
    else copy--;
    return copy;
  }

  /** Records the writes that were held back, unless the caller may repeat this body many times. */
  leavesLoop(): void {
    const call = this.scope.enclosingCall;
    const isOwnCall = this.isModuleBody || call !== this.base.enclosingCall;
    if (isOwnCall || this.writeCount > MAX_KEPT_WRITES) call.writes?.release();
    this.ownWrites?.release();
  }

  /** From here to `endsModule`, writes outside any call are counted as those of one call. */
  beginsModule(): void {
    this.isModuleBody = true;
    this.base.enclosingCall.runningBodies++;
  }

  endsModule(): void {
    const call = this.base.enclosingCall;
    if (--call.runningBodies > 0) return;
    call.writes?.release();
    call.writes = undefined;
  }

  /**
   * Notes a `return`. The value is recorded only in `end`, since a `finally` may yet return
   * another. Without `index`, it is not recorded at all.
   */
  returns(value?: unknown, index?: SiteIndex): void {
    this.hasReturned = true;
    this.returnValue = value;
    this.resultSite = index === undefined ? undefined : this.sites[index];
    if (this.resultSite?.mustBeFinite && this.hasScopeFrom(OUTERMOST_SLOT)) {
      this.checkResult(this.resultSite, value);
    }
  }

  /** Ends the scopes from `slot` inwards. */
  leave(slot: number): void {
    const ending = this.isUnwinding ? Ending.Threw : Ending.Returned;
    this.resumes();
    if (context.current !== this.scope) this.endScopesOfCallees(ending);
    while (this.hasScopeFrom(slot)) {
      const { previous } = this.scope;
      this.scope.end(ending);
      this.stepOutTo(previous);
    }
    this.isUnwinding = false;
  }

  /** Ends the scopes from `slot` inwards, which `error` has unwound. */
  threw(error: unknown, slot: number): void {
    this.resumes();
    if (context.current !== this.scope) this.endScopesOfCallees(Ending.Threw);
    if (slot === OUTERMOST_SLOT) {
      this.leavesLoop();
      this.recordMutations();
    }
    if (this.hasScopeFrom(OUTERMOST_SLOT)) this.scope.recordException(error);
    while (this.hasScopeFrom(slot)) {
      const { previous } = this.scope;
      this.scope.endByThrowing(error);
      this.stepOutTo(previous);
    }
  }

  /** The last call that trace code makes, however the body ends. */
  end(): void {
    try {
      const isOrdinary = !this.isUnwinding && !this.isPaused && context.current === this.scope;
      if (!isOrdinary || this.hasScopeFrom(FIRST_INNER_SLOT)) {
        this.leave(this.isUnwinding ? OUTERMOST_SLOT : FIRST_INNER_SLOT);
      }
      if (this.scope !== this.base) this.endCall();
      while (unended.length > 0) {
        unended[unended.length - 1]!.endAfterOverflow();
        unended.length--;
      }
    } finally {
      if (this.scope !== this.base) unended[unended.length] = this;
      context.current = this.outer;
    }
  }

  /**
   * Ends the scopes of a module's body when nothing has caught `error`. If the program survives and
   * the body is not the code that is running, the body is only waiting at an `await`, and goes on.
   */
  abandon(error: unknown, isFatal: boolean): void {
    const isUnwound = isFatal || context.current === this.scope;
    if (!isUnwound || !this.hasScopeFrom(OUTERMOST_SLOT)) return;
    this.threw(error, OUTERMOST_SLOT);
    context.current = this.outer;
  }

  /** Called just before `await value`. */
  awaits(value: unknown): void {
    if (this.scope === this.base && context.current === this.outer) return;
    context.resumeAwaitIn(this.scope, value);
    context.current = this.outer;
  }

  /** Called before a suspension, such as a `yield`, after which `resumes` is called. */
  pauses(): void {
    if (this.isPaused) return;
    this.isPaused = true;
    // An implicit `await`, as in `for await`, can look like a handler on the function's own
    // promise. If we then attached our handler, that could hide an unhandled rejection.
    this.ownPromise = undefined;
    context.current = this.outer;
  }

  resumes(): void {
    if (!this.isPaused) return;
    this.isPaused = false;
    this.outer = context.current;
    context.current = this.scope;
  }

  /** Wraps the iterable of a `for await` or a `yield*`. */
  iterates(source: unknown, isAsync: boolean): unknown {
    return delegatedIterable(this, source, isAsync);
  }

  /** Wraps the state machine that an async function was compiled to. `index` is for its result. */
  steps(machine: Iterator<unknown>, recordsUndefined: boolean, index?: SiteIndex): unknown {
    return tracedStateMachine(this, machine, (value) => {
      const isRecorded = value !== undefined || recordsUndefined;
      this.returns(value, isRecorded ? index : undefined);
    });
  }

  /**
   * Trace code declares this resource after an `await using`. It is therefore disposed of first,
   * and pauses the body just before the implicit `await`.
   */
  pauser(): Disposable {
    return { [Symbol.dispose]: () => this.pauses() };
  }

  /** The target of a log, unless it is switched off. `lexical` is the scope it is written in. */
  at(index: SiteIndex, lexical?: Scope, level?: number): LogTarget | undefined {
    const site = this.sites[index]!;
    const running = currentScope();
    if (!running.accepts(site, level)) return undefined;
    const isLexical = lexical?.recorder === running.recorder;
    return new LogTarget(site, isLexical ? lexical : running, running.level, isLexical);
  }

  /** The scope for a log that is not written inside any scope: the one that is running. */
  running(): Scope {
    return currentScope();
  }

  /** In the callback of the `log.entry` or `log.block` at `index`: its scope, if it is on. */
  adopt(index: SiteIndex): Scope | undefined {
    return this.base.site === this.sites[index] ? this.base : undefined;
  }

  /** If the check throws, the call will not return, so the value at fault is recorded here. */
  private checkResult(site: Site, value: unknown): void {
    try {
      this.scope.checkFinite(site, value);
    } catch (error) {
      this.scope.enclosingCall.recordResult(site, value);
      throw error;
    }
  }

  /** Records an object, and has the end of the call record it again if it has changed. */
  private watch(site: Site, object: object): void {
    const watched = new WatchedValue(this.scope.enclosingCall, site, object);
    if (this.watched) this.watched.append(watched);
    else this.watched = watched;
  }

  private recordMutations(): void {
    const { watched } = this;
    this.watched = undefined;
    watched?.recordMutations();
  }

  /** Whether the body has an open scope at `slot` or deeper. */
  private hasScopeFrom(slot: number): boolean {
    return this.scope !== this.base && this.scope.site!.slot >= slot;
  }

  private stepOutTo(previous: Scope | undefined): void {
    this.scope = previous ?? this.base;
    context.current = this.scope;
  }

  private endCall(): void {
    this.scope.writes?.release();
    const { scope, resultSite, returnValue } = this;
    if (this.hasReturned && scope.site!.spec.async) {
      endAsyncCall(scope, resultSite, returnValue, this.ownPromise, this.watched);
    } else {
      if (this.watched) this.recordMutations();
      if (resultSite) scope.recordResult(resultSite, returnValue);
      scope.end(Ending.Returned, resultSite ? Timestamp.SameAsPrevious : Timestamp.Now);
    }
    this.scope = this.base;
  }

  private endAfterOverflow(): void {
    context.current = this.scope;
    this.isPaused = false;
    this.leave(OUTERMOST_SLOT);
  }

  /** With the stack full, a callee may have opened scopes and not got as far as calling `end`. */
  private endScopesOfCallees(ending: Ending): void {
    let ancestor = context.current;
    while (ancestor && ancestor !== this.scope) ancestor = ancestor.previous;
    if (!ancestor) return;
    while (context.current !== ancestor) {
      const { previous } = context.current!;
      context.current!.end(ending);
      context.current = previous;
    }
  }
}
