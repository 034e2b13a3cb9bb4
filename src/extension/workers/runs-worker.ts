// The thread that opens files just far enough to tell whether each is a trace, and of which run.
import { rethrowBug } from '../../common/model/bugs';
import type { Remote } from '../../common/model/protocol';
import type { RunInfo } from '../../common/model/run-info';
import { openTrace } from '../../reading/readers/open-trace';
import { serve } from './serve';

export interface RunsWorker {
  /** Returns nothing if the file is not a readable trace. */
  runOf(path: string): RunInfo | undefined;
}

const requests: Remote<RunsWorker> = {
  async runOf(path) {
    const trace = await openTrace(path).catch(rethrowBug);
    trace?.close();
    return trace?.run;
  },
};
serve(requests);
