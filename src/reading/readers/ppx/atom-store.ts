// Reads the table `value_atoms`, which holds each distinct name, location and value text once.
import { LRUCache } from 'lru-cache';
import { decodeRaw } from '../../../common/files/raw-text';
import type { Label } from '../../../common/model/entry';
import type { Database } from '../../storage/sqlite/database';
import { parseLabel } from './stored-label';

/** Our queries select this in place of an atom's id that is NULL. Real ids start at 1. */
const NO_ATOM = 0;

/** Looking through the atoms is one query that nothing can interrupt, so it must stay short. */
const MAX_ATOMS_SEARCHED = 200_000;

/**
 * SQL for the content of the atom whose id is `idExpression`. It selects bytes, because a text may
 * hold NUL or invalid UTF-8, which sql.js would cut or replace.
 */
export function atomBytesSql(idExpression: string): string {
  return `(SELECT CAST(value_content AS BLOB) FROM value_atoms WHERE value_id = ${idExpression})`;
}

export function missingAtomReason(atomId: number): string {
  return `value ${atomId} is missing`;
}

/** `bytes` is what `atomBytesSql` selected, and is null if the atom is missing. */
export function decodeAtom(atomId: number, bytes: Uint8Array | null): string {
  return bytes ? decodeRaw(bytes) : `<damaged: ${missingAtomReason(atomId)}>`;
}

export class AtomStore {
  private readonly texts = new LRUCache<number, string>({
    maxSize: 4e6,
    sizeCalculation: (text) => Math.min(50 + text.length, 1e6),
  });
  private readonly labels = new LRUCache<string, Label>({ max: 20_000 });

  constructor(private readonly db: Database) {}

  text(atomId: number): string {
    if (atomId === NO_ATOM) return '';
    let text = this.texts.get(atomId);
    if (text === undefined) {
      const bytes = this.db.read(() => this.db.firstValue(`SELECT ${atomBytesSql('?1')}`, atomId));
      text = decodeAtom(atomId, bytes as Uint8Array | null);
      this.texts.set(atomId, text);
    }
    return text;
  }

  label(nameAtom: number, locationAtom: number): Label {
    const key = `${nameAtom} ${locationAtom}`;
    let label = this.labels.get(key);
    if (!label) {
      label = parseLabel(key, this.text(nameAtom), this.text(locationAtom));
      this.labels.set(key, label);
    }
    return label;
  }

  /**
   * The ids of the atoms that contain `needle`, ignoring case. Returns nothing if there are more
   * than `maxCount`, or if the trace has too many atoms to look through.
   */
  idsContaining(needle: string, maxCount: number): number[] | undefined {
    const { db } = this;
    const atomCount = db.read(() => db.firstNumber('SELECT max(value_id) FROM value_atoms')) ?? 0;
    if (atomCount > MAX_ATOMS_SEARCHED) return undefined;
    const sql = 'SELECT value_id FROM value_atoms WHERE instr(lower(value_content), ?) LIMIT ?';
    const rows = db.read(() => db.all<[number]>(sql, needle.toLowerCase(), maxCount + 1));
    return rows.length <= maxCount ? rows.map(([id]) => Number(id)) : undefined;
  }

  clear(): void {
    this.texts.clear();
    this.labels.clear();
  }
}
