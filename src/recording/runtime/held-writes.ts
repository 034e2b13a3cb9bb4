// The calls that are holding back a write (see call-writes.ts). A call records those as it ends, but
// the trace may have to be complete before then, as when the program calls `process.exit`.
import { SafeMap } from './builtins';

interface Holder {
  release(): void;
}

/** Maps each holder to the recorder that its writes are for. */
const holders = new SafeMap<Holder, object>();

export function addHolder(holder: Holder, recorder: object): void {
  holders.set(holder, recorder);
}

export function removeHolder(holder: Holder): void {
  holders.delete(holder);
}

/** Records the writes that are being held back for `recorder`, or else for any recorder. */
export function releaseHeldWrites(recorder?: object): void {
  holders.forEach((own, holder) => {
    if (recorder === undefined || own === recorder) holder.release();
  });
}
