// Reads a native trace's table `run` without SQLite, which takes longer to load than a short run
// takes. The layout is in https://www.sqlite.org/fileformat2.html, "B-tree Pages".
import { closeSync, lstatSync, openSync, readSync } from 'node:fs';
import { retryWhileHeld } from '../files/held-files';
import { APPLICATION_ID, type RunRecord } from '../format/schema';

const Header = { PageSize: 16, ApplicationId: 68, Size: 100 } as const;
/** `run` is the first table that a writer creates. */
const ROOT_PAGE = 2;
const INTERIOR_PAGE = 2;
const LEAF_PAGE = 10;
/** A longer row may go on in another page. Only a command, a name or a folder can be so long. */
const MAX_ROW_BYTES = 900;
const INTEGER_BYTES = [0, 1, 2, 3, 4, 6];
const SerialType = { Zero: 8, One: 9, FirstText: 13 } as const;

type Row = [key: string, value: string | number | undefined];

/** The short rows of the table, if `path` is a native trace. */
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
    const header = read(0, Header.Size);
    if (header.readUInt32BE(Header.ApplicationId) !== APPLICATION_ID) return undefined;
    const pageSize = header.readUInt16BE(Header.PageSize);
    const pageAt = (page: number): Buffer => read((page - 1) * pageSize, pageSize);
    return Object.fromEntries(rowsUnder(pageAt(ROOT_PAGE), pageAt));
  } catch (error) {
    // A damaged page points outside itself.
    if (error instanceof RangeError) return undefined;
    throw error;
  } finally {
    closeSync(fd);
  }
}

/** The table has so few rows that the children of its root are leaves. */
function rowsUnder(root: Buffer, pageAt: (page: number) => Buffer): Row[] {
  const leafRows = (page: Buffer): Row[] =>
    page[0] === LEAF_PAGE ? cellsOf(page, 8).flatMap((at) => rowAt(page, at)) : [];
  if (root[0] !== INTERIOR_PAGE) return leafRows(root);
  const cells = cellsOf(root, 12);
  const children = [8, ...cells].map((at) => pageAt(root.readUInt32BE(at)));
  return [...cells.flatMap((at) => rowAt(root, at + 4)), ...children.flatMap(leafRows)];
}

function cellsOf(page: Buffer, headerSize: number): number[] {
  const length = page.readUInt16BE(3);
  return Array.from({ length }, (_, i) => page.readUInt16BE(headerSize + 2 * i));
}

/** The row of the cell at `at`, or none if it is long. */
function rowAt(page: Buffer, at: number): Row[] {
  const varint = (): number => {
    for (let number = 0; ;) {
      const byte = page.readUInt8(at++);
      number = number * 128 + (byte & 127);
      if (byte < 128) return number;
    }
  };
  const value = (type: number): Row[1] => {
    if (type >= SerialType.FirstText) {
      return page.toString('utf8', at, (at += (type - SerialType.FirstText) >> 1));
    }
    if (type === SerialType.Zero || type === SerialType.One) return type - SerialType.Zero;
    const length = INTEGER_BYTES[type];
    return length ? page.readIntBE(at, length) : undefined;
  };
  if (varint() > MAX_ROW_BYTES) return [];
  // The size of the row's header, which holds just the two types.
  varint();
  const [keyType, valueType] = [varint(), varint()];
  return [[String(value(keyType)), value(valueType)]];
}
