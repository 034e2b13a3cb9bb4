// Looks a trace up by source file, for the editor's code lenses, hovers and inline values. The file
// may have been edited since the run, so every range and point that goes in or out is in its
// present text. A `Location` is as it was recorded.
import type { Address } from '../../../common/model/address';
import { firstWhere } from '../../../common/model/binary-search';
import type { Label } from '../../../common/model/entry';
import type { ScopeId } from '../../../common/model/ids';
import {
  comparePoints,
  containsPoint,
  formatLocation,
  startOf,
  type MappedRange,
  type Location,
  type Point,
  type SourceRange,
} from '../../../common/model/location';
import type { SiteRecord } from '../../../common/model/site';
import { childAt, childKeyAt } from '../child-ref';
import { enclosingCall, scopeAt } from '../enclosing-call';
import { Scan } from '../jobs/scan';
import type { ViewedTrace } from '../viewed-trace';
import { callViewOf, viewLocationOf } from './call-view';
import { inlineValuesOf, type InlineValue } from './inline-values';
import { SiteTotals, type ValueSite } from './site-totals';
import { untakenBranches } from './untaken-branches';
import { sampleText } from './value-wording';

export interface SourceFile {
  /** The path as the trace has it. */
  path: string;
  /** Maps a recorded location to the file's present text. */
  locate(location: Location): MappedRange;
}

/** The calls of one function, for its code lens. */
export interface FunctionCalls {
  name: string;
  range: SourceRange;
  /** The function's recorded location, as text to search for. */
  place: string;
  calls: number;
  totalNs: number;
  /** The number of calls that threw. */
  threw: number;
  /** The trace has not been read to its end yet. */
  isPartial: boolean;
}

/** The values that one name took, for its hover. */
export interface RecordedValues {
  count: number;
  isPartial: boolean;
  /** The first few and the last few. */
  samples: { text: string; address: Address }[];
}

/** One call, as it is shown in its function's source. */
export interface ShownCall {
  range: SourceRange;
  /** The text to show at the end of each line. */
  values: { line: number; text: string }[];
  /** The branches that did not run. */
  untaken: SourceRange[];
}

/**
 * `previous` and `next` go to another call of the same function, `into` to a callee, `out` to the
 * caller.
 */
export type StepDirection = 'previous' | 'next' | 'into' | 'out';

type EditorCursor = [file: SourceFile, point: Point];

/** A site that a hovered name may refer to. `owner` is the function that it is local to, if any. */
interface Candidate {
  site: ValueSite;
  range: SourceRange;
  owner: SourceRange | undefined;
}

export class SourceIndex {
  /** Is started by the first question that needs the whole trace. */
  scan: Scan<SiteTotals> | undefined;

  constructor(
    private readonly trace: ViewedTrace,
    private readonly wakeScheduler: () => void,
  ) {}

  /** The source files in which something was recorded. */
  paths(): string[] {
    const { functions, valueSites } = this.startScan();
    const locations = [
      ...functions.map(({ label }) => label.location),
      ...valueSites.map(({ location }) => location),
    ];
    return [...new Set(locations.flatMap((location) => location?.path || []))];
  }

  functions(file: SourceFile): FunctionCalls[] {
    const { functions } = this.startScan();
    const { isPartial } = this;
    return functions.flatMap(({ label: { name, location }, calls, totalNs, threw }) => {
      const range = rangeIn(file, location);
      if (!range || !name) return [];
      return { name, range, place: formatLocation(location!), calls, totalNs, threw, isPartial };
    });
  }

  /**
   * The values of `name` where it is written at `point`. They are those of its nearest declaration.
   */
  values(file: SourceFile, name: string, point: Point): RecordedValues | undefined {
    const sites = this.startScan().valueSites.filter((site) => site.answersTo(name));
    const needsFunctions = sites.some((site) => site.isKnownFromWrite);
    const storedSites = (needsFunctions && this.storedSitesOf(file)) || [];
    const candidates = sites.flatMap((site) => candidateOf(file, site, storedSites) ?? []);
    const visible = candidates.filter((candidate) => isVisibleAt(candidate, point));
    const site = visible.sort((a, b) => compareNearness(a, b, point))[0]?.site;
    return (
      site && { count: site.count, isPartial: this.isPartial, samples: this.samplesOf(site, name) }
    );
  }

  /** The location of the function whose call an entry is a part of, or of its top-level code. */
  callLocation(address: Address): Location | undefined {
    return viewLocationOf(this.trace, address);
  }

  /**
   * `presentSites` are those of the file's present text. They are used if the trace stores none.
   */
  call(file: SourceFile, address: Address, presentSites: SiteRecord[]): ShownCall | undefined {
    const view = callViewOf(this.trace, address);
    const range = rangeIn(file, view?.location);
    if (!view || !range) return undefined;
    const sites = this.storedSitesOf(file) ?? presentSites;
    return {
      range,
      values: joinByLine(file, inlineValuesOf(this.trace, view)),
      untaken: untakenBranches(view, range, sites, (location) => rangeIn(file, location)),
    };
  }

  /** The call that a step leads to from the call that `from` is a part of. */
  step(
    direction: StepDirection,
    from: Address | undefined,
    cursor?: EditorCursor,
  ): ScopeId | undefined {
    const { trace } = this;
    if (direction === 'into') return from && this.calleeOf(from, cursor);
    const call = from && enclosingCall(trace, scopeAt(trace, from));
    const info = call === undefined ? undefined : trace.scopeInfo(call);
    if (direction === 'out') return info && enclosingCall(trace, info.parent);

    // If the cursor is in another function, the step goes to that function's first or last call.
    const labelKey = (cursor && this.functionAt(cursor)) ?? info?.label.key;
    if (labelKey === undefined) return undefined;
    const fromCall = labelKey === info?.label.key ? call : undefined;
    const totals = this.startScan();
    return direction === 'next'
      ? totals.callAfter(labelKey, fromCall)
      : totals.callBefore(labelKey, fromCall);
  }

  private get isPartial(): boolean {
    return this.scan?.state !== 'done';
  }

  /** Returns the totals of as much of the trace as has been read. */
  private startScan(): SiteTotals {
    this.scan ??= new Scan(this.trace, () => new SiteTotals(this.trace));
    this.wakeScheduler();
    return this.scan.result;
  }

  /** Prefers a call that was made on the cursor's line, and then one in the innermost layer. */
  private calleeOf(from: Address, cursor: EditorCursor | undefined): ScopeId | undefined {
    const layers = callViewOf(this.trace, from)?.layers ?? [];
    const calls = layers.toReversed().flatMap((layer) => layer.calls);
    if (!cursor) return calls[0]?.scope;
    const [file, { line }] = cursor;
    const onLine = calls.find((call) => rangeIn(file, call.from)?.startLine === line);
    return (onLine ?? calls[0])?.scope;
  }

  /** The innermost function around the cursor's line that has any calls. */
  private functionAt([file, { line }]: EditorCursor): Label['key'] | undefined {
    const around = this.startScan().functions.flatMap(({ label: { key, name, location } }) => {
      const range = name ? rangeIn(file, location) : undefined;
      return range && range.startLine <= line && line <= range.endLine ? { key, range } : [];
    });
    return around.sort((a, b) => b.range.startLine - a.range.startLine)[0]?.key;
  }

  private storedSitesOf(file: SourceFile): SiteRecord[] | undefined {
    return this.trace.source(file.path)?.sites.flatMap((site) => {
      const presentRange = rangeIn(file, { ...site, path: file.path, columnUnit: 'utf16' });
      return presentRange ? { ...site, ...presentRange } : [];
    });
  }

  private samplesOf(site: ValueSite, name: string): RecordedValues['samples'] {
    const { trace } = this;
    return site.samples.flatMap(({ holder, id }) => {
      // Ids grow from each sibling to the next, so a binary search finds the position.
      const isAtOrAfter = (position: number): boolean =>
        (childKeyAt(trace, holder, position)?.id ?? id) >= id;
      const position = firstWhere(trace.childCount(holder), isAtOrAfter);
      const entry = childAt(trace, holder, position);
      if (!entry) return [];
      return {
        text: sampleText(entry, name),
        address: { scope: holder, positions: [position] },
      };
    });
  }
}

/** Returns nothing if the location is in another file, or if its code has been deleted. */
function rangeIn(file: SourceFile, location: Location | undefined): SourceRange | undefined {
  if (location?.path !== file.path) return undefined;
  const { range, isGone } = file.locate(location);
  return isGone ? undefined : range;
}

function candidateOf(
  file: SourceFile,
  site: ValueSite,
  stored: SiteRecord[],
): Candidate | undefined {
  const range = rangeIn(file, site.location);
  if (!range) return undefined;
  if (site.isKnownFromWrite) {
    const around = stored.filter((s) => s.kind === 'function' && containsPoint(s, startOf(range)));
    return { site, range, owner: around.sort((a, b) => comparePoints(startOf(b), startOf(a)))[0] };
  }
  // The function that was running need not be the one that the site is written in.
  const running = rangeIn(file, site.functionLocation);
  const isLocal = running !== undefined && containsPoint(running, startOf(range));
  return { site, range, owner: isLocal ? running : undefined };
}

function isVisibleAt({ range, owner }: Candidate, point: Point): boolean {
  return !owner || (containsPoint(owner, point) && range.startLine <= point.line);
}

/** The innermost function comes first, then a declaration that `point` is in, then the latest. */
function compareNearness(a: Candidate, b: Candidate, point: Point): number {
  return (
    (b.owner?.startLine ?? 0) - (a.owner?.startLine ?? 0) ||
    Number(containsPoint(b.range, point)) - Number(containsPoint(a.range, point)) ||
    comparePoints(startOf(b.range), startOf(a.range))
  );
}

/** Gives each line one text, such as `a = 1, b = 2 => 3`. */
function joinByLine(file: SourceFile, values: InlineValue[]): ShownCall['values'] {
  const textByLine = new Map<number, string>();
  for (const { location, text, isReturned, isAtEnd } of values) {
    const line = rangeIn(file, location)?.[isAtEnd ? 'endLine' : 'startLine'];
    if (!line) continue;
    const earlier = textByLine.get(line);
    const separator = isReturned ? ' ' : ', ';
    textByLine.set(line, earlier === undefined ? text : earlier + separator + text);
  }
  return [...textByLine].map(([line, text]) => ({ line, text }));
}
