// Finds the traces in the workspace. A name only makes a file a candidate: `backup_2024.db` is
// named like a trace too. So a worker opens each candidate to check it.
import type { Stats } from 'node:fs';
import { stat } from 'node:fs/promises';
import * as vscode from 'vscode';
import type { RunInfo } from '../../common/model/run-info';
import { NUMBERED_TRACE_GLOB, TRACE_EXTENSION, TRACE_FOLDER } from '../../common/runs/trace-name';
import { logBug } from '../log';
import { WorkerClient } from '../worker-client';
import type { RunsWorker } from '../workers/runs-worker';

/** Matches any database in a `.typetrace` folder, and names like `debug_3.db` anywhere. */
export const TRACE_GLOB = `**/{${TRACE_FOLDER}/*${TRACE_EXTENSION},${NUMBERED_TRACE_GLOB}}`;

const MAX_LISTED_FILES = 1000;

interface Candidate {
  uri: vscode.Uri;
  sizeBytes: number;
  modifiedMs: number;
  /** Missing if the file is not a trace. */
  run?: RunInfo;
}

export interface FoundTrace extends Candidate {
  run: RunInfo;
}

/** Lists the workspace's traces. It opens a file again only if its size or time has changed. */
export class TraceFinder {
  private candidatesByPath = new Map<string, Candidate>();

  /** The run that started last comes first. */
  async list(): Promise<FoundTrace[]> {
    const candidates = new Map<string, Candidate>();
    await withRunReader(async (readRun) => {
      for (const uri of await findTraceCandidates(MAX_LISTED_FILES)) {
        const stats = await statIfExists(uri.fsPath);
        if (!stats) continue;
        const known = this.candidatesByPath.get(uri.fsPath);
        const isUnchanged = known?.sizeBytes === stats.size && known.modifiedMs === stats.mtimeMs;
        const run = isUnchanged ? known.run : await readRun(uri);
        candidates.set(uri.fsPath, { uri, sizeBytes: stats.size, modifiedMs: stats.mtimeMs, run });
      }
    });
    this.candidatesByPath = candidates;
    const traces = [...candidates.values()].filter(isTrace);
    return traces.sort((a, b) => startTimeMs(b) - startTimeMs(a));
  }
}

/** The workspace's files that are named like traces. */
export function findTraceCandidates(maxFiles: number): Thenable<vscode.Uri[]> {
  return vscode.workspace.findFiles(TRACE_GLOB, '**/node_modules/**', maxFiles);
}

/** Of the candidates that really are traces, the one modified last, but not before `sinceMs`. */
export async function newestTrace(
  candidates: vscode.Uri[],
  sinceMs = 0,
): Promise<vscode.Uri | undefined> {
  const files = await Promise.all(
    candidates.map(async (uri) => {
      const stats = await statIfExists(uri.fsPath);
      return { uri, modifiedMs: stats?.mtimeMs ?? -Infinity };
    }),
  );
  const newestFirst = files
    .filter(({ modifiedMs }) => modifiedMs >= sinceMs)
    .sort((a, b) => b.modifiedMs - a.modifiedMs);
  return withRunReader(async (readRun) => {
    for (const { uri } of newestFirst) {
      if (await readRun(uri)) return uri;
    }
    return undefined;
  });
}

/** When the trace's run started. If the trace does not say, the file's time stands in. */
export function startTimeMs({ run, modifiedMs }: FoundTrace): number {
  return Date.parse(run.startedAt ?? '') || modifiedMs;
}

export function statIfExists(path: string): Promise<Stats | undefined> {
  return stat(path).catch(() => undefined);
}

function isTrace(candidate: Candidate): candidate is FoundTrace {
  return candidate.run !== undefined;
}

type RunReader = (file: vscode.Uri) => Promise<RunInfo | undefined>;

/** The worker lives only as long as `work`, and starts only if `work` reads a file. */
async function withRunReader<Result>(
  work: (readRun: RunReader) => Promise<Result>,
): Promise<Result> {
  const worker = new WorkerClient<RunsWorker>('runs-worker.js', { onError: logBug });
  try {
    // If one file sets off a bug of ours, the bug is logged and the other files are still read.
    return await work((file) => worker.requests.runOf(file.fsPath).catch(() => undefined));
  } finally {
    worker.dispose();
  }
}
