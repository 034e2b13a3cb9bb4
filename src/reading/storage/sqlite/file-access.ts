// Where a database's bytes come from. The code that understands SQLite's files reads only through
// these interfaces, and file-system.ts implements them.

/** Opens a database and its side files, which are the rollback journal and the write-ahead log. */
export interface FileAccess {
  /** Follows symbolic links. Throws an `InputError` unless `path` is a readable file. */
  open(path: string): ByteSource;
  /**
   * Returns nothing if there is no such file. This is called for every page, so it must be cheap.
   */
  openIfPresent(path: string): ByteSource | undefined;
  exists(path: string): boolean;
  /** The status of the file that has this path now, which may no longer be the one that is open. */
  status(path: string): FileStatus | undefined;
}

/** An open file, which another process may still be writing. */
export interface ByteSource {
  /** The path that was opened. After `FileAccess.open`, its symbolic links are resolved. */
  readonly path: string;
  /** Fills `buffer` from `position` on, and returns how many bytes there were to read. */
  readInto(buffer: Uint8Array, position: number): number;
  status(): FileStatus;
  close(): void;
}

export interface FileStatus {
  /** Changes when another file takes the place of this one. */
  inode: number;
  sizeBytes: number;
  modifiedMs: number;
}

/** Reads `length` bytes into a new buffer, or fewer at the end of the file. */
export function readAt(source: ByteSource, position: number, length: number): Buffer {
  const buffer = Buffer.allocUnsafe(length);
  return buffer.subarray(0, source.readInto(buffer, position));
}
