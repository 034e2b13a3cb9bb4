import { NO_PARENT, StoredRole, type StoredEntryId } from '../../common/format/codes';
import type { WriteSiteSpec } from '../../common/model/write-site';
import { isFinite } from './builtins';
import { Tape } from './capture/tape';
import { mayOverlap, UNREADABLE } from './capture/write-target';
import { captureWrite } from './capture-write';
import { dropObjectPrototype } from './drop-object-prototype';
import { isObject } from './properties';
import { Timestamp, type Recorder } from './recorder';
import type { Site } from './site';

/** Under `debug`, how many writes of one site in one call are recorded as they happen. */
export const MAX_KEPT_WRITES = 100;

/** The writes of one site in one call. `CallWrites` says which of them are kept. */
export class SiteWrites {
  static {
    dropObjectPrototype(this);
  }

  next: SiteWrites = this;
  /** When the held write happened, by the clock of `CallWrites`. It is 0 if none is held. */
  heldAt = 0;
  private count = 0;
  private readonly keepsAll: boolean;
  private hasKeptNaN = false;
  private hasKeptInfinity = false;
  /** How many writes have been neither recorded nor held, since the last that was recorded. */
  private skipped = 0;

  // The held write.
  private parent: StoredEntryId = NO_PARENT;
  private value: unknown = undefined;
  private owner: unknown = undefined;
  private keys: unknown[] | undefined = undefined;
  /** An object may change while it is held, so it is captured at once, onto `tape`. */
  private isOnTape = false;
  private tape: Tape | undefined = undefined;

  constructor(
    private readonly recorder: Recorder,
    readonly site: Site,
  ) {
    this.keepsAll = site.spec.mode === 'track';
  }

  /** Counts a write, and says whether it must be recorded now. */
  keeps(value: unknown): boolean {
    const isFirstOfItsKind = typeof value === 'number' && !isFinite(value) && this.isNew(value);
    return this.keepsAll || ++this.count <= MAX_KEPT_WRITES || isFirstOfItsKind;
  }

  /** Whether both sites may write to the same place. */
  overlaps(other: SiteWrites): boolean {
    return mayOverlap(this.site.spec as WriteSiteSpec, other.site.spec as WriteSiteSpec);
  }

  record(parent: StoredEntryId, value: unknown, owner: unknown, keys?: unknown[]): void {
    const { recorder, site } = this;
    const skipped = this.heldAt === 0 ? this.skipped : this.skipped + 1;
    this.forget();
    const isVariable = (site.spec as WriteSiteSpec).steps.length === 0;
    if (isVariable && skipped === 0 && value !== UNREADABLE) {
      recorder.recordValue(StoredRole.Write, site, parent, value, Timestamp.Now);
    } else if (recorder.isRecording) {
      const tape = captureWrite(recorder, site, value, owner, keys, skipped);
      recorder.recordTape(StoredRole.Write, site, parent, tape);
    }
  }

  /** Holds a write in place of the one that was held before. */
  hold(
    time: number,
    parent: StoredEntryId,
    value: unknown,
    owner: unknown,
    keys?: unknown[],
  ): void {
    const skipped = this.heldAt === 0 ? this.skipped : this.skipped + 1;
    const isOnTape = isObject(value);
    if (isOnTape) {
      const captured = captureWrite(this.recorder, this.site, value, owner, keys, skipped);
      (this.tape ??= new Tape()).copy(captured);
    } else {
      this.value = value;
      this.owner = owner;
      this.keys = keys;
    }
    this.isOnTape = isOnTape;
    this.skipped = skipped;
    this.parent = parent;
    this.heldAt = time;
  }

  /** Records the held write. */
  release(): void {
    const { recorder, parent } = this;
    this.heldAt = 0;
    if (!this.isOnTape) return this.record(parent, this.value, this.owner, this.keys);
    this.forget();
    if (recorder.isRecording) recorder.recordTape(StoredRole.Write, this.site, parent, this.tape!);
  }

  private forget(): void {
    this.heldAt = this.skipped = 0;
    this.value = this.owner = this.keys = undefined;
  }

  /** The first NaN and the first infinity are always kept, for the search for where they began. */
  private isNew(nonFinite: number): boolean {
    const isNaN = nonFinite !== nonFinite;
    if (isNaN ? this.hasKeptNaN : this.hasKeptInfinity) return false;
    if (isNaN) this.hasKeptNaN = true;
    else this.hasKeptInfinity = true;
    return true;
  }
}
