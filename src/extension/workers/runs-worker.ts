// Reads what the Traces view says about each file.
import { rethrowBug } from '../../common/model/bugs';
import type { RunInfo } from '../../common/model/run-info';
import { openTrace } from '../../reading/readers/open-trace';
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
