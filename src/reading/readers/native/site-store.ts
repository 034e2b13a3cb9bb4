import { LRUCache } from 'lru-cache';
import type { Label, Variable } from '../../../common/model/entry';
import { DamageError } from '../../../common/model/input-error';
import type { Point } from '../../../common/model/location';
import type { SiteKind, SiteRecord } from '../../../common/model/site';
import type { StoredSource } from '../../../common/model/trace';
import type { Database } from '../../storage/sqlite/database';

/** A site's label, with what else its entries need to be shown. */
export interface SiteLabel extends Label {
  mode: string;
  /** The site's values are shown in full and never unfold: the marker option `show`. */
  isFlat: boolean;
}

type SiteRow = [
  name: string,
  annotation: string | null,
  kind: SiteKind,
  mode: string,
  flat: number,
  path: string,
  startLine: number,
  startColumn: number,
  endLine: number,
  endColumn: number,
  declarationLine: number | null,
  declarationColumn: number | null,
];

/** The first version of the format whose sites say where a variable is declared. */
const HAS_DECLARATIONS_SINCE = 3;

/** `|| ''` makes a text of whatever a damaged file holds in the column. */
const selectSite = (declarationColumns: string): string => `
  SELECT coalesce(name || '', ''), annotation || '', kind, mode || '', flat, path || '',
         start_line, start_column, end_line, end_column, ${declarationColumns}
  FROM sites JOIN files ON files.id = sites.file WHERE sites.id = ?`;

/** The source is read as bytes, because sql.js would cut a text at its first NUL. */
const SELECT_LATEST_FILE =
  'SELECT id, CAST(source AS BLOB) FROM files WHERE path = ? ORDER BY id DESC LIMIT 1';

const SELECT_SITES_OF_FILE = `
  SELECT json_object('kind', kind, 'name', name, 'mode', mode, 'level', level,
    'startLine', start_line, 'startColumn', start_column,
    'endLine', end_line, 'endColumn', end_column)
  FROM sites WHERE file = ?`;

/** The class in `Cart.add`. */
const CLASS_PREFIX = /^[\p{ID_Continue}$]+\./u;

/** Reads the tables `sites` and `files`. Call its methods only inside `Database.read`. */
export class SiteStore {
  private readonly cache = new LRUCache<number, SiteLabel>({ max: 20_000 });

  private readonly selectSite: string;

  constructor(private readonly db: Database) {
    const version = db.read(() => db.firstNumber('PRAGMA user_version')) ?? 0;
    const hasDeclarations = version >= HAS_DECLARATIONS_SINCE;
    this.selectSite = selectSite(
      hasDeclarations ? 'declaration_line, declaration_column' : 'NULL, NULL',
    );
  }

  get(siteId: number): SiteLabel {
    let site = this.cache.get(siteId);
    if (!site) {
      site = this.load(siteId);
      this.cache.set(siteId, site);
    }
    return site;
  }

  source(path: string): StoredSource | undefined {
    const [file] = this.db.all<[number, Uint8Array]>(SELECT_LATEST_FILE, path);
    if (!file) return undefined;
    const [fileId, bytes] = file;
    const sites = this.db.all<[string]>(SELECT_SITES_OF_FILE, fileId);
    return {
      text: Buffer.from(bytes).toString(),
      sites: sites.map(([json]) => JSON.parse(json) as SiteRecord),
    };
  }

  clear(): void {
    this.cache.clear();
  }

  private load(siteId: number): SiteLabel {
    const [row] = this.db.all<SiteRow>(this.selectSite, siteId);
    if (!row) throw new DamageError(`site ${siteId} is missing`);
    const [name, annotation, kind, mode, flat, path, ...range] = row;
    const [startLine, startColumn, endLine, endColumn, line, column] = range;
    // Only a function's name starts with a class. A log is named by its expression, such as `p.x`.
    const shortName = kind === 'function' ? name.replace(CLASS_PREFIX, '') : name;
    return {
      key: siteId,
      kind,
      isCall: kind === 'function' || kind === 'entry',
      name: annotation === null ? name : `${name}: ${annotation}`,
      declaration: { qualifiedName: name, shortName },
      mode,
      isFlat: Boolean(flat),
      // The runtime's own sites, such as that for output from untraced code, are in no file.
      location:
        path === ''
          ? undefined
          : { path, startLine, startColumn, endLine, endColumn, columnUnit: 'utf16' },
      variable: variableOf(kind, name, { line: startLine, column: startColumn }),
      declaredAt: line === null ? undefined : { line, column: column ?? 0 },
    };
  }
}

function variableOf(kind: SiteKind, name: string, start: Point): Variable | undefined {
  if (kind === 'receiver') return { name };
  return kind === 'parameter' || kind === 'binding' ? { name, declaredAt: start } : undefined;
}
