// A benchmark also starts this worker, outside VS Code, so nothing here may load `vscode`.
import { WorkerClient } from './worker-client';
import type { SourceWorker } from './workers/source-worker';

/** A syntax tree that outgrows V8's young generation is copied at each garbage collection. */
const YOUNG_GENERATION_MB = 96;

/** The client of the worker that runs the transform. */
export function sourceClient(
  onError: (error: Error) => void = () => {},
): WorkerClient<SourceWorker> {
  return new WorkerClient('source-worker.js', { youngGenerationMb: YOUNG_GENERATION_MB, onError });
}
