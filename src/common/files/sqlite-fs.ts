// The build gives node-sqlite3-wasm this module in place of `node:fs`
// (scripts/lib/sqlite-on-windows.mjs). Native SQLite on Windows waits for a file that another
// program holds, but this build of SQLite gives up at once, so these functions do the waiting.
import * as fs from 'node:fs';
import { retryWhileHeld } from './held-files';

/**
 * This is long because giving up ends the recording. The traced thread waits three times as long.
 */
const TIMEOUT_MS = 10_000;

function retrying<Args extends unknown[], Result>(
  operation: (...args: Args) => Result,
): (...args: Args) => Result {
  return (...args) => retryWhileHeld(() => operation(...args), TIMEOUT_MS);
}

export const { accessSync, closeSync, constants, fstatSync, fsyncSync, readFileSync } = fs;
export const openSync = retrying(fs.openSync);
export const readSync = retrying(fs.readSync);
export const writeSync = retrying(fs.writeSync);
export const ftruncateSync = retrying(fs.ftruncateSync);
export const unlinkSync = retrying(fs.unlinkSync);
export const mkdirSync = retrying(fs.mkdirSync);
export const rmdirSync = retrying(fs.rmdirSync);
