// Finds out whether a call has changed its `this` or an argument, by capturing it a second time.
import { StoredRole } from '../../common/format/codes';
import { imul } from './builtins';
import type { CaptureRules } from './capture/capture-rules';
import { Snapshot } from './capture/snapshot';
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
  private readonly fingerprint: number;

  /** Records `object` under `call`. */
  constructor(
    private readonly call: Scope,
    private readonly site: Site,
    private readonly object: object,
  ) {
    const snapshot = call.recorder.newSnapshot(site);
    const tape = snapshot.of(object, site.secretName);
    this.rules = snapshot.rules;
    this.fingerprint = fingerprintOf(tape);
    call.recorder.recordTape(StoredRole.Value, site, call.id, tape);
  }

  append(last: WatchedValue): void {
    if (this.next) this.next.append(last);
    else this.next = last;
  }

  /** Records each object of the list again, if it no longer reads as it did. */
  recordMutations(): void {
    const { call, site } = this;
    if (!call.recorder.isRecording) return;
    const tape = new Snapshot(this.rules).of(this.object, site.secretName);
    if (fingerprintOf(tape) !== this.fingerprint) {
      call.recorder.recordTape(StoredRole.Mutation, site, call.id, tape);
    }
    this.next?.recordMutations();
  }
}

/** Two 32-bit hashes with arbitrary multipliers, of which 53 bits are kept. */
function fingerprintOf({ units, length }: Tape): number {
  let a = length;
  let b = 0;
  for (let i = 0; i < length; i++) {
    a = imul(a ^ units[i]!, 0x85ebca6b);
    a ^= a >>> 15;
    b = imul(b + units[i]! + a, 0xc2b2ae35);
  }
  return (a >>> 0) * 2 ** 21 + (b >>> 11);
}
