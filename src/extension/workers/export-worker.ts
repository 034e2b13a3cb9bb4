// Writes one export.
import type { ExportRequest } from '../../common/model/export-formats';
import type { Remote } from '../../common/model/protocol';
import { openTrace } from '../../reading/readers/open-trace';
import { exportToFiles, type Exported } from '../../reading/export/files/export-files';
import { serve } from './serve';

export interface ExportWorker {
  /** Gives nothing if `isCancelled` was set meanwhile. */
  export(
    path: string,
    request: ExportRequest,
    out: string,
    isCancelled: Int32Array,
  ): Exported | undefined;
}

export interface ExportServices {
  advance(percent: number): void;
}

const requests: Remote<ExportWorker> = {
  async export(path, request, out, isCancelled) {
    const trace = await openTrace(path);
    let shown = 0;
    const onProgress = (share: number): void => {
      if (Atomics.load(isCancelled, 0)) throw new Error('cancelled');
      const gain = Math.floor(100 * share) - shown;
      if (gain <= 0) return;
      shown += gain;
      void editor.advance(gain);
    };
    try {
      return exportToFiles(trace, path, request, out, onProgress);
    } catch (error) {
      if (Atomics.load(isCancelled, 0)) return undefined;
      throw error;
    } finally {
      trace.close();
    }
  },
};
const editor = serve<ExportServices>(requests);
