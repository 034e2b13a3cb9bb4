import { stat } from 'node:fs/promises';
import * as vscode from 'vscode';
import type { RunInfo } from '../../model/trace';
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
        const run = isSame ? old.run : await worker.requests.runOf(uri.fsPath);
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

export function startedMs({ run, changedMs }: FoundTrace): number {
  return Date.parse(run.startedAt ?? '') || changedMs;
}
