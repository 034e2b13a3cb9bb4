// What node-sqlite3-wasm gets for `node:fs`; scripts/lib/sqlite-on-windows.mjs sees to that. SQLite's
// own Windows layer waits for a held file, but this build of it gives up at once.
import * as fs from 'node:fs';
import { retryWhileHeld } from './held-files';

/** Giving up ends a recording for good. The traced thread waits three times as long for its writer. */
const PATIENCE_MS = 10_000;

function patient<Args extends unknown[], Result>(
  operation: (...args: Args) => Result,
): (...args: Args) => Result {
  return (...args) => retryWhileHeld(() => operation(...args), PATIENCE_MS);
}

export const { accessSync, closeSync, constants, fstatSync, fsyncSync, readFileSync } = fs;
export const openSync = patient(fs.openSync);
export const readSync = patient(fs.readSync);
export const writeSync = patient(fs.writeSync);
export const ftruncateSync = patient(fs.ftruncateSync);
export const unlinkSync = patient(fs.unlinkSync);
export const mkdirSync = patient(fs.mkdirSync);
export const rmdirSync = patient(fs.rmdirSync);
