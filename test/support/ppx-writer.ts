import { copyFileSync } from 'node:fs';
import { Database } from 'node-sqlite3-wasm';
import { ROOTS } from '../../src/common/model/ids';
import { fixture, Project } from './project';

const INSERT_ATOM = 'INSERT OR IGNORE INTO value_atoms (value_hash, value_content) VALUES (?1, ?1)';
const INSERT_ENTRY = `
  INSERT INTO entries (scope_id, seq_id, child_scope_id, message_value_id, data_value_id,
    elapsed_start_ns, elapsed_end_ns, is_result, depth, log_level, entry_type)
  VALUES (?, ?, ?, ?, ?, ?, ?, ?, 0, 1, 'debug')`;

/**
 * Writes a ppx_minidebug database with exactly the given tree and times, and returns its path.
 * A scope is `{ name, from, to, children }`, and a value is `{ name, text, isResult }`.
 * `extraSql` runs last, so a test can damage the rows with it.
 */
export function writePpx(roots, extraSql = '') {
  const file = new Project().path('made_1.db');
  // An emptied fixture has the very schema that ppx_minidebug creates.
  copyFileSync(fixture('ppx/3.1.0/unicode/unicode_1.db'), file);
  const db = new Database(file);
  db.exec('PRAGMA foreign_keys = OFF; BEGIN; DELETE FROM entries; DELETE FROM value_atoms');

  function atomId(text) {
    if (text === undefined) return null;
    db.run(INSERT_ATOM, text);
    return db.get('SELECT value_id FROM value_atoms WHERE value_hash = ?', text).value_id;
  }

  let scopeCount = 0;
  function addChildren(parent, nodes) {
    for (const [position, node] of nodes.entries()) {
      const { name, text, isResult = false, from = 0, to = from, children } = node;
      const scope = children ? ++scopeCount : null;
      // Real files have gaps in `seq_id` too.
      const seq = 2 * position;
      db.run(INSERT_ENTRY, [parent, seq, scope, atomId(name), atomId(text), from, to, isResult]);
      if (children) addChildren(scope, children);
    }
  }

  addChildren(ROOTS, roots);
  db.exec(`${extraSql}; COMMIT`);
  db.close();
  return file;
}
