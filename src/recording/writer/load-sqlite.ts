import { setFlagsFromString } from 'node:v8';
import type * as Sqlite from 'node-sqlite3-wasm';

const FLAG = '--wasm-tiering-budget';
/** V8's own value, which Node has no way to read. */
const DEFAULT_BUDGET = parseInt(process.versions.node) < 22 ? 1_800_000 : 13_000_000;
const RAISED_BUDGET = 2_000_000_000;

/**
 * Loads SQLite so that V8 does not soon optimise its WebAssembly. V8 would start on that after the
 * first few statements, and the process could not exit until it was done, some 200 ms later.
 *
 * V8 reads the budget that triggers it as a module is compiled. The flag holds for the whole
 * process, so it is raised for that moment only, while the traced thread is waiting. If the user
 * has set it in `nodeFlags`, it is left alone.
 */
export function loadSqlite(nodeFlags: string): typeof Sqlite {
  const mayChangeFlag = !/--wasm.tiering.budget/.test(nodeFlags);
  if (mayChangeFlag) setFlagsFromString(`${FLAG}=${RAISED_BUDGET}`);
  try {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- it compiles as it loads
    return require('node-sqlite3-wasm') as typeof Sqlite;
  } finally {
    if (mayChangeFlag) setFlagsFromString(`${FLAG}=${DEFAULT_BUDGET}`);
  }
}
