/** While this is set, instrumented functions run without recording. */
export const tracing = { isSuspended: false };

/**
 * Runs the runtime's own work with tracing suspended. That work may call the program's code,
 * through a printer or a patched built-in. Tracing such a call would start the same work again,
 * without end.
 */
export function untraced<T>(work: () => T): T {
  const wasSuspended = tracing.isSuspended;
  tracing.isSuspended = true;
  try {
    return work();
  } finally {
    tracing.isSuspended = wasSuspended;
  }
}
