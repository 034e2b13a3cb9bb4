// Numbers the program's objects, so that a trace can say that two values are the same object.
import type { ObjectIdentity } from '../../../common/format/codes';
import { SafeWeakMap } from '../builtins';

const identities = new SafeWeakMap<object, ObjectIdentity>();
let lastIdentity: ObjectIdentity = 0;

/** Runs none of the program's code, even for a proxy, and does not keep the object alive. */
export function identityOf(object: object): ObjectIdentity {
  let identity = identities.get(object);
  if (identity === undefined) {
    identity = ++lastIdentity;
    identities.set(object, identity);
  }
  return identity;
}
