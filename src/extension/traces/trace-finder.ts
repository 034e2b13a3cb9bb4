import { stat } from 'node:fs/promises';
import * as vscode from 'vscode';
import type { RunInfo } from '../../common/model/run-info';
import { WorkerClient } from '../worker-client';
import type { RunsWorker } from '../workers/runs-worker';

export const TRACE_GLOB = '**/{.typetrace/*.db,*_[0-9]*.db}';
const MAX_FILES = 1000;

export interface FoundTrace {
  uri: vscode.Uri;
  bytes: number;
  changedMs: number;
  run: RunInfo;
}

/** The workspace's traces, newest first. A file is read again only when it has changed. */
export class FoundTraces {
  private known = new Map<string, Omit<FoundTrace, 'run'> & { run?: RunInfo }>();

  async list(): Promise<FoundTrace[]> {
    const worker = new WorkerClient<RunsWorker>('runs-worker.js');
    const found: typeof this.known = new Map();
    try {
      for (const uri of await vscode.workspace.findFiles(
        TRACE_GLOB,
        '**/node_modules/**',
        MAX_FILES,
      )) {
        const { size: bytes, mtimeMs: changedMs } =
          (await stat(uri.fsPath).catch(() => undefined)) ?? {};
        if (bytes === undefined || changedMs === undefined) continue;
        const old = this.known.get(uri.fsPath);
        const isSame = old?.bytes === bytes && old.changedMs === changedMs;
        const run = isSame ? old.run : await runOf(worker, uri);
        found.set(uri.fsPath, { uri, bytes, changedMs, run });
      }
    } finally {
      worker.dispose();
    }
    this.known = found;
    const traces = [...found.values()].filter((one): one is FoundTrace => one.run !== undefined);
    return traces.sort((a, b) => startedMs(b) - startedMs(a));
  }
}

/** The file that was changed last, of those that really are traces. */
export async function newestTrace(
  uris: vscode.Uri[],
  sinceMs = 0,
): Promise<vscode.Uri | undefined> {
  const files = await Promise.all(
    uris.map(async (uri) => ({
      uri,
      ms: (await stat(uri.fsPath).catch(() => undefined))?.mtimeMs ?? -1,
    })),
  );
  const worker = new WorkerClient<RunsWorker>('runs-worker.js');
  try {
    for (const { uri } of files.filter(({ ms }) => ms >= sinceMs).sort((a, b) => b.ms - a.ms)) {
      if (await runOf(worker, uri)) return uri;
    }
    return undefined;
  } finally {
    worker.dispose();
  }
}

/** The client logs a bug that one file meets, and the other files are still read. */
function runOf(worker: WorkerClient<RunsWorker>, uri: vscode.Uri): Promise<RunInfo | undefined> {
  return worker.requests.runOf(uri.fsPath).catch(() => undefined);
}

export function startedMs({ run, changedMs }: FoundTrace): number {
  return Date.parse(run.startedAt ?? '') || changedMs;
}
