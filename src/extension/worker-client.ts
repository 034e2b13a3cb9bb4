import { Worker } from 'node:worker_threads';
import { createBirpc } from 'birpc';
import type * as vscode from 'vscode';
import { distPath } from '../common/bundles/dist';
import type { DistFile } from '../common/bundles/manifest';
import { InputError } from '../common/model/input-error';
import type { Remote } from '../common/model/protocol';
import { errorSerialization } from '../common/model/rpc-errors';
import { logBug } from './log';

/** A worker thread that starts at the first request, and again after it has ended. */
export class WorkerClient<Requests extends object> implements vscode.Disposable {
  /** Scans make short-lived garbage fast, and V8 would answer with 48 MB for it. */
  youngGenerationMb = 12;
  private running: { worker: Worker; requests: Remote<Requests> } | undefined;

  constructor(
    private readonly script: DistFile,
    private readonly workerData?: unknown,
    /** What the worker can ask of the extension. */
    private readonly services: object = {},
  ) {}

  /** Every request settles, also when the worker ends under it. */
  get requests(): Remote<Requests> {
    return (this.running ??= this.start()).requests;
  }

  dispose(): void {
    void this.running?.worker.terminate();
    this.running = undefined;
  }

  private start(): { worker: Worker; requests: Remote<Requests> } {
    const worker = new Worker(distPath(this.script), {
      workerData: this.workerData,
      resourceLimits: { maxYoungGenerationSizeMb: this.youngGenerationMb },
    });
    const rpc = createBirpc(this.services, {
      post: (message) => worker.postMessage(message),
      on: (listener) => worker.on('message', listener),
      ...errorSerialization(logBug),
    });
    let cause: Error = new InputError('The work was stopped before it had ended.');
    worker.on('error', (error) => logBug((cause = error)));
    worker.on('exit', () => {
      if (this.running?.worker === worker) this.running = undefined;
      rpc.$close(cause);
    });
    return { worker, requests: rpc as unknown as Remote<Requests> };
  }
}
