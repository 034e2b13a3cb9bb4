// Reads what the Traces view says about each file.
import { rethrowBug } from '../../model/bugs';
import type { RunInfo } from '../../model/trace';
import { openTrace } from '../../readers/open-trace';
import { serve } from './serve';

export interface RunsWorker {
  /** Nothing for a file that is no trace. */
  runOf(path: string): RunInfo | undefined;
}

serve({
  async runOf(path: string): Promise<RunInfo | undefined> {
    const trace = await openTrace(path).catch(rethrowBug);
    trace?.close();
    return trace?.run;
  },
});
