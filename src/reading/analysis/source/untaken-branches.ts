// Finds the code that one call did not run, so that the editor can dim it. When the trace cannot
// tell whether a branch ran, the branch is not reported.
import {
  containsPoint,
  endOf,
  startOf,
  type Location,
  type SourceRange,
} from '../../../common/model/location';
import type { SiteRecord } from '../../../common/model/site';
import type { CallView } from './call-view';

/**
 * Maps a recorded location to the file's present text. Returns nothing if the code is not there.
 */
type RangeFinder = (location: Location) => SourceRange | undefined;

/**
 * The outermost branches and loop bodies that did not run. `call` is the range of the function, and
 * `sites` are all the sites of its file. Both are in the file's present text.
 */
export function untakenBranches(
  view: CallView,
  call: SourceRange,
  sites: SiteRecord[],
  rangeOf: RangeFinder,
): SourceRange[] {
  // Only the mode `track` records branches.
  if (view.mode !== 'track') return [];
  const layers = view.layers.map(({ location, reached }) => ({
    range: rangeOf(location),
    reached: reached && [location, ...reached].flatMap((scope) => rangeOf(scope) ?? []),
  }));
  const untaken = recordedBranchesOf(call, sites).filter((branch) => {
    // A branch in a loop is judged by the selected iteration, and not by the whole call.
    const layer = layers.findLast(({ range }) => range && containsRange(range, branch));
    if (!layer?.reached) return false;
    return !layer.reached.some((scope) => containsRange(branch, scope));
  });
  return untaken.filter(
    (branch) => !untaken.some((other) => other !== branch && containsRange(other, branch)),
  );
}

/** The function's own branches and loop bodies that would have left an entry if they had run. */
function recordedBranchesOf(call: SourceRange, sites: SiteRecord[]): SiteRecord[] {
  const functions = sites.filter(({ kind }) => kind === 'function');
  const ownFunction = functions.findLast((site) => containsRange(site, call));
  if (!ownFunction) return [];
  const nestedFunctions = functions.filter(
    (site) => site !== ownFunction && containsRange(call, site),
  );
  return sites.filter(
    (site) =>
      (site.kind === 'branch' || site.kind === 'iteration') &&
      // A site of a higher level than its function may have been switched off.
      site.level <= ownFunction.level &&
      containsRange(call, site) &&
      !nestedFunctions.some((nested) => containsRange(nested, site)),
  );
}

function containsRange(outer: SourceRange, inner: SourceRange): boolean {
  return containsPoint(outer, startOf(inner)) && containsPoint(outer, endOf(inner));
}
