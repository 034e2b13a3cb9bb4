import { basename } from 'node:path';
import { Ending, StoredRole } from '../../common/format/entry-block';
import type { Tape } from './capture/tape';
import type { Recorder } from './recorder';
import type { Site } from './traced-file';
import { standsAlone } from './drop-object-prototype';

const OWN_NAME = {
  __proto__: null,
  value: 'TraceLimitError',
  writable: true,
  enumerable: true,
  configurable: true,
};

/** Thrown into the program by the marker options `maxDepth`, `maxChildren` and `nan`. */
export class TraceLimitError extends Error {
  constructor(site: Site, problem: string) {
    super(
      `${site.spec.name || 'A log'} (${basename(site.file.path)}:${site.spec.startLine}) ${problem}.`,
    );
    // As a field it would be assigned, which fails where `Error.prototype` is frozen.
    Object.defineProperty(this, 'name', OWN_NAME);
  }
}

const MAX_PASSED_UP = 16;

/** Where entries go: an entry that can have children, and the recording level in force. */
export class Scope {
  static {
    standsAlone(this);
  }

  /** The scope that was current when this one opened. Dropped at the end, to keep memory flat. */
  caller: Scope | undefined = undefined;
  /** The nearest scope that is a function's, or else the outermost one. */
  home: Scope = this;
  /** The scope that has this one's id: itself, unless this one only changes the level. */
  owner: Scope = this;
  /** Primitives that called functions have thrown, which have no identity to remember them by. */
  private passedUp: unknown[] | undefined = undefined;
  private parentId = 0;
  private limitedCalls = 0;
  private limitedChildren = 0;
  private isDiscarded = false;

  /** A root has the id 0 and no site. */
  constructor(
    readonly recorder: Recorder,
    readonly level: number,
    public id = 0,
    readonly site?: Site,
  ) {}

  wants(site: Site, level = site.level): boolean {
    // In this order, the recorder also learns of the sites that the level hides.
    return this.recorder.wants(site) && level <= this.level;
  }

  withLevel(level: number): Scope {
    const scope = new Scope(this.recorder, level, this.id, this.site);
    scope.home = this.home;
    scope.owner = this.owner;
    return scope;
  }

  /** `header` is a value to show in place of the site's name. */
  open(site: Site, level: number, header?: Tape): Scope {
    const isCall = site.kind === 'function';
    const calls = isCall && site.isLimited ? this.countCall(site) : this.owner.limitedCalls;
    this.countChild(site);
    const scope = new Scope(this.recorder, level, 0, site);
    scope.parentId = this.id;
    scope.limitedCalls = calls;
    if (!isCall && this.id !== 0) scope.home = this.home;
    // Last, so that a stack overflow cannot leave an entry that no scope will end.
    scope.id = this.recorder.open(site, this.id, header);
    return scope;
  }

  /** Throws if one more child would be too many. */
  countChild(child: Site): void {
    if (child.isLimited || this.site?.isLimited) this.countLimitedChild(child);
  }

  /** The limits are apart from their callers, which V8 inlines only while they are small. */
  private countCall(site: Site): number {
    const calls = this.owner.limitedCalls + (site.maxDepth < Infinity ? 1 : 0);
    if (calls <= site.maxDepth) return calls;
    throw new TraceLimitError(site, `is nested deeper than its maxDepth=${site.maxDepth}`);
  }

  private countLimitedChild(child: Site): void {
    const own = this.site?.maxChildren ?? Infinity;
    // A call's limit is for its own children, not for its caller's.
    const limit = own < Infinity || child.kind === 'function' ? own : child.maxChildren;
    if (limit === Infinity || ++this.owner.limitedChildren <= limit) return;
    throw new TraceLimitError(this.site ?? child, `has more children than maxChildren=${limit}`);
  }

  /** Under the marker option `nan`, throws if what is recorded of `value` is not all finite. */
  checkFinite(site: Site, value: unknown): void {
    if (!site.nan) return;
    const snapshot = this.recorder.snapshot();
    snapshot.of(value);
    if (snapshot.nonFinite === undefined) return;
    const verb = typeof value === 'number' ? 'is' : 'holds';
    throw new TraceLimitError(site, `${verb} ${snapshot.nonFinite}, and its marker says nan`);
  }

  result(site: Site, value: unknown): void {
    this.recorder.value(StoredRole.Result, site, this.id, value, false);
  }

  /** Records an exception, unless it was recorded further in. */
  exception(error: unknown): void {
    const { site, home, recorder } = this;
    if (!site || site.spec.mode === 'diagn' || home.hasSeen(error)) return;
    recorder.exception(site, this.id, error);
    home.remember(error);
  }

  /** May be called again, when a promise that the scope returned settles. */
  end(ending: number, isSameMoment = false): void {
    if (!this.isDiscarded) this.recorder.end(ending, this.id, this.parentId, isSameMoment);
    this.caller = undefined;
  }

  endByThrowing(error: unknown): void {
    this.exception(error);
    if (this.home === this && this.hasSeen(error)) this.caller?.home.remember(error);
    this.end(Ending.Threw);
  }

  discard(): void {
    const { owner } = this;
    if (owner.id === 0 || owner.isDiscarded) return;
    owner.recorder.end(Ending.Discarded, owner.id, owner.parentId, false);
    owner.isDiscarded = true;
  }

  private hasSeen(error: unknown): boolean {
    if (this.recorder.hasRecordedSince(error, this.id)) return true;
    const { passedUp = [] } = this;
    for (let i = 0; i < passedUp.length; i++) if (passedUp[i] === error) return true;
    return false;
  }

  private remember(error: unknown): void {
    if (this.id === 0 || this.hasSeen(error)) return;
    const passedUp = (this.passedUp ??= []);
    passedUp[passedUp.length < MAX_PASSED_UP ? passedUp.length : MAX_PASSED_UP - 1] = error;
  }
}
