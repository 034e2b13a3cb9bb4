// The extension's end of the connection to a worker thread. The other end is workers/serve.ts.
import { Worker } from 'node:worker_threads';
import { createBirpc } from 'birpc';
import { distPath } from '../common/bundles/dist';
import type { DistFile } from '../common/bundles/manifest';
import { InputError } from '../common/model/input-error';
import type { Remote } from '../common/model/protocol';
import { errorSerialization } from '../common/model/rpc-errors';

/** Scanning a trace makes short-lived garbage so fast that V8 would grow this to 48 MB. */
const DEFAULT_YOUNG_GENERATION_MB = 12;

interface WorkerOptions {
  /** Sees the error of every request that fails, and any error that ends the worker. */
  onError: (error: Error) => void;
  workerData?: unknown;
  /** The functions that the worker can call in the extension. */
  services?: object;
  youngGenerationMb?: number;
}

interface RunningWorker<Requests> {
  worker: Worker;
  requests: Remote<Requests>;
}

/** A worker thread that starts at the first request, and again at a request after it has ended. */
export class WorkerClient<Requests extends object> {
  private running: RunningWorker<Requests> | undefined;

  constructor(
    private readonly bundle: DistFile,
    private readonly options: WorkerOptions,
  ) {}

  /** Every request settles. If the worker ends before it has answered, the request rejects. */
  get requests(): Remote<Requests> {
    this.running ??= this.start();
    return this.running.requests;
  }

  /** Ends the thread. The client stays usable: the next request starts a new thread. */
  dispose(): void {
    void this.running?.worker.terminate();
    this.running = undefined;
  }

  private start(): RunningWorker<Requests> {
    const { onError, workerData, services = {}, youngGenerationMb } = this.options;
    const worker = new Worker(distPath(this.bundle), {
      workerData,
      resourceLimits: {
        maxYoungGenerationSizeMb: youngGenerationMb ?? DEFAULT_YOUNG_GENERATION_MB,
      },
    });
    const rpc = createBirpc(services, {
      post: (message) => worker.postMessage(message),
      on: (listener) => worker.on('message', listener),
      ...errorSerialization(onError),
    });
    let exitCause: Error = new InputError('The work was stopped before it had ended.');
    worker.on('error', (error) => {
      exitCause = error;
      onError(error);
    });
    worker.on('exit', () => {
      if (this.running?.worker === worker) this.running = undefined;
      rpc.$close(exitCause);
    });
    return { worker, requests: rpc as unknown as Remote<Requests> };
  }
}
