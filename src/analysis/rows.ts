import { elapsedNs } from '../model/duration';
import { pointsAtSource, type Location } from '../model/location';
import type { Row } from '../model/protocol';
import { abbreviate, showControls } from '../model/text';
import type { Entry, Trace } from '../model/trace';
import { listingOf } from './listing';
import { branchAt, type Branch, type Outline, type Spot } from './outline';

const MAX_ROW_TEXT = 400;
const MAX_RESULTS = 4;

export function rowAt(trace: Trace, outline: Outline, spot: Spot): Row {
  const { branch, index } = spot;
  const at = { depth: branch.depth, position: index, siblings: branch.listing.count };
  const entry = outline.entryAt(spot);
  if (!entry) return { ...at, role: 'value', tag: 'value', name: '', text: '' };
  const { role, tag, location, children } = entry;
  const canUnfold = children !== undefined && listingOf(trace, children).count > 0;
  return {
    ...at,
    role,
    tag: oneLine(tag),
    name: oneLine(entry.name),
    text: valueLine(entry),
    ...(role === 'scope' && endingOf(trace, entry)),
    place: pointsAtSource(location) ? oneLine(`${location.path}:${location.startLine}`) : undefined,
    isExpanded: canUnfold ? (branchAt(spot)?.isOpen ?? false) : undefined,
  };
}

/** ppx_minidebug's values have no place of their own, and take that of the nearest scope. */
export function locationAt(outline: Outline, spot: Spot): Location | undefined {
  let location = outline.entryAt(spot)?.location;
  for (let at: Branch | undefined = spot.branch; at && !pointsAtSource(location); at = at.parent) {
    location = at.entry?.location;
  }
  return pointsAtSource(location) ? location : undefined;
}

function endingOf(trace: Trace, scope: Entry): Pick<Row, 'summary' | 'outcome' | 'elapsedNs'> {
  const list = scope.children!;
  const timed = { outcome: scope.outcome, elapsedNs: elapsedNs(scope) };
  const results = trace.results(list, MAX_RESULTS).map(({ entry }) => entry);
  const isNamed = (result: Entry): boolean => ![scope.name, '', '=>'].includes(result.name);
  const shown = results.map((one) => (isNamed(one) ? `${one.name} = ` : '') + valueLine(one));
  if (results.length > 0 && scope.outcome !== 'threw') {
    return { ...timed, summary: oneLine(shown.join(', ')) };
  }
  const [last] = trace.children(list, Math.max(0, trace.childCount(list) - 1), 1);
  const isEnding =
    last?.role === 'exception' && (scope.outcome === 'threw' || trace.run.format !== 'typetrace');
  return isEnding ? { ...timed, outcome: 'threw', summary: valueLine(last) } : timed;
}

function valueLine(entry: Entry): string {
  return oneLine(entry.preview ?? entry.text);
}

function oneLine(text: string): string {
  const start = text.slice(0, 4 * MAX_ROW_TEXT).replace(/\s*\n\s*/g, ' ↵ ');
  const isCut = text.length > 4 * MAX_ROW_TEXT;
  return showControls(abbreviate(isCut ? `${start}…` : start, MAX_ROW_TEXT)).toWellFormed();
}
