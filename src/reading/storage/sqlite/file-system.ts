// `FileAccess` for the machine's own file system.
import * as fs from 'node:fs';
import { retryWhileHeld } from '../../../common/files/held-files';
import { cannotRead, codeOf } from '../../../common/model/input-error';
import type { ByteSource, FileAccess, FileStatus } from './file-access';

export const FILE_SYSTEM: FileAccess = {
  open(path) {
    try {
      const realPath = retryWhileHeld(() => fs.realpathSync(path));
      const stats = retryWhileHeld(() => fs.statSync(realPath));
      if (!stats.isFile()) throw new Error(`it is ${stats.isDirectory() ? 'a folder' : 'no file'}`);
      return retryWhileHeld(() => new OpenFile(realPath));
    } catch (error) {
      throw cannotRead(path, error);
    }
  },

  openIfPresent(path) {
    try {
      return retryWhileHeld(() => {
        // The file is usually missing, and a failed open costs many times what a stat does.
        const isPresent = fs.statSync(path, { throwIfNoEntry: false })?.isFile();
        return isPresent ? new OpenFile(path) : undefined;
      });
    } catch (error) {
      if (codeOf(error) === 'ENOENT') return undefined;
      throw cannotRead(path, error);
    }
  },

  exists: (path) => fs.existsSync(path),

  status(path) {
    const stats = retryWhileHeld(() => fs.statSync(path, { throwIfNoEntry: false }));
    return stats && toStatus(stats);
  },
};

class OpenFile implements ByteSource {
  private readonly fd: number;

  constructor(readonly path: string) {
    this.fd = fs.openSync(path, 'r');
  }

  readInto(buffer: Uint8Array, position: number): number {
    return fs.readSync(this.fd, buffer, 0, buffer.length, position);
  }

  status(): FileStatus {
    return toStatus(fs.fstatSync(this.fd));
  }

  close(): void {
    fs.closeSync(this.fd);
  }
}

function toStatus({ ino, size, mtimeMs }: fs.Stats): FileStatus {
  return { inode: ino, sizeBytes: size, modifiedMs: mtimeMs };
}
