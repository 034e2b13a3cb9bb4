/** Whether the system or SQLite refused a write. Bad input and our own bugs do not count. */
export function isWriteFailure(error: unknown): boolean {
  const { name, syscall } = (error ?? {}) as { name?: unknown; syscall?: unknown };
  return syscall !== undefined || name === 'SQLite3Error';
}
