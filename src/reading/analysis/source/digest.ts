// A trace seen from a source file. Every range that goes in or out is in that file's present text.
import type { Address } from '../../../common/model/address';
import { firstWhere } from '../../../common/model/binary-search';
import type { ScopeId } from '../../../common/model/ids';
import {
  comparePoints,
  containsPoint,
  endOf,
  formatLocation,
  startOf,
  type Located,
  type Location,
  type Point,
  type SourceRange,
} from '../../../common/model/location';
import type { SiteRecord } from '../../../common/model/site';
import { isNamed } from '../entries';
import { oneLine } from '../one-line';
import { Scan } from '../jobs/scan';
import type { ViewedTrace } from '../viewed-trace';
import { callViewOf, scopeAt, valuesOf, wayFromCall, type CallView } from './call-view';
import { SiteTotals, type ValueSite } from './site-totals';

export interface SourceFile {
  /** As the trace has it. */
  path: string;
  locate(location: Location): Located;
}

export interface FunctionCalls {
  name: string;
  range: SourceRange;
  /** Its recorded location, as text to search for. */
  place: string;
  calls: number;
  totalNs: number;
  threw: number;
  /** The trace has not been read to its end. */
  isPartial: boolean;
}

export interface RecordedValues {
  count: number;
  isPartial: boolean;
  /** The first and the last few. */
  samples: { text: string; address: Address }[];
}

export interface ShownCall {
  range: SourceRange;
  values: { line: number; text: string }[];
  untaken: SourceRange[];
}

export type Direction = 'previous' | 'next' | 'into' | 'out';

export class Digest {
  /** Begun by the first question that needs the whole trace. */
  scan: Scan<SiteTotals> | undefined;

  constructor(
    private readonly trace: ViewedTrace,
    private readonly wake: () => void,
  ) {}

  paths(): string[] {
    const { functions, values } = this.totals;
    const locations = [...functions.map(({ label }) => label), ...values.values()];
    return [...new Set(locations.flatMap(({ location }) => location?.path || []))];
  }

  functions(file: SourceFile): FunctionCalls[] {
    return this.totals.functions.flatMap(({ label: { name, location }, calls, totalNs, threw }) => {
      const range = rangeIn(file, location);
      return range && name
        ? {
            name,
            range,
            place: formatLocation(location!),
            calls,
            totalNs,
            threw,
            isPartial: this.isPartial,
          }
        : [];
    });
  }

  /** For the name at `point`: those of its nearest declaration in the function around it. */
  values(file: SourceFile, name: string, point: Point): RecordedValues | undefined {
    const candidates = [...this.totals.values.values()].flatMap((site) => {
      const range = isNamed(site.label, name) ? rangeIn(file, site.location) : undefined;
      const around = range && rangeIn(file, site.owner);
      const owner = around && containsPoint(around, startOf(range)) ? around : undefined;
      const isVisible =
        range && (!owner || (containsPoint(owner, point) && range.startLine <= point.line));
      return isVisible ? { site, range, owner } : [];
    });
    const [best] = candidates.sort(
      (a, b) =>
        (b.owner?.startLine ?? 0) - (a.owner?.startLine ?? 0) ||
        Number(containsPoint(b.range, point)) - Number(containsPoint(a.range, point)) ||
        comparePoints(startOf(b.range), startOf(a.range)),
    );
    return (
      best && {
        count: best.site.count,
        isPartial: this.isPartial,
        samples: this.samplesOf(best.site),
      }
    );
  }

  /** The location of the call that an entry is part of. */
  callLocation(address: Address): Location | undefined {
    const [call] = wayFromCall(this.trace, scopeAt(this.trace, address));
    return call ? this.trace.scopeFacts(call)?.label.location : undefined;
  }

  /** `presentSites` are those of the file's text, for a trace that does not keep its own. */
  call(file: SourceFile, address: Address, presentSites: SiteRecord[]): ShownCall | undefined {
    const view = callViewOf(this.trace, address);
    const range = rangeIn(file, view?.layers[0]!.location);
    if (!view || !range) return undefined;
    const lines = new Map<number, string>();
    for (const { location, text, isReturned } of valuesOf(view)) {
      const line = rangeIn(file, location)?.startLine;
      if (!line) continue;
      const earlier = lines.get(line);
      lines.set(line, earlier === undefined ? text : earlier + (isReturned ? ' ' : ', ') + text);
    }
    const values = [...lines].map(([line, text]) => ({ line, text }));
    const stored = this.trace.source(file.path)?.sites.flatMap((site) => {
      const now = rangeIn(file, { ...site, path: file.path, columnUnit: 'utf16' });
      return now ? { ...site, ...now } : [];
    });
    return { range, values, untaken: untaken(file, view, range, stored ?? presentSites) };
  }

  /** From the selected call or, if the cursor is in another function, from that one's first. */
  step(
    direction: Direction,
    from: Address | undefined,
    cursor?: [SourceFile, Point],
  ): ScopeId | undefined {
    const { trace } = this;
    const [call] = from ? wayFromCall(trace, scopeAt(trace, from)) : [];
    const facts = call ? trace.scopeFacts(call) : undefined;
    if (direction === 'out') return facts && wayFromCall(trace, facts.parent)[0];
    if (direction === 'into') {
      const layers = (from && callViewOf(trace, from)?.layers) ?? [];
      const calls = layers.toReversed().flatMap((layer) => layer.calls);
      const isOnLine = ({ from: at }: { from: Location }): boolean =>
        !!cursor && rangeIn(cursor[0], at)?.startLine === cursor[1].line;
      return (calls.find(isOnLine) ?? calls[0])?.scope;
    }
    const step = direction === 'next' ? 1 : -1;
    const key = (cursor && this.functionAt(...cursor)) ?? facts?.label.key;
    if (key === undefined) return undefined;
    const start = key === facts?.label.key ? call! : step > 0 ? 0 : Infinity;
    return this.totals.callNear(key, start, step);
  }

  private get isPartial(): boolean {
    return this.scan?.state !== 'done';
  }

  private get totals(): SiteTotals {
    this.scan ??= new Scan(this.trace, () => new SiteTotals(this.trace));
    this.wake();
    return this.scan.result;
  }

  private functionAt(file: SourceFile, { line }: Point): string | number | undefined {
    const around = this.totals.functions.flatMap(({ label: { key, name, location } }) => {
      const range = name ? rangeIn(file, location) : undefined;
      return range && range.startLine <= line && line <= range.endLine ? { key, range } : [];
    });
    return around.sort((a, b) => b.range.startLine - a.range.startLine)[0]?.key;
  }

  private samplesOf({ samples }: ValueSite): RecordedValues['samples'] {
    const { trace } = this;
    return samples.flatMap(({ scope, id }) => {
      const position = firstWhere(
        trace.childCount(scope),
        (at) => (trace.childKeys(scope, at, 1)[0]?.id ?? id) >= id,
      );
      const address = { scope, positions: [position] };
      return trace
        .children(scope, position, 1)
        .map(({ preview, text }) => ({ text: oneLine(preview ?? text, 100), address }));
    });
  }
}

function rangeIn(file: SourceFile, location: Location | undefined): SourceRange | undefined {
  const found = location?.path === file.path ? file.locate(location) : undefined;
  return found?.isGone ? undefined : found?.range;
}

/** A branch is judged by the innermost of the scopes around the selection that it is written in. */
function untaken(
  file: SourceFile,
  view: CallView,
  call: SourceRange,
  sites: SiteRecord[],
): SourceRange[] {
  const isInside = (outer: SourceRange, inner: SourceRange): boolean =>
    containsPoint(outer, startOf(inner)) && containsPoint(outer, endOf(inner));
  const functions = sites.filter(({ kind }) => kind === 'function');
  const own = functions.findLast((one) => isInside(one, call));
  // A branch that was not being recorded may have been taken all the same.
  if (view.entry.tag !== 'track' || !own) return [];
  const nested = functions.filter((one) => one !== own && isInside(call, one));
  const layers = view.layers.map(({ location, reached }) => ({
    range: rangeIn(file, location),
    reached: reached && [location, ...reached].flatMap((one) => rangeIn(file, one) ?? []),
  }));
  const missed = sites.filter((site) => {
    const isOurs =
      isInside(call, site) && site.level <= own.level && !nested.some((one) => isInside(one, site));
    if (!isOurs || (site.kind !== 'branch' && site.kind !== 'iteration')) return false;
    const { reached } = layers.findLast(({ range }) => range && isInside(range, site)) ?? {};
    return reached?.every((one) => !isInside(site, one));
  });
  return missed.filter((site) => !missed.some((other) => other !== site && isInside(other, site)));
}
