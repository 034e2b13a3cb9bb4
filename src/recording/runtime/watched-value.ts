// Finds out whether a call has changed its `this` or an argument, by capturing it a second time.
import { StoredRole } from '../../common/format/codes';
import type { CaptureRules } from './capture/capture-rules';
import { fingerprintOf } from './capture/fingerprint';
import { printerCount, withFirstPrinters } from './capture/printers';
import { Snapshot } from './capture/snapshot';
import { StaticState } from './capture/static-state';
import type { Tape } from './capture/tape';
import { dropObjectPrototype } from './drop-object-prototype';
import type { Scope } from './scope';
import type { Site } from './site';

/** An object that was recorded at the start of a call. They form a list, in the order recorded. */
export class WatchedValue {
  static {
    dropObjectPrototype(this);
  }

  private next: WatchedValue | undefined = undefined;
  /** Both captures must follow the same rules, even if the site's budget runs out in between. */
  private readonly rules: CaptureRules;
  /** They must also use the same printers, even if the call adds one. */
  private readonly printerCount = printerCount;
  /** A later call may give the site's value another name. */
  private readonly secretName: string | undefined;
  /** Missing if a full stack or the site's budget has left nothing to compare. */
  private fingerprint: number | undefined;

  /** Records `object` under `call`. */
  constructor(
    private readonly call: Scope,
    private readonly site: Site,
    private readonly object: object,
  ) {
    this.secretName = site.secretName;
    const snapshot = call.recorder.newSnapshot(site);
    const tape = this.copyWith(snapshot);
    this.rules = snapshot.rules;
    const isComparable = !snapshot.hasOverflowed && !snapshot.isClassOnly;
    this.fingerprint = isComparable ? fingerprintOf(tape) : undefined;
    call.recorder.recordTape(StoredRole.Value, site, call.id, tape);
  }

  append(last: WatchedValue): void {
    if (this.next) this.next.append(last);
    else this.next = last;
  }

  /** Records each object of the list again, if it no longer reads as it was last recorded. */
  recordMutations(): void {
    const { call, site } = this;
    if (!call.recorder.isRecording) return;
    if (this.fingerprint !== undefined) {
      const snapshot = new Snapshot(this.rules);
      const tape =
        this.printerCount === printerCount
          ? this.copyWith(snapshot)
          : this.copyWithOldPrinters(snapshot);
      const fingerprint = fingerprintOf(tape);
      if (!snapshot.hasOverflowed && fingerprint !== this.fingerprint) {
        this.fingerprint = fingerprint;
        call.recorder.recordTape(StoredRole.Mutation, site, call.id, tape);
      }
    }
    this.next?.recordMutations();
  }

  /** This is a method of its own, since its closure would cost every comparison an allocation. */
  private copyWithOldPrinters(snapshot: Snapshot): Tape {
    return withFirstPrinters(this.printerCount, () => this.copyWith(snapshot));
  }

  private copyWith(snapshot: Snapshot): Tape {
    const { object, site } = this;
    if (site.kind === 'receiver' && StaticState.is(object)) return object.copyWith(snapshot);
    return snapshot.of(object, this.secretName);
  }
}
