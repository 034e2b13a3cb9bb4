// The thread that writes one export of a trace.
import type { ExportRequest } from '../../common/model/export-formats';
import type { Remote } from '../../common/model/protocol';
import { exportToFiles, type ExportResult } from '../../reading/export/files/export-files';
import { openTrace } from '../../reading/readers/open-trace';
import { serve } from './serve';

export interface ExportWorker {
  /**
   * `cancelFlag` is one integer in shared memory. If the extension sets it to 1, the export stops
   * and returns nothing.
   */
  export(
    tracePath: string,
    request: ExportRequest,
    outPath: string,
    cancelFlag: Int32Array,
  ): ExportResult | undefined;
}

export interface ExportServices {
  /** `percent` is the progress since the last call. */
  addProgress(percent: number): void;
}

const requests: Remote<ExportWorker> = {
  async export(tracePath, request, outPath, cancelFlag) {
    const trace = await openTrace(tracePath);
    const isCancelled = (): boolean => Atomics.load(cancelFlag, 0) !== 0;
    let reportedPercent = 0;
    const onProgress = (fractionDone: number): void => {
      if (isCancelled()) throw new Error('cancelled');
      const percent = Math.floor(100 * fractionDone);
      if (percent <= reportedPercent) return;
      void extension.addProgress(percent - reportedPercent);
      reportedPercent = percent;
    };
    try {
      return exportToFiles(trace, tracePath, request, outPath, onProgress);
    } catch (error) {
      if (isCancelled()) return undefined;
      throw error;
    } finally {
      trace.close();
    }
  },
};
const extension = serve<ExportServices>(requests);
