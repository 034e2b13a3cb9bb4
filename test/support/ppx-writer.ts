import { copyFileSync } from 'node:fs';
import path from 'node:path';
import { Database } from 'node-sqlite3-wasm';
import { Project, ROOT } from './project';

/**
 * A ppx_minidebug database of `nodes`, with times of our choosing. A node is
 * `{ name, from, to, children }` for a scope, or `{ name, text, isResult }`.
 */
export function writePpx(nodes, sql = '') {
  const file = new Project().path('made_1.db');
  copyFileSync(path.join(ROOT, 'test/fixtures/ppx/3.1.0/unicode/unicode_1.db'), file);
  const db = new Database(file);
  db.exec('PRAGMA foreign_keys = OFF; BEGIN; DELETE FROM entries; DELETE FROM value_atoms');
  const atom = (text) => {
    if (text === undefined) return null;
    db.run('INSERT OR IGNORE INTO value_atoms (value_hash, value_content) VALUES (?1, ?1)', text);
    return db.get('SELECT value_id FROM value_atoms WHERE value_hash = ?', text).value_id;
  };
  let scopes = 0;
  const add = (parent, siblings) =>
    siblings.forEach(({ name, text, isResult = false, from = 0, to = from, children }, seq) => {
      const scope = children ? ++scopes : null;
      const row = [parent, 2 * seq, scope, atom(name), atom(text), from, to, isResult];
      db.run("INSERT INTO entries VALUES (?, ?, ?, 0, ?, NULL, ?, NULL, ?, ?, ?, 1, 'debug')", row);
      if (children) add(scope, children);
    });
  add(0, nodes);
  db.exec(`${sql}; COMMIT`);
  db.close();
  return file;
}
