import { LRUCache } from 'lru-cache';
import type { Label } from '../../../common/model/entry';
import { DamageError } from '../../../common/model/input-error';
import type { Location } from '../../../common/model/location';
import type { SiteRecord } from '../../../common/model/site';
import type { StoredSource } from '../../../common/model/trace';
import type { Database } from '../../storage/sqlite/database';

/** Its name has the annotation, if the marker asked for it. */
export interface Site extends Label {
  mode: string;
  flat: boolean;
  location: Location;
}

type SiteRow = [
  name: string,
  annotation: string | null,
  kind: string,
  mode: string,
  flat: number,
  path: string,
  ...range: [number, number, number, number],
];

/** The class in `Cart.add`. */
const CLASS_PREFIX = /^[\p{ID_Continue}$]+\./u;

export class SiteStore {
  private readonly cache = new LRUCache<number, Site>({ max: 20_000 });

  constructor(private readonly db: Database) {}

  get(id: number): Site {
    let site = this.cache.get(id);
    if (!site) this.cache.set(id, (site = this.load(id)));
    return site;
  }

  source(path: string): StoredSource | undefined {
    const [file] = this.db.all<[number, Uint8Array]>(
      'SELECT id, CAST(source AS BLOB) FROM files WHERE path = ? ORDER BY id DESC LIMIT 1',
      path,
    );
    if (!file) return undefined;
    const sites = this.db.all<[string]>(
      `SELECT json_object('kind', kind, 'name', name, 'mode', mode, 'level', level,
         'startLine', start_line, 'startColumn', start_column,
         'endLine', end_line, 'endColumn', end_column) FROM sites WHERE file = ?`,
      file[0],
    );
    return {
      text: Buffer.from(file[1]).toString(),
      sites: sites.map(([json]) => JSON.parse(json) as SiteRecord),
    };
  }

  clear(): void {
    this.cache.clear();
  }

  private load(id: number): Site {
    const [row] = this.db.all<SiteRow>(
      `SELECT coalesce(name || '', ''), annotation || '', kind, mode || '', flat, path || '',
              start_line, start_column, end_line, end_column
       FROM sites JOIN files ON files.id = sites.file WHERE sites.id = ?`,
      id,
    );
    if (!row) throw new DamageError(`site ${id} is missing`);
    const [name, annotation, kind, mode, flat, path, ...range] = row;
    const [startLine, startColumn, endLine, endColumn] = range;
    return {
      key: id,
      isCall: kind === 'function' || kind === 'entry',
      name: annotation === null ? name : `${name}: ${annotation}`,
      // The name of a log is any expression, and `1000 + p.x` is not a kind of `x`.
      declaration: {
        qualifiedName: name,
        shortName: kind === 'function' ? name.replace(CLASS_PREFIX, '') : name,
      },
      mode,
      flat: Boolean(flat),
      location: { path, startLine, startColumn, endLine, endColumn, columnUnit: 'utf16' },
    };
  }
}
