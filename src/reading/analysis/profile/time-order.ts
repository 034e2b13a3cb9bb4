// The flame graph in time order: each scope is drawn at the time that it ran.
import {
  SEARCH_SLOTS,
  type Bar,
  type FlameRequest,
  type SearchMask,
} from '../../../common/model/protocol';
import type { Trace } from '../../../common/model/trace';
import { entryOfScope, keyOfScope } from '../child-ref';
import { oneLine } from '../one-line';
import type { Searches } from '../search/searches';
import { isRowInView, notDrawnNote, type FlameDrawing } from './drawing';
import { MAX_PROFILE_NAME_LENGTH } from './function-table';
import { depthOfTrack, IntervalMerger, laneOfTrack, THREW_FLAG, type Interval } from './intervals';
import { MAX_DEPTH, MAX_LANES } from './lanes';
import type { Profile } from './profile';

/** Scopes that are narrower than this are merged with their neighbours. */
const RESOLUTION_PX = 3;

/** A `log.entry`'s header must be read from the trace. That is done only for a few wide bars. */
const MIN_HEADER_WIDTH_PX = 40;
const MAX_HEADERS_READ = 100;

// The bits of an interval's flags, from the lowest: `THREW_FLAG`, `SELECTED_FLAG`, a `SearchMask`
// for `Bar.matches`, and a `SearchMask` for `Bar.paths`. A merged bar has the bits of all its
// scopes.
const SELECTED_FLAG = 2;
const MATCHES_SHIFT = 2;
const PATHS_SHIFT = MATCHES_SHIFT + SEARCH_SLOTS;
const ALL_SEARCHES: SearchMask = (1 << SEARCH_SLOTS) - 1;

export function drawInTimeOrder(
  trace: Trace,
  profile: Profile,
  searches: Searches,
  request: FlameRequest,
): FlameDrawing {
  const { timeline } = profile;
  const [fromNs, toNs] = request.span ?? [profile.fromNs, profile.toNs];
  const nsPerPx = (toNs - fromNs) / request.widthPx;
  const laneRows = [0];
  for (const rowCount of timeline.rowsPerLane) laneRows.push(laneRows.at(-1)! + rowCount);
  const rowOf = ({ track }: Interval): number =>
    laneRows[laneOfTrack(track)]! + depthOfTrack(track);

  const nameOf = barNamer(trace, profile, nsPerPx);
  const bars: Bar[] = [];
  const merger = new IntervalMerger(RESOLUTION_PX * nsPerPx, (interval) => {
    const { flags } = interval;
    bars.push({
      row: rowOf(interval),
      fromNs: interval.fromNs,
      toNs: Math.min(interval.toNs, profile.toNs),
      name: nameOf(interval),
      scope: interval.scope,
      count: interval.count,
      threw: (flags & THREW_FLAG) !== 0,
      isSelected: (flags & SELECTED_FLAG) !== 0,
      matches: (flags >> MATCHES_SHIFT) & ALL_SEARCHES,
      paths: flags >> PATHS_SHIFT,
    });
  });

  const isSearching = searches.isAnyOn;
  timeline.forEach(fromNs, toNs, (interval) => {
    if (!isRowInView(rowOf(interval), request)) return;
    const { scope } = interval;
    if (scope === request.selectedScope) interval.flags |= SELECTED_FLAG;
    if (isSearching) {
      interval.flags |= searches.matching(keyOfScope(scope)) << MATCHES_SHIFT;
      interval.flags |= searches.highlighting(scope) << PATHS_SHIFT;
    }
    merger.add(interval);
  });
  merger.finish();

  return {
    bars,
    laneRows,
    extent: [profile.fromNs, profile.toNs],
    note: notDrawnNote(
      timeline.unplacedCount,
      `more than ${MAX_DEPTH} deep or ${MAX_LANES} at once`,
    ),
  };
}

/** A bar is named after its label, except that a `log.entry` with enough room shows its header. */
function barNamer(trace: Trace, profile: Profile, nsPerPx: number): (interval: Interval) => string {
  let headersRead = 0;
  return ({ labelIndex, scope, count, fromNs, toNs }) => {
    const hasOwnHeader = profile.labelAt(labelIndex).name === '';
    const hasRoom = count === 1 && toNs - fromNs > MIN_HEADER_WIDTH_PX * nsPerPx;
    if (hasOwnHeader && hasRoom && headersRead < MAX_HEADERS_READ) {
      headersRead++;
      const header = entryOfScope(trace, scope)?.name;
      if (header) return oneLine(header, MAX_PROFILE_NAME_LENGTH);
    }
    return profile.nameAt(labelIndex);
  };
}
