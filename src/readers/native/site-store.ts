import { LRUCache } from 'lru-cache';
import { MalformedData } from '../../format/bytes';
import type { Location } from '../../model/location';
import type { SiteRecord } from '../../model/site';
import type { Label, StoredSource } from '../../model/trace';
import type { Database } from '../sqlite/database';

/** Its name has the annotation, if the marker asked for it. */
export interface Site extends Label {
  mode: string;
  flat: boolean;
  location: Location;
}

type SiteRow = [string, string, number, string, number, number, number, number, number];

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
      `SELECT name || coalesce(': ' || annotation, ''), mode || '', flat, path || '',
              start_line, start_column, end_line, end_column, kind IN ('function', 'entry')
       FROM sites JOIN files ON files.id = sites.file WHERE sites.id = ?`,
      id,
    );
    if (!row) throw new MalformedData(`site ${id} is missing`);
    const [name, mode, flat, path, startLine, startColumn, endLine, endColumn, isCall] = row;
    return {
      key: id,
      isCall: Boolean(isCall),
      name,
      mode,
      flat: Boolean(flat),
      location: { path, startLine, startColumn, endLine, endColumn, columnUnit: 'utf16' },
    };
  }
}
