// A layer is read from its start, and without the calls that it made. That misses the last values
// of a long call, and what a callback wrote, as in `xs.forEach((x) => (sum += x))`. This reads
// backwards from the layer's end to find both.
import { idOfScope, type Entry } from '../../../common/model/entry';
import type { EntryId, ScopeId } from '../../../common/model/ids';
import {
  comparePoints,
  containsPoint,
  pointsAtSource,
  startOf,
  type Location,
  type SourceRange,
} from '../../../common/model/location';
import type { SiteRecord } from '../../../common/model/site';
import type { Trace } from '../../../common/model/trace';
import { isFunctionCall } from '../enclosing-call';
import type { CallLayer, LayerValue } from './call-view';

const MAX_ENTRIES = 6000;
// These two keep one long loop from using up what the code before it needs.
const MAX_CHILDREN = 1000;
const MAX_ITERATIONS = 100;

/** Entries that were not read. Their code is in `range`, and they came before `beforeId`. */
interface Gap {
  range: SourceRange;
  beforeId: number;
}

export class LastValues {
  /** The layer's own values and those that were found, in order of execution. */
  readonly values: LayerValue[];
  private readonly found = new Map<EntryId, LayerValue>();
  private readonly gaps: Gap[] = [];
  private readonly writeSites: SiteRecord[];
  private readonly closures: SiteRecord[];
  private readonly hasWritesInClosures: boolean;
  private entriesLeft = MAX_ENTRIES;

  /** `call` is the location of the layer's function, and `sites` are those of its file. */
  constructor(
    private readonly trace: Trace,
    private readonly layer: CallLayer,
    private readonly call: Location,
    sites: SiteRecord[],
  ) {
    const inside = sites.filter((site) => containsPoint(call, startOf(site)));
    this.writeSites = inside.filter(({ kind }) => kind === 'write');
    this.closures = inside.filter((site) => site.kind === 'function' && !startTogether(site, call));
    this.hasWritesInClosures =
      layer.calls.length > 0 &&
      this.writeSites.some((site) => this.closures.some((fn) => containsPoint(fn, startOf(site))));
    if (!layer.reached || this.hasWritesInClosures) {
      // A loop's location is only its head, so the loop stands for all of the call.
      const isLoop = trace.scopeInfo(layer.scope)?.label.kind === 'loop';
      this.visit(layer.scope, isLoop || this.hasWritesInClosures ? call : layer.location, false);
    }

    for (const value of layer.values) this.found.set(value.entry.id ?? 0, value);
    this.values = [...this.found].sort(([a], [b]) => a - b).map(([, value]) => value);
  }

  /** Whether the site of this write may have written again, among the entries not read. */
  mayRepeatAfter({ entry, location }: LayerValue): boolean {
    return this.hasGapAfter(entry, location);
  }

  /** Whether any site may have written to the variable `name` after this entry, likewise. */
  mayWriteAfter({ entry }: LayerValue, name: string): boolean {
    return this.writeSites.some((site) => site.name === name && this.hasGapAfter(entry, site));
  }

  private hasGapAfter({ id = 0 }: Entry, site: SourceRange): boolean {
    const start = startOf(site);
    // If the layer was read whole, only the writes of closures can have been missed.
    const canBeMissed = !this.layer.reached || this.closures.some((fn) => containsPoint(fn, start));
    const isGap = ({ range, beforeId }: Gap): boolean =>
      id < beforeId && containsPoint(range, start);
    return canBeMissed && this.gaps.some(isGap);
  }

  /** All the code that can record under `scope` is in `range`. */
  private visit(scope: ScopeId, range: SourceRange, isInCallee: boolean, loop?: Entry): void {
    const { trace } = this;
    const count = trace.childCount(scope);
    const wanted = Math.min(count, loop ? MAX_ITERATIONS : MAX_CHILDREN, this.entriesLeft);
    const last = wanted > 0 ? trace.children(scope, count - wanted, wanted) : [];
    this.entriesLeft -= wanted;
    if (wanted < count) {
      const beforeId = wanted > 0 ? trace.childKeys(scope, count - wanted, 1)[0]!.id : Infinity;
      // The location of a loop is only its head, and that of an iteration is the body.
      const body = last.find(({ kind }) => kind === 'iteration');
      const ranges = loop && body ? [loop, body].map((part) => this.rangeOf(part, range)) : [range];
      for (const gapRange of ranges) this.gaps.push({ range: gapRange, beforeId });
    }
    for (const entry of last.reverse()) {
      if (entry.role === 'scope') this.enter(entry, range, isInCallee);
      else this.add(entry, isInCallee);
    }
  }

  private enter(entry: Entry, outer: SourceRange, isInCallee: boolean): void {
    const { kind, location } = entry;
    const scope = idOfScope(entry);
    if (isFunctionCall(this.trace, scope)) {
      // Another call of the same function has variables of its own.
      const isRecursion = location?.path === this.call.path && startTogether(location, this.call);
      if (this.hasWritesInClosures && !isRecursion) this.visit(scope, outer, true);
    } else if (kind === 'loop') {
      this.visit(scope, outer, isInCallee, entry);
    } else {
      // The location of a binding is only its name.
      this.visit(scope, kind === 'binding' ? outer : this.rangeOf(entry, outer), isInCallee);
    }
  }

  /** A scope may call a closure that is written outside of it. */
  private rangeOf({ location }: Entry, outer: SourceRange): SourceRange {
    return this.hasWritesInClosures || !pointsAtSource(location) ? outer : location;
  }

  private add(entry: Entry, isInCallee: boolean): void {
    const { id, location } = entry;
    if (id === undefined || location?.path !== this.call.path) return;
    if (!isInCallee || this.isWriteOfClosure(entry, location)) {
      this.found.set(id, { entry, location, isReturned: false });
    }
  }

  /** A closure's own variables do not count. */
  private isWriteOfClosure({ write, variable }: Entry, location: Location): boolean {
    const declaredAt = variable?.declaredAt;
    // Each function of a file's top level has its own `this`.
    const isShared = declaredAt
      ? !this.closures.some((fn) => containsPoint(fn, declaredAt))
      : Number.isFinite(this.call.endLine);
    return write !== undefined && isShared && containsPoint(this.call, startOf(location));
  }
}

function startTogether(a: SourceRange, b: SourceRange): boolean {
  return comparePoints(startOf(a), startOf(b)) === 0;
}
