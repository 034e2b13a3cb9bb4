// The native file's tables, which docs/reference/file-format.md describes. A file that any release
// has written must open in every later release.

/** "TYTR", in SQLite's `application_id`. */
export const APPLICATION_ID = 0x54595452;

/** In SQLite's `user_version`. */
export const FORMAT_VERSION = 3;

export const SCHEMA = `
  PRAGMA application_id = ${APPLICATION_ID};
  PRAGMA user_version = ${FORMAT_VERSION};
  CREATE TABLE run (key TEXT PRIMARY KEY, value) WITHOUT ROWID;
  CREATE TABLE files (id INTEGER PRIMARY KEY, path TEXT NOT NULL, source TEXT NOT NULL);
  CREATE TABLE sites (
    id INTEGER PRIMARY KEY, file INTEGER NOT NULL, kind TEXT NOT NULL, name TEXT NOT NULL,
    mode TEXT NOT NULL, level INTEGER NOT NULL, annotation TEXT, flat INTEGER NOT NULL,
    start_line INTEGER NOT NULL, start_column INTEGER NOT NULL,
    end_line INTEGER NOT NULL, end_column INTEGER NOT NULL,
    declaration_line INTEGER, declaration_column INTEGER);
  CREATE TABLE over_budget (site INTEGER PRIMARY KEY, full_values INTEGER NOT NULL);
  CREATE TABLE entry_blocks (id INTEGER PRIMARY KEY, entries INTEGER NOT NULL, data BLOB NOT NULL);
  CREATE TABLE value_blocks (first_id INTEGER PRIMARY KEY, data BLOB NOT NULL);
  CREATE TABLE late_children (
    scope INTEGER, block INTEGER, children INTEGER NOT NULL, results INTEGER NOT NULL,
    PRIMARY KEY (scope, block)) WITHOUT ROWID;
  CREATE TABLE late_ends (
    scope INTEGER PRIMARY KEY, ending INTEGER NOT NULL, end_ns INTEGER NOT NULL);
`;

/** The sites whose values a budget has cut. The table is there from version 3 on. */
export const SELECT_OVER_BUDGET = `
  SELECT name || '' AS name, path || '' AS path, start_line AS line, full_values AS fullValues
  FROM over_budget JOIN sites ON sites.id = site JOIN files ON files.id = file`;

/** The rows of table `run`. Readers ignore keys that they do not know. */
export interface RunRecord {
  /** Shared by the files of all the processes and threads of one run. */
  id: string;
  name: string;
  command: string;
  root: string;
  /** The moment that entries' times count from, in ISO 8601. */
  started_at: string;
  pid: number;
  /** Distinguishes the process from a later one that is given the same PID. */
  process_mark?: string;
  thread: number;
  /** Missing while the program runs, and stays missing if the program was killed. */
  exit_code?: number;
  /** 1 if the file was completed before its thread ended, as by a tracer's `close`. */
  closed?: number;
  /** Why recording stopped before the program did. */
  stopped?: string;
  /** Readers show only the last so many children of each scope. */
  keep_last?: number;
  /** 1 if the setting `console` was off. */
  no_console?: number;
}
