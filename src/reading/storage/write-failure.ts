/** Whether the system or SQLite refused to write, as opposed to bad input or a bug of ours. */
export function isWriteFailure(error: unknown): boolean {
  const { name, syscall } = (error ?? {}) as { name?: unknown; syscall?: unknown };
  return syscall !== undefined || name === 'SQLite3Error';
}
