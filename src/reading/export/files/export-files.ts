import { closeSync, openSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import type { OnProgress } from '../../analysis/entries';
import { ViewedTrace } from '../../analysis/viewed-trace';
import { checkSplit, exportPieces, rootScopeOf } from '../export';
import type { Piece } from '../folded-pages';
import { encodeRaw } from '../../../common/files/raw-text';
import { writeWhole } from '../../../common/files/whole-file';
import type { ExportRequest } from '../../../common/model/export-formats';
import { codeOf, InputError, messageOf } from '../../../common/model/input-error';
import type { Trace } from '../../../common/model/trace';
import { addToMeta, PpxDatabase } from '../../storage/ppx-database';
import { copyEntries } from './ppx-export';
import { isWriteFailure } from '../../storage/write-failure';

const CHUNK_LENGTH = 1 << 16;

export interface Exported {
  files: string[];
  /** What could not be read, and is marked or missing in the export. */
  damage?: string;
}

/** Writes to `out`, and beside it any further pages, or the meta database. */
export function exportToFiles(
  stored: Trace,
  tracePath: string,
  request: ExportRequest,
  out: string,
  onProgress?: OnProgress,
): Exported {
  const trace = new ViewedTrace(stored);
  checkSplit(request);
  try {
    const [source, target] = [tracePath, out].map((path) =>
      statSync(path, { throwIfNoEntry: false }),
    );
    if (target && source?.ino === target.ino && source.dev === target.dev) {
      throw new InputError(`Cannot write to ${out}: that is the trace itself.`);
    }
    if (request.format === 'ppx') {
      return { files: writePpx(stored, rootScopeOf(trace, request), out, onProgress) };
    }
    const stem = basename(out, extname(out));
    const nameOf = (page: number): string =>
      page ? `${stem}.${page}${extname(out)}` : basename(out);
    const pieces = exportPieces(trace, request, nameOf, onProgress);
    const files = writePages(pieces, (page) => join(dirname(out), nameOf(page)));
    return { files, damage: trace.damage };
  } catch (error) {
    if (!isWriteFailure(error)) throw error;
    const cause = codeOf(error) === 'ENOENT' ? 'its folder does not exist' : messageOf(error);
    throw new InputError(`Cannot write to ${out}: ${cause}.`);
  }
}

function writePpx(trace: Trace, root: number, out: string, onProgress?: OnProgress): string[] {
  if (!out.endsWith('.db') || out.endsWith('_meta.db')) {
    throw new InputError(
      `A database of ppx_minidebug is named like run_1.db, not ${basename(out)}.`,
    );
  }
  const meta = out.replace(/(_\d+)?\.db$/, '_meta.db');
  writeWhole(out, (draft) => {
    writeFileSync(draft, '');
    PpxDatabase.write(draft, 0, (database) => copyEntries(trace, root, database, onProgress));
  });
  addToMeta(meta, basename(out), trace.run);
  return [out, meta];
}

function writePages(all: Iterable<Piece>, pathOf: (page: number) => string): string[] {
  const pieces = all[Symbol.iterator]();
  const pages: number[] = [];
  for (let next = pieces.next(); !next.done;) {
    pages.push(typeof next.value === 'number' ? next.value : 0);
    if (typeof next.value === 'number') next = pieces.next();
    writeWhole(pathOf(pages.at(-1)!), (draft) => {
      const fd = openSync(draft, 'w');
      try {
        let text = '';
        for (; !next.done && typeof next.value === 'string'; next = pieces.next()) {
          if ((text += next.value).length < CHUNK_LENGTH) continue;
          writeFileSync(fd, encodeRaw(text));
          text = '';
        }
        writeFileSync(fd, encodeRaw(text));
      } finally {
        closeSync(fd);
      }
    });
  }
  if (pages.length === 0) writeFileSync(pathOf(pages.push(0) - 1), '');
  return pages.sort((a, b) => a - b).map(pathOf);
}
