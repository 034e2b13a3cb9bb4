/** Blocks the thread. It needs no timer, so it works while the event loop is not running. */
export function sleepSync(ms: number): void {
  const neverNotified = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  Atomics.wait(neverNotified, 0, 0, ms);
}
