// The tables of ppx_minidebug's schema version 3.
//
// A row of `entries` is one child in the list `scope_id`, and `seq_id` orders it among its
// siblings. Its `child_scope_id` names the list of its own children: positive for a scope, negative
// for the parts of a large value, and NULL for a leaf. Each distinct text is stored once, as an
// atom in `value_atoms`, and the row refers to the atoms of its name (`message`), location and
// value (`data`).

/** The text of a value that has parts but no head of its own. */
export const NO_HEAD_TEXT = '<scope>';

const CREATE_VERSION = `
  CREATE TABLE IF NOT EXISTS schema_version (version INTEGER PRIMARY KEY);
  INSERT OR IGNORE INTO schema_version VALUES (3);`;

export const CREATE_TABLES = `${CREATE_VERSION}
  CREATE TABLE value_atoms (value_id INTEGER PRIMARY KEY, value_hash TEXT UNIQUE NOT NULL,
    value_content TEXT NOT NULL, value_type TEXT, size_bytes INTEGER);
  CREATE TABLE entries (scope_id INTEGER NOT NULL, seq_id INTEGER NOT NULL, child_scope_id INTEGER,
    depth INTEGER NOT NULL, message_value_id INTEGER, location_value_id INTEGER,
    data_value_id INTEGER, structure_value_id INTEGER, elapsed_start_ns INTEGER NOT NULL,
    elapsed_end_ns INTEGER, is_result BOOLEAN DEFAULT FALSE, log_level INTEGER, entry_type TEXT);
  CREATE TABLE entry_parents (scope_id INTEGER NOT NULL, parent_id INTEGER,
    PRIMARY KEY (scope_id, parent_id));`;

/** The indexes that our own reader needs. */
export const CREATE_INDEXES = `
  CREATE UNIQUE INDEX idx_entries_place ON entries (scope_id, seq_id);
  CREATE INDEX idx_entries_child_scope ON entries (child_scope_id);`;

/** The indexes that only other tools use, such as ppx_minidebug's viewer. */
export const CREATE_EXTRA_INDEXES = `
  CREATE INDEX idx_entries_depth ON entries (depth);
  CREATE INDEX idx_value_hash ON value_atoms (value_hash);`;

/** Only other tools read `entry_parents`. */
export const FILL_ENTRY_PARENTS = `
  INSERT OR IGNORE INTO entry_parents SELECT child_scope_id, nullif(scope_id, 0) FROM entries
    WHERE child_scope_id IS NOT NULL;`;

/** The tables of `NAME_meta.db`, which lists the runs called NAME. */
export const CREATE_META_TABLES = `${CREATE_VERSION}
  CREATE TABLE IF NOT EXISTS runs (run_id INTEGER PRIMARY KEY AUTOINCREMENT, run_name TEXT,
    timestamp TEXT NOT NULL, elapsed_ns INTEGER NOT NULL, command_line TEXT, db_file TEXT NOT NULL,
    status TEXT DEFAULT 'active');
  CREATE INDEX IF NOT EXISTS idx_runs_timestamp ON runs (timestamp DESC);
  CREATE INDEX IF NOT EXISTS idx_runs_name ON runs (run_name);`;
