// Finding the traces that a run writes.
import { stat } from 'node:fs/promises';
import { setTimeout as delay } from 'node:timers/promises';
import * as vscode from 'vscode';
import { tracesOf } from '../../common/runs/claim-file';
import { newestTrace } from '../traces/trace-finder';
import type { Launch } from './launch';

const POLL_MS = 500;
/** A program that records nothing more for this long is taken to be waiting, as a server does. */
const IDLE_MS = 2000;
const BUSY_MS = 20_000;

/**
 * The trace of a command that goes on running, such as a dev server or a test watcher, once it is
 * worth showing. Nothing if the command ends before that.
 */
export async function traceWhileRunning(
  id: string,
  { folder }: Launch,
  ended: Promise<unknown>,
): Promise<string | undefined> {
  const end = ended.then(
    () => true,
    () => true,
  );
  let seen: { firstMs: number; changedMs: number; mtimeMs?: number } | undefined;
  while (!(await Promise.race([end, delay(POLL_MS, false)]))) {
    const [path] = tracesOf({ id, root: folder });
    if (!path) continue;
    const mtimeMs = (await stat(path).catch(() => undefined))?.mtimeMs;
    const now = performance.now();
    if (!seen || seen.mtimeMs !== mtimeMs)
      seen = { firstMs: seen?.firstMs ?? now, changedMs: now, mtimeMs };
    if (now - seen.changedMs >= IDLE_MS || now - seen.firstMs >= BUSY_MS) return path;
  }
  return undefined;
}

/** An OCaml program names its own file, so this is the newest that a command may have written. */
export async function ppxTraceSince(
  { folder, file }: Launch,
  sinceMs: number,
): Promise<string | undefined> {
  if (file) return undefined;
  const found = await vscode.workspace.findFiles(
    new vscode.RelativePattern(folder, '**/*_[0-9]*.db'),
    '**/{node_modules,.typetrace}/**',
  );
  return (await newestTrace(found, sinceMs))?.fsPath;
}
