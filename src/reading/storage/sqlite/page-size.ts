const MIN_PAGE_SIZE = 512;
export const MAX_PAGE_SIZE = 65536;

/** Whether SQLite allows pages of this many bytes. */
export function isPageSize(size: number): boolean {
  const isPowerOfTwo = (size & (size - 1)) === 0;
  return size >= MIN_PAGE_SIZE && size <= MAX_PAGE_SIZE && isPowerOfTwo;
}
