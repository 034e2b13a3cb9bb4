import { Ending, NO_PARENT, StoredRole, type StoredEntryId } from '../../common/format/codes';
import type { CallWrites } from './call-writes';
import { Snapshot } from './capture/snapshot';
import type { Tape } from './capture/tape';
import { dropObjectPrototype } from './drop-object-prototype';
import { Timestamp, type Recorder } from './recorder';
import type { Site } from './site';
import { TraceLimitError } from './trace-limit-error';

const MAX_THROWN_PRIMITIVES = 16;

/** Where entries go: an entry that can have children, and the recording level in force under it. */
export class Scope {
  static {
    dropObjectPrototype(this);
  }

  /**
   * The scope that was current when this one opened. Cleared at the end, so that it can be freed.
   */
  previous: Scope | undefined = undefined;
  /** The nearest call that this scope is in, or is. Outside any call, the outermost scope. */
  enclosingCall: Scope = this;
  /**
   * This scope itself, unless it is a copy that `withLevel` made. Counts are kept on the original.
   */
  original: Scope = this;
  /**
   * The primitives that were thrown, and recorded, inside this call. The recorder remembers thrown
   * objects by their identity, but equal primitives may be thrown by calls that are unrelated.
   */
  private thrownPrimitives: unknown[] | undefined = undefined;
  /** For an `enclosingCall`, the writes that have been made in it. */
  writes: CallWrites | undefined = undefined;
  /** It is 1 while a scope is open. For the root, it counts the module bodies that are running. */
  runningBodies = 0;
  private parentId: StoredEntryId = NO_PARENT;
  /** How many calls with a `maxDepth` are open, down to this scope. */
  private limitedDepth = 0;
  /** How many children have counted towards a `maxChildren`. */
  private limitedChildren = 0;
  private isDiscarded = false;

  /** The root of a trace has the id `NO_PARENT`, and no site. */
  constructor(
    readonly recorder: Recorder,
    readonly level: number,
    public id: StoredEntryId = NO_PARENT,
    readonly site?: Site,
  ) {}

  /** Whether an entry of `site` is to be recorded under this scope. */
  accepts(site: Site, level = site.level): boolean {
    // The recorder is asked first, so that it also notes the sites that the level hides.
    return this.recorder.accepts(site) && level <= this.level;
  }

  /** The same scope, with another level in force. */
  withLevel(level: number): Scope {
    const copy = new Scope(this.recorder, level, this.id, this.site);
    copy.enclosingCall = this.enclosingCall;
    copy.original = this.original;
    return copy;
  }

  /** Opens a child scope. `header` is a value to show in place of the site's name. */
  open(site: Site, level: number, header?: Tape): Scope {
    const isCall = site.kind === 'function';
    const depth = isCall && site.hasLimits ? this.checkDepth(site) : this.original.limitedDepth;
    this.countChild(site);
    const child = new Scope(this.recorder, level, NO_PARENT, site);
    child.parentId = this.id;
    child.limitedDepth = depth;
    child.runningBodies = 1;
    if (!isCall && this.id !== NO_PARENT) child.enclosingCall = this.enclosingCall;
    // This comes last, so that a stack overflow cannot leave an entry that no scope will end.
    child.id = this.recorder.openScope(site, this.id, header);
    return child;
  }

  /** Throws if one more child would exceed a `maxChildren`. */
  countChild(child: Site): void {
    if (child.hasLimits || this.site?.hasLimits) this.countLimitedChild(child);
  }

  /** Under the marker option `nan`, throws if the recorded part of `value` is not all finite. */
  checkFinite(site: Site, value: unknown): void {
    if (!site.mustBeFinite) return;
    const snapshot = new Snapshot(this.recorder.nanCheckRules);
    snapshot.of(value);
    if (snapshot.nonFinite === undefined) return;
    const verb = typeof value === 'number' ? 'is' : 'holds';
    throw new TraceLimitError(site, `${verb} ${snapshot.nonFinite}, and its marker says nan`);
  }

  recordResult(site: Site, value: unknown): void {
    this.recorder.recordValue(StoredRole.Result, site, this.id, value, Timestamp.Now);
  }

  /** Records an exception, unless an inner scope has already recorded it. */
  recordException(error: unknown): void {
    const { site, enclosingCall, recorder } = this;
    if (!site || site.spec.mode === 'diagn' || enclosingCall.hasRecorded(error)) return;
    recorder.recordException(site, this.id, error);
    enclosingCall.rememberThrown(error);
  }

  /** A scope that has returned a promise may be ended a second time, when the promise settles. */
  end(ending: Ending, timestamp = Timestamp.Now): void {
    this.writes?.release();
    this.runningBodies = 0;
    if (!this.isDiscarded) this.recorder.endScope(ending, this.id, this.parentId, timestamp);
    this.previous = undefined;
  }

  endByThrowing(error: unknown): void {
    this.recordException(error);
    const leavesCall = this.enclosingCall === this;
    if (leavesCall && this.hasRecorded(error)) this.previous?.enclosingCall.rememberThrown(error);
    this.end(Ending.Threw);
  }

  /** Drops this scope, and all that is under it, from the trace. */
  discard(): void {
    const { original } = this;
    if (original.id === NO_PARENT || original.isDiscarded) return;
    original.recorder.endScope(Ending.Discarded, original.id, original.parentId, Timestamp.Now);
    original.isDiscarded = true;
  }

  // The two checks of limits are methods of their own because V8 inlines their callers only while
  // those are small.

  /**
   * Returns the `limitedDepth` of a new call of `site`, or throws if that exceeds its `maxDepth`.
   */
  private checkDepth(site: Site): number {
    const depth = this.original.limitedDepth + (site.maxDepth < Infinity ? 1 : 0);
    if (depth <= site.maxDepth) return depth;
    throw new TraceLimitError(site, `is nested deeper than its maxDepth=${site.maxDepth}`);
  }

  private countLimitedChild(child: Site): void {
    const ownLimit = this.site?.maxChildren ?? Infinity;
    // A function's limit applies to its own children, not to those of its caller.
    const limit = ownLimit < Infinity || child.kind === 'function' ? ownLimit : child.maxChildren;
    if (limit === Infinity) return;
    this.original.limitedChildren++;
    if (this.original.limitedChildren <= limit) return;
    throw new TraceLimitError(this.site ?? child, `has more children than maxChildren=${limit}`);
  }

  private hasRecorded(error: unknown): boolean {
    if (this.recorder.hasRecordedSince(error, this.id)) return true;
    const { thrownPrimitives = [] } = this;
    for (let i = 0; i < thrownPrimitives.length; i++) {
      if (thrownPrimitives[i] === error) return true;
    }
    return false;
  }

  private rememberThrown(error: unknown): void {
    if (this.id === NO_PARENT || this.hasRecorded(error)) return;
    this.thrownPrimitives ??= [];
    const { length } = this.thrownPrimitives;
    // When the list is full, the newest takes the last place.
    const index = length < MAX_THROWN_PRIMITIVES ? length : MAX_THROWN_PRIMITIVES - 1;
    this.thrownPrimitives[index] = error;
  }
}
