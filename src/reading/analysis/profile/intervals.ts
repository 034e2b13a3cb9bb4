import type { ScopeId } from '../../../common/model/ids';

/** One scope on the timeline, or a run of short ones that stands for its longest. */
export interface Span {
  /** `lane * MAX_DEPTH + depth`. */
  cell: number;
  fromNs: number;
  toNs: number;
  scope: ScopeId;
  label: number;
  count: number;
  /** Bits that a run has if any of its scopes has. */
  flags: number;
}

export const THREW = 1;

const FIELDS = 7;

/** Spans in a flat array: there can be too many for an object each. */
export class SpanList {
  length = 0;
  private data = new Float64Array(64 * FIELDS);

  get bytes(): number {
    return this.data.byteLength;
  }

  add(span: Span): void {
    let at = this.length++ * FIELDS;
    if (at === this.data.length) {
      const old = this.data;
      (this.data = new Float64Array(Math.max(2 * at, FIELDS))).set(old);
    }
    const { data } = this;
    data[at++] = span.cell;
    data[at++] = span.fromNs;
    data[at++] = span.toNs;
    data[at++] = span.scope;
    data[at++] = span.label;
    data[at++] = span.count;
    data[at] = span.flags;
  }

  /** The one object that `visit` is given is filled anew for each span. */
  forEach(visit: (span: Span) => void): void {
    const { data } = this;
    const span = emptySpan();
    for (let at = 0; at < this.length * FIELDS;) {
      span.cell = data[at++]!;
      span.fromNs = data[at++]!;
      span.toNs = data[at++]!;
      span.scope = data[at++]!;
      span.label = data[at++]!;
      span.count = data[at++]!;
      span.flags = data[at++]!;
      visit(span);
    }
  }

  trim(): this {
    this.data = this.data.slice(0, this.length * FIELDS);
    return this;
  }
}

export function emptySpan(): Span {
  return { cell: 0, fromNs: 0.5, toNs: 0.5, scope: 0, label: 0, count: 1, flags: 0 };
}

/** Joins neighbours in a row that are each shorter than `grainNs`, with less than that between. */
export class SpanMerger {
  private readonly runs = new Map<number, Span & { longestNs: number }>();

  constructor(
    private readonly grainNs: number,
    private readonly emit: (span: Span) => void,
  ) {}

  /** The spans of a row must come in order of time. */
  add(span: Span, standsAlone = false): void {
    const { grainNs } = this;
    const ns = span.toNs - span.fromNs;
    const run = this.runs.get(span.cell);
    const isShort = (ns < grainNs || span.count > 1) && !standsAlone;
    // What is flagged stays apart from what is not, once there is enough of it to see.
    const isAlike = run && (run.flags === span.flags || run.toNs - run.fromNs < grainNs);
    if (isShort && isAlike && span.fromNs - run.toNs < grainNs) {
      run.toNs = Math.max(run.toNs, span.toNs);
      run.count += span.count;
      run.flags |= span.flags;
      if (ns <= run.longestNs) return;
      [run.longestNs, run.scope, run.label] = [ns, span.scope, span.label];
      return;
    }
    if (run) this.emit(run);
    if (isShort) this.runs.set(span.cell, { ...span, longestNs: ns });
    else {
      this.runs.delete(span.cell);
      this.emit(span);
    }
  }

  finish(): void {
    for (const run of this.runs.values()) this.emit(run);
  }
}
