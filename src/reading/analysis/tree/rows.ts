import { elapsedNs } from '../../../common/model/duration';
import type { Entry } from '../../../common/model/entry';
import { pointsAtSource } from '../../../common/model/location';
import { STICKY_ROWS, type Row } from '../../../common/model/protocol';
import type { Trace } from '../../../common/model/trace';
import { oneLine } from '../one-line';
import type { Searches } from '../search/searches';
import type { Branch } from './outline-node';
import type { Listings } from './listing';
import { addressOf, spotOf, type Outline, type Spot } from './outline';

const MAX_RESULTS = 4;

/** Turns a stretch of the outline into what the page draws. */
export class Rows {
  constructor(
    private readonly trace: Trace,
    private readonly outline: Outline,
    private readonly listings: Listings,
    private readonly searches: Searches,
  ) {}

  window(first: number, count: number): Row[] {
    const { outline } = this;
    let spot = outline.spotAt(first);
    const indices = spot ? this.ancestorIndices(spot, first) : new Map<Branch, number>();
    const rows: Row[] = [];
    const sticky = new Set<Branch>();
    for (; spot && rows.length < count; spot = outline.after(spot)) {
      const index = first + rows.length;
      rows.push(this.rowAt(spot, index, indices));
      const own = spot.branch.childAt(spot.position);
      if (own) indices.set(own, index);
      let above = spot.branch;
      for (let i = 0; i < STICKY_ROWS && above !== outline.root; i++, above = above.parent!) {
        if (indices.get(above)! < first) sticky.add(above);
      }
    }
    return [
      ...rows,
      ...[...sticky].map((one) => this.rowAt(spotOf(one)!, indices.get(one)!, indices)),
    ];
  }

  private ancestorIndices(spot: Spot, index: number): Map<Branch, number> {
    const indices = new Map<Branch, number>();
    let row = index;
    for (let at = spot; at.branch !== this.outline.root; at = spotOf(at.branch)!) {
      row -= at.branch.offsetOf(at.branch.listing.indexFrom(at.position));
      indices.set(at.branch, row);
    }
    return indices;
  }

  private rowAt(spot: Spot, index: number, indices: Map<Branch, number>): Row {
    const { branch, position } = spot;
    const entry = this.outline.entryAt(spot);
    const { role, children, location } = entry;
    const own = role === 'scope' ? Math.max(0, children!) : 0;
    const canUnfold = children !== undefined && this.listings.of(children).count > 0;
    const { exceptions, unfinished } = this.searches.alerts.result;
    return {
      index,
      parent: indices.get(branch) ?? -1,
      depth: branch.depth - this.outline.root.depth,
      position: branch.listing.indexFrom(position),
      siblings: branch.listing.count,
      role: entry.isDamage ? 'damage' : role,
      name: oneLine(entry.name),
      text: valueLine(entry),
      source: pointsAtSource(location)
        ? { path: oneLine(location.path), line: location.startLine }
        : undefined,
      scope: own || addressOf(spot).scope,
      startNs: entry.startNs,
      isExpanded: canUnfold ? (branch.childAt(position)?.isOpen ?? false) : undefined,
      matches:
        branch.list < 0
          ? this.searches.matchingPart(entry)
          : this.searches.matching({ scope: own, id: entry.id ?? 0 }),
      paths: this.searches.litBelow(own),
      holdsException: exceptions.below.has(own),
      holdsUnfinished: unfinished.below.has(own),
      change: entry.change,
      ...(role === 'scope' && this.endingOf(entry)),
    };
  }

  private endingOf(scope: Entry): Partial<Row> {
    const { trace, searches } = this;
    const list = scope.children!;
    const timed = { outcome: scope.outcome, elapsedNs: elapsedNs(scope) };
    const results = trace.results(list, MAX_RESULTS).map(({ entry }) => entry);
    if (results.length === 0 || scope.outcome === 'threw') {
      const [last] = trace.children(list, Math.max(0, trace.childCount(list) - 1), 1);
      // ppx_minidebug does not say how a scope ended, but one that ends in an exception threw it.
      const mayHaveThrown = scope.outcome === 'threw' || trace.run.format !== 'typetrace';
      const threw = last?.role === 'exception' && mayHaveThrown;
      return threw ? { ...timed, outcome: 'threw', summary: valueLine(last) } : timed;
    }
    if (!this.listings.options.valuesFirst) return timed;
    const isNamed = (result: Entry): boolean => ![scope.name, '', '=>'].includes(result.name);
    const shown = results.map((one) => (isNamed(one) ? `${one.name} = ` : '') + valueLine(one));
    const keys = [{ scope: list, id: 0 }, ...results.map(({ id = 0 }) => ({ scope: 0, id }))];
    const matches = keys.reduce((mask, key) => mask | searches.matching(key), 0);
    const resultChange = results.length === 1 ? results[0]!.change : undefined;
    return { ...timed, summary: oneLine(shown.join(', ')), matches, resultChange };
  }
}

function valueLine(entry: Entry): string {
  return oneLine(entry.preview ?? entry.text);
}
