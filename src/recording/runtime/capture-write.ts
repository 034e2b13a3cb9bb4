import type { WriteSiteSpec } from '../../common/model/write-site';
import type { Redaction } from './capture/redaction';
import { Snapshot } from './capture/snapshot';
import type { Tape } from './capture/tape';
import { stepsOf, UNREADABLE, type WriteTarget } from './capture/write-target';
import { isObject } from './properties';
import type { Recorder } from './recorder';
import type { Site } from './site';

/** Writes a target, and says that its value could not be read. */
class TargetSnapshot extends Snapshot {
  /** The default constructor would spread its arguments, through the program's array iterator. */
  constructor({ rules }: Recorder) {
    super(rules);
  }

  override namedValue(): void {
    this.atom('<unreadable>');
  }
}

/** Copies an assigned value with its target. `keys` are the values of the computed steps. */
export function captureWrite(
  recorder: Recorder,
  site: Site,
  value: unknown,
  owner: unknown,
  keys: unknown[] | undefined,
  skipped: number,
): Tape {
  const spec = site.spec as WriteSiteSpec;
  const { redaction } = recorder.rules;
  const target: WriteTarget = {
    root: spec.root,
    steps: stepsOf(spec, keys, redaction),
    owner: owner === UNREADABLE ? undefined : owner,
    skipped,
  };
  const snapshot = value === UNREADABLE ? new TargetSnapshot(recorder) : recorder.newSnapshot(site);
  return snapshot.ofWrite(value, target, secretNameOf(spec, target, redaction));
}

/** A value is as secret as any name on the way to it, and as the names that it was read from. */
function secretNameOf(
  { otherNames }: WriteSiteSpec,
  { root, steps, owner }: WriteTarget,
  redaction: Redaction,
): string | undefined {
  const names = [root];
  for (let i = 0; i < steps.length; i++) {
    const step = steps[i]!;
    const name = typeof step === 'object' ? step.text : step;
    if (typeof name !== 'string') continue;
    const isOfOwner = i === steps.length - 1 && isObject(owner);
    names[names.length] = isOfOwner ? (redaction.nameOfProperty(owner, name) as string) : name;
  }
  return redaction.mostSecretOf(redaction.mostSecretOf('', otherNames) ?? '', names);
}
