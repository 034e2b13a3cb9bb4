import { setFlagsFromString } from 'node:v8';
import type * as Sqlite from 'node-sqlite3-wasm';

const FLAG = '--wasm-tiering-budget';
const DEFAULT_BUDGET = parseInt(process.versions.node) < 22 ? 1_800_000 : 13_000_000;
const PATIENT_BUDGET = 2_000_000_000;

/**
 * After SQLite's first few statements V8 starts to optimise it, and a process cannot exit until that
 * is done, some 200 ms later. The budget that triggers it is read as a module is compiled, so it is
 * raised for that moment only, while the traced thread is waiting. `flags` are the program's.
 */
export function loadSqlite(flags: string): typeof Sqlite {
  const isOurs = !/--wasm.tiering.budget/.test(flags);
  if (isOurs) setFlagsFromString(`${FLAG}=${PATIENT_BUDGET}`);
  try {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- it compiles as it loads
    return require('node-sqlite3-wasm') as typeof Sqlite;
  } finally {
    if (isOurs) setFlagsFromString(`${FLAG}=${DEFAULT_BUDGET}`);
  }
}
