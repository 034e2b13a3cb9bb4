import { NOT_A_SCOPE } from '../../src/common/model/ids';
import type { Flame } from '../../src/common/model/protocol';
import { explorer } from '../explorer-model';
import { host } from '../host/host';
import { useReply } from '../use-reply';
import type { Size } from '../use-size';
import { view } from '../view-state';
import { BAR_CSS_PX, zoomed } from './viewport';

const MINIMAP_ROWS = 40;
// More is fetched than is in view, so that a pan or a zoom out has something to show at once.
const SPARE_ROWS = 10;
const SPARE_WIDTH = 1.5;

/** Stands in until the first reply comes. */
export const EMPTY_FLAME: Flame = { bars: [], extent: [0, 1], laneRows: [0], progress: 0 };

/** Fetches the bars that are in view, and those of the whole trace for the minimap. */
export function useFlames({ widthCssPx, heightCssPx }: Size): { flame: Flame; whole: Flame } {
  const { flameOrder: order, flameSpan } = view;
  const selectedScope = explorer.tree.selectedRow?.scope ?? NOT_A_SCOPE;
  const widthPx = Math.max(1, widthCssPx);
  const firstRow = Math.max(0, Math.floor(view.flameTopRow) - SPARE_ROWS);
  const rowCount = Math.ceil(heightCssPx / BAR_CSS_PX) + 2 * SPARE_ROWS;
  const widened = flameSpan && {
    span: zoomed(flameSpan, (flameSpan[0] + flameSpan[1]) / 2, SPARE_WIDTH),
    widthPx: widthPx * SPARE_WIDTH,
  };
  const commonInputs = [order, widthCssPx, explorer.status?.version, explorer.status?.generation];

  const flame = useReply(
    () => host.flame({ order, widthPx, firstRow, rowCount, selectedScope, ...widened }),
    [...commonInputs, ...(flameSpan ?? [0, 0]), firstRow, rowCount, selectedScope],
  );
  const minimapRequest = {
    order,
    widthPx: widthPx / 2,
    firstRow: 0,
    rowCount: MINIMAP_ROWS,
    selectedScope: NOT_A_SCOPE,
  };
  const whole = useReply(() => host.flame(minimapRequest), commonInputs);
  return { flame: flame ?? EMPTY_FLAME, whole: whole ?? EMPTY_FLAME };
}
