import { WorkerClient } from './worker-client';
import type { SourceWorker } from './workers/source-worker';

/** A syntax tree that outgrows the young generation is copied at each collection. */
const YOUNG_GENERATION_MB = 96;

export function sourceClient(): WorkerClient<SourceWorker> {
  return Object.assign(new WorkerClient<SourceWorker>('source-worker.js'), {
    youngGenerationMb: YOUNG_GENERATION_MB,
  });
}
