// Reads the table `run` of a trace in our own format straight from the file's bytes, because
// loading SQLite would take longer than a short run does. The layout is described under "B-tree
// Pages" and "Record Format" in https://www.sqlite.org/fileformat2.html.
import { closeSync, lstatSync, openSync, readSync } from 'node:fs';
import { retryWhileHeld } from '../files/held-files';
import { APPLICATION_ID, type RunRecord } from '../format/schema';

const FILE_HEADER_BYTES = 100;
const FileHeaderOffset = { PageSize: 16, ApplicationId: 68 } as const;
const PageOffset = { Type: 0, CellCount: 3, RightmostChild: 8 } as const;
/** The table has no rowids, so SQLite stores it as an index, with rows in interior pages too. */
const PageType = { Interior: 2, Leaf: 10 } as const;
const PageHeaderBytes = { Interior: 12, Leaf: 8 } as const;
const CELL_POINTER_BYTES = 2;
const CHILD_POINTER_BYTES = 4;

/** `run` is the first table that a writer creates, so its root follows the schema's page. */
const ROOT_PAGE = 2;
/**
 * A longer row may continue on an overflow page. Only a command, a name or a folder can be so long.
 */
const MAX_ROW_BYTES = 900;

const SerialType = { Zero: 8, One: 9, FirstText: 13 } as const;
/** The size of an integer, by its serial type. */
const INTEGER_BYTES = [0, 1, 2, 3, 4, 6];

type Value = string | number | undefined;
type Row = [key: string, value: Value];

/** Returns undefined unless `path` is a trace in our own format. Very long values are left out. */
export function readRunRecord(path: string): Partial<RunRecord> | undefined {
  const stats = retryWhileHeld(() => lstatSync(path, { throwIfNoEntry: false }));
  if (!stats?.isFile()) return undefined;
  const fd = retryWhileHeld(() => openSync(path, 'r'));
  const read = (position: number, length: number): Buffer => {
    const bytes = Buffer.alloc(length);
    readSync(fd, bytes, 0, length, position);
    return bytes;
  };
  try {
    const header = read(0, FILE_HEADER_BYTES);
    if (header.readUInt32BE(FileHeaderOffset.ApplicationId) !== APPLICATION_ID) return undefined;
    const pageSize = header.readUInt16BE(FileHeaderOffset.PageSize);
    const readPage = (pageNumber: number): Buffer => read((pageNumber - 1) * pageSize, pageSize);
    return Object.fromEntries(rowsOfTable(readPage(ROOT_PAGE), readPage));
  } catch (error) {
    // An offset in a damaged page may point outside the page.
    if (error instanceof RangeError) return undefined;
    throw error;
  } finally {
    closeSync(fd);
  }
}

/** The table has so few rows that its tree has two levels at most. */
function rowsOfTable(root: Buffer, readPage: (pageNumber: number) => Buffer): Row[] {
  if (root[PageOffset.Type] !== PageType.Interior) return rowsOfLeaf(root);
  // Each cell of an interior page holds the number of a child page, and then a row.
  const cells = cellOffsets(root, PageHeaderBytes.Interior);
  const ownRows = cells.flatMap((offset) => rowAt(root, offset + CHILD_POINTER_BYTES));
  const childPointers = [PageOffset.RightmostChild, ...cells];
  const children = childPointers.map((offset) => readPage(root.readUInt32BE(offset)));
  return [...ownRows, ...children.flatMap(rowsOfLeaf)];
}

function rowsOfLeaf(page: Buffer): Row[] {
  if (page[PageOffset.Type] !== PageType.Leaf) return [];
  return cellOffsets(page, PageHeaderBytes.Leaf).flatMap((offset) => rowAt(page, offset));
}

function cellOffsets(page: Buffer, headerBytes: number): number[] {
  const length = page.readUInt16BE(PageOffset.CellCount);
  return Array.from({ length }, (_, i) => page.readUInt16BE(headerBytes + CELL_POINTER_BYTES * i));
}

/** The row that starts at `start`, or no row if it is too long. */
function rowAt(page: Buffer, start: number): Row[] {
  let offset = start;
  const readVarint = (): number => {
    let number = 0;
    let byte;
    do {
      byte = page.readUInt8(offset++);
      number = number * 0x80 + (byte & 0x7f);
    } while (byte >= 0x80);
    return number;
  };
  const readValue = (type: number): Value => {
    if (type >= SerialType.FirstText) {
      const textStart = offset;
      offset += (type - SerialType.FirstText) >> 1;
      return page.toString('utf8', textStart, offset);
    }
    if (type === SerialType.Zero) return 0;
    if (type === SerialType.One) return 1;
    // An integer is always a row's last value, so the offset need not move past it.
    const length = INTEGER_BYTES[type];
    return length ? page.readIntBE(offset, length) : undefined;
  };
  const rowBytes = readVarint();
  if (rowBytes > MAX_ROW_BYTES) return [];
  // Skips the size of the row's header, which holds only the two types.
  readVarint();
  const keyType = readVarint();
  const valueType = readVarint();
  return [[String(readValue(keyType)), readValue(valueType)]];
}
