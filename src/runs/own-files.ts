// We delete or replace a file only when its own bytes say that we wrote it.
import { closeSync, existsSync, lstatSync, openSync, readSync, rmSync } from 'node:fs';
import { extname } from 'node:path';
import { APPLICATION_ID } from '../format/schema';
import { InputError, messageOf } from '../model/input-error';
import { RUN_ID } from './run-plan';

const APPLICATION_ID_OFFSET = 68;
/** The table `run` is the first in the file, and its rows are short but for the command. */
const HEAD_SIZE = 1 << 16;

/** The id of the run that wrote `path`, if that is a native trace. */
export function runIdOf(path: string): string | undefined {
  if (!lstatSync(path, { throwIfNoEntry: false })?.isFile()) return undefined;
  const head = Buffer.alloc(HEAD_SIZE);
  const fd = openSync(path, 'r');
  try {
    readSync(fd, head);
  } finally {
    closeSync(fd);
  }
  if (head.readUInt32BE(APPLICATION_ID_OFFSET) !== APPLICATION_ID) return undefined;
  return RUN_ID.exec(head.toString('latin1'))?.[0];
}

export function removeTrace(path: string): void {
  rmSync(`${path}-journal`, { force: true });
  rmSync(`${path}.lock`, { force: true, recursive: true });
  rmSync(path, { force: true });
}

/** A run's files are `x.db`, then `x.2.db`, `x.3.db` and so on. */
export function nthFile(first: string, n: number): string {
  const ending = extname(first);
  return n === 1 ? first : `${first.slice(0, first.length - ending.length)}.${n}${ending}`;
}

/** The files of the run `id`, whose first file is `first`. */
export function filesOfRun(first: string, id: string): string[] {
  const files: string[] = [];
  for (let n = 1; existsSync(nthFile(first, n)); n++) files.push(nthFile(first, n));
  return files.filter((file) => runIdOf(file) === id);
}

/** Makes way for a run that writes to `out`, by deleting the run that last did. */
export function clearOutput(out: string): void {
  try {
    const stats = lstatSync(out, { throwIfNoEntry: false });
    if (!stats) return;
    const id = runIdOf(out);
    if (id) filesOfRun(out, id).forEach(removeTrace);
    else if (stats.isFile() && stats.size === 0) removeTrace(out);
    else throw new Error('it exists, and is not a trace that Typetrace wrote');
  } catch (error) {
    throw new InputError(`Cannot write to ${out}: ${messageOf(error)}.`);
  }
}
