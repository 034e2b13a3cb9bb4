// Holds one open trace. Reading blocks, which the extension host must not.
import { workerData } from 'node:worker_threads';
import { Outline, spotOf } from '../../analysis/outline';
import { locationAt, rowAt } from '../../analysis/rows';
import type { Location } from '../../model/location';
import type { Remote, Row, TraceRequests } from '../../model/protocol';
import { openTrace } from '../../readers/open-trace';
import { serve } from './serve';

export interface TraceWorker extends TraceRequests {
  locationAt(index: number): Location | undefined;
}

const FIRST_ROWS = 40;
const MAX_WINDOW = 1000;

const opening = openTrace(workerData as string).then((trace) => {
  const outline = new Outline(trace);
  outline.fill(FIRST_ROWS);
  return { trace, outline };
});
// Each request reports the failure; left unhandled until the first, it would end the thread.
opening.catch(() => {});

const requests: Remote<TraceWorker> = {
  open: async () => (await opening).trace.run,
  async rows(first, count) {
    const { trace, outline } = await opening;
    const rows: Row[] = [];
    for (const spot of outline.spotsFrom(first)) {
      if (rows.length >= Math.min(count, MAX_WINDOW)) break;
      rows.push(rowAt(trace, outline, spot));
    }
    return { first, rows, total: outline.size };
  },
  async setExpanded(index, isExpanded) {
    const { outline } = await opening;
    const spot = outline.spotAt(index);
    if (spot) outline.setOpen(spot, isExpanded);
  },
  async parentOf(index) {
    const { outline } = await opening;
    const spot = outline.spotAt(index);
    const parent = spot && spotOf(spot.branch);
    return parent && outline.rowOf(parent);
  },
  async locationAt(index) {
    const { outline } = await opening;
    const spot = outline.spotAt(index);
    return spot && locationAt(outline, spot);
  },
};
serve(requests);
