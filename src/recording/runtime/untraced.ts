export const ownWork = { isUnderWay: false };

/**
 * Runs our own code with tracing off. It may reach the program's, through a printer or a patched
 * built-in, and that would come back here for ever if it were traced.
 */
export function untraced<T>(work: () => T): T {
  const was = ownWork.isUnderWay;
  ownWork.isUnderWay = true;
  try {
    return work();
  } finally {
    ownWork.isUnderWay = was;
  }
}
