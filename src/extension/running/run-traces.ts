// Finds the trace of a run that is still going, and the trace of an OCaml program's run.
import { setTimeout as delay } from 'node:timers/promises';
import * as vscode from 'vscode';
import { tracesOf } from '../../common/runs/claim-file';
import { NUMBERED_TRACE_GLOB, TRACE_FOLDER } from '../../common/runs/trace-name';
import { newestTrace, statIfExists } from '../traces/trace-finder';
import type { Launch } from './launch';

const POLL_INTERVAL_MS = 500;
/** A program that records nothing more for this long is taken to be waiting, as a server does. */
const SHOW_WHEN_IDLE_MS = 2000;
/** A program that keeps on recording has its trace shown this long after the trace appeared. */
const SHOW_WHEN_BUSY_MS = 20_000;

/**
 * Waits until the trace of a command that keeps running, such as a dev server or a test watcher, is
 * worth showing, and returns its path. Returns nothing if the command ends before that.
 */
export async function traceWhileRunning(
  runId: string,
  { folder }: Launch,
  ended: Promise<unknown>,
): Promise<string | undefined> {
  const end = Promise.allSettled([ended]).then(() => 'ended' as const);
  let appearedMs: number | undefined;
  let lastWrite: { mtimeMs: number | undefined; noticedMs: number } | undefined;
  while ((await Promise.race([end, delay(POLL_INTERVAL_MS)])) !== 'ended') {
    const [path] = tracesOf({ id: runId, root: folder });
    if (!path) continue;
    const mtimeMs = (await statIfExists(path))?.mtimeMs;
    const nowMs = performance.now();
    appearedMs ??= nowMs;
    if (!lastWrite || lastWrite.mtimeMs !== mtimeMs) lastWrite = { mtimeMs, noticedMs: nowMs };
    const isIdle = nowMs - lastWrite.noticedMs >= SHOW_WHEN_IDLE_MS;
    if (isIdle || nowMs - appearedMs >= SHOW_WHEN_BUSY_MS) return path;
  }
  return undefined;
}

/**
 * An OCaml program chooses its trace's name and folder itself. So the newest ppx_minidebug trace
 * under the run's folder is taken for the run's, if it was written after `sinceMs`.
 */
export async function ppxTraceSince(
  { folder, file }: Launch,
  sinceMs: number,
): Promise<string | undefined> {
  // Only a command is taken to have started an OCaml program, never a script.
  if (file) return undefined;
  const candidates = await vscode.workspace.findFiles(
    new vscode.RelativePattern(folder, `**/${NUMBERED_TRACE_GLOB}`),
    `**/{node_modules,${TRACE_FOLDER}}/**`,
  );
  const trace = await newestTrace(candidates, sinceMs);
  return trace?.fsPath;
}
