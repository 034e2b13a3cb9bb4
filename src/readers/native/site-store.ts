import { LRUCache } from 'lru-cache';
import { MalformedData } from '../../format/bytes';
import type { Location } from '../../model/location';
import type { Label } from '../../model/trace';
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
