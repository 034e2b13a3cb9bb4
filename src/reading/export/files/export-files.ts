// Writes an export to disk. Each file appears only once it is complete.
import { closeSync, openSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { encodeRaw } from '../../../common/files/raw-text';
import { writeAtomically } from '../../../common/files/atomic-write';
import type { ExportRequest } from '../../../common/model/export-formats';
import type { ScopeId } from '../../../common/model/ids';
import { codeOf, InputError, messageOf } from '../../../common/model/input-error';
import type { Trace } from '../../../common/model/trace';
import { metaPathOf, parseTraceName } from '../../../common/runs/trace-name';
import type { OnProgress } from '../../analysis/entries';
import { ViewedTrace } from '../../analysis/viewed-trace';
import { addRunToMeta, PpxDatabase } from '../../storage/ppx-database';
import { isWriteFailure } from '../../storage/write-failure';
import { checkSplit, exportPieces, rootScopeOf } from '../export';
import type { ExportPiece } from '../folded-pages';
import { copyEntries } from './ppx-export';

/** Text is gathered to about this length before each write. */
const CHUNK_LENGTH = 1 << 16;

export interface ExportResult {
  /** The paths that were written. The one that was asked for comes first. */
  files: string[];
  /** Why a part of the trace could not be read. That part is marked or missing in the export. */
  damage?: string;
}

/**
 * Writes the export to `out`. The further pages of a split export go beside it, as does the meta
 * database of an export for ppx_minidebug. `stored` is the trace as `openTrace` returned it.
 */
export function exportToFiles(
  stored: Trace,
  tracePath: string,
  request: ExportRequest,
  out: string,
  onProgress?: OnProgress,
): ExportResult {
  const trace = new ViewedTrace(stored);
  checkSplit(request);
  try {
    if (isSameFile(tracePath, out)) {
      throw new InputError(`Cannot write to ${out}: that is the trace itself.`);
    }
    if (request.format === 'ppx') {
      return { files: writePpx(stored, rootScopeOf(trace, request), out, onProgress) };
    }
    const pieces = exportPieces(trace, request, (page) => pageName(out, page), onProgress);
    const files = writePages(pieces, (page) => join(dirname(out), pageName(out, page)));
    return { files, damage: trace.damage };
  } catch (error) {
    if (!isWriteFailure(error)) throw error;
    const cause = codeOf(error) === 'ENOENT' ? 'its folder does not exist' : messageOf(error);
    throw new InputError(`Cannot write to ${out}: ${cause}.`);
  }
}

function isSameFile(pathA: string, pathB: string): boolean {
  const a = statSync(pathA, { throwIfNoEntry: false });
  const b = statSync(pathB, { throwIfNoEntry: false });
  return a !== undefined && b !== undefined && a.ino === b.ino && a.dev === b.dev;
}

/** The pages of `report.html` are `report.html`, `report.1.html`, `report.2.html` and so on. */
function pageName(out: string, page: number): string {
  const extension = extname(out);
  return page === 0 ? basename(out) : `${basename(out, extension)}.${page}${extension}`;
}

function writePpx(trace: Trace, root: ScopeId, out: string, onProgress?: OnProgress): string[] {
  const name = parseTraceName(basename(out));
  if (!name || (name.isMeta && name.traceNumber === 1)) {
    throw new InputError(
      `A database of ppx_minidebug is named like run_1.db, not ${basename(out)}.`,
    );
  }
  writeAtomically(out, (draft) => {
    // If the file cannot be created, this says why, which SQLite would not.
    writeFileSync(draft, '');
    PpxDatabase.write(draft, (database) => copyEntries(trace, root, database, onProgress));
  });
  const metaPath = metaPathOf(out);
  addRunToMeta(metaPath, basename(out), trace.run);
  return [out, metaPath];
}

/** Returns the paths in the order of the pages. An export with no pieces is one empty file. */
function writePages(allPieces: Iterable<ExportPiece>, pathOf: (page: number) => string): string[] {
  const pieces = allPieces[Symbol.iterator]();
  const pages: number[] = [];
  let next = pieces.next();
  do {
    let page = 0;
    if (!next.done && typeof next.value !== 'string') {
      page = next.value.page;
      next = pieces.next();
    }
    pages.push(page);
    writeAtomically(pathOf(page), (draft) => {
      next = writeText(draft, next, pieces);
    });
  } while (!next.done);
  return pages.sort((a, b) => a - b).map(pathOf);
}

/** Writes `first` and the following pieces to `path`. Returns the first one that is not text. */
function writeText(
  path: string,
  first: IteratorResult<ExportPiece>,
  rest: Iterator<ExportPiece>,
): IteratorResult<ExportPiece> {
  const fd = openSync(path, 'w');
  try {
    let chunk = '';
    let next = first;
    while (!next.done && typeof next.value === 'string') {
      chunk += next.value;
      if (chunk.length >= CHUNK_LENGTH) {
        writeFileSync(fd, encodeRaw(chunk));
        chunk = '';
      }
      next = rest.next();
    }
    writeFileSync(fd, encodeRaw(chunk));
    return next;
  } finally {
    closeSync(fd);
  }
}
