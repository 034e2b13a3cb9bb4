// `.typetrace/.runs/<run id>` lists the files of one run, a line each, in the order of creation.
import { appendFileSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { isFile } from '../files/folders';
import { codeOf } from '../model/input-error';
import { removeTrace, runIdOf } from './own-files';
import { RUN_ID } from './run-plan';

export const TRACE_FOLDER = '.typetrace';

export interface LedgerLine {
  /** The process that writes the file. */
  pid: number;
  path: string;
}

export function ledgerFolder(root: string): string {
  return join(root, TRACE_FOLDER, '.runs');
}

export function readLedger(root: string, id: string): LedgerLine[] {
  const ledger = join(ledgerFolder(root), id);
  const text = isFile(ledger) ? readFileSync(ledger, 'utf8') : '';
  return Array.from(text.matchAll(/^(\d+) (.+)\n/gm), ([, pid, name]) => ({
    pid: Number(pid),
    path: join(root, TRACE_FOLDER, basename(name!)),
  }));
}

export function addToLedger(root: string, id: string, path: string): void {
  appendFileSync(join(ledgerFolder(root), id), `${process.pid} ${basename(path)}\n`);
}

/** Deletes all but the newest `keep` runs, sparing those that are still being written. */
export function pruneRuns(root: string, keep: number): void {
  const ids = readdirSync(ledgerFolder(root)).filter((name) => RUN_ID.exec(name)?.[0] === name);
  for (const id of ids.sort().slice(0, -keep)) {
    try {
      const lines = readLedger(root, id);
      if (lines.length === 0 || lines.some(({ pid }) => isRunning(pid))) continue;
      for (const { path } of lines) if (runIdOf(path) === id) removeTrace(path);
      rmSync(join(ledgerFolder(root), id), { force: true });
    } catch {
      // Another run is pruning it, or it is open and Windows will not delete it. Next time, then.
    }
  }
}

export function isRunning(pid: number | undefined): boolean {
  if (!Number.isInteger(pid) || !pid || pid < 0) return false;
  try {
    return process.kill(pid, 0) && !isZombie(pid);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

/** A killed process takes signals until it is reaped, which in a container may be never. */
function isZombie(pid: number): boolean {
  try {
    return /\) Z [^)]*$/.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}
