// Wrappers for tests that need a feature of some systems. On others, those tests are not declared.
export const IS_WINDOWS = process.platform === 'win32';

/** Signals, process groups and `sh`. */
export function onPosix(declare) {
  if (!IS_WINDOWS) declare();
}

/** `/proc`, and the tools of util-linux. */
export function onLinux(declare) {
  if (process.platform === 'linux') declare();
}
