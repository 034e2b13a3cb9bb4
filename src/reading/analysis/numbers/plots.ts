import type { Address } from '../../../common/model/address';
import { idOfScope } from '../../../common/model/entry';
import { ROOTS } from '../../../common/model/ids';
import type { Plot, PlotSubject, Plottable } from '../../../common/model/numbers';
import type { Trace } from '../../../common/model/trace';
import { partAt, type Value } from '../../../common/model/value';
import type { Comparer } from '../diff/comparer';
import { linesTo } from '../lines';
import { Scan } from '../jobs/scan';
import { callNameOf } from '../source/call-view';
import type { ViewedTrace } from '../viewed-trace';
import { plotPlaceOf, SeriesCollector } from './series';

const MAX_PATHS = 100;
const MAX_PARTS_TRIED = 2000;

/** The scans behind the one plot that an explorer shows. */
export class Plots {
  private json = '';
  private retired = 0;
  private byTrace = new Map<ViewedTrace, Scan<SeriesCollector>>();

  constructor(
    private readonly trace: ViewedTrace,
    private readonly comparer: Comparer,
  ) {}

  get scans(): Scan<SeriesCollector>[] {
    return this.traces.flatMap((trace) => this.byTrace.get(trace) ?? []);
  }

  /** Grows whenever the plot may have changed. */
  get version(): number {
    return [...this.byTrace.values()].reduce((sum, scan) => sum + scan.version, this.retired);
  }

  plot(subject: PlotSubject): Plot {
    const before = this.version;
    const known = JSON.stringify(subject) === this.json ? this.byTrace : undefined;
    const scanOf = (trace: ViewedTrace): Scan<SeriesCollector> =>
      known?.get(trace) ?? new Scan(trace, () => new SeriesCollector(trace, subject));
    this.json = JSON.stringify(subject);
    this.byTrace = new Map(this.traces.map((trace) => [trace, scanOf(trace)]));
    this.retired += before - this.version;
    const { scans } = this;
    return {
      curves: scans.map(({ result: { nearest } }) => ({
        count: nearest?.count ?? 0,
        samples: nearest?.samples ?? [],
      })),
      progress: Math.min(...scans.map(({ progress }) => progress)),
    };
  }

  private get traces(): ViewedTrace[] {
    const old = this.comparer.ready?.old;
    return old ? [this.trace, old] : [this.trace];
  }
}

/** For a value or a part of one; for a scope, its result. */
export function plottableAt(trace: Trace, { scope, positions }: Address): Plottable | undefined {
  const way = linesTo(trace, { scope, positions }).map(({ entry }) => entry);
  const depth = way.findLastIndex(({ role }) => role === 'scope') + 1;
  const holder = way[depth - 1];
  const entry = way[depth] ?? trace.results(holder!.children!, 1)[0]?.entry;
  const value = entry?.id ? trace.value(entry.id) : undefined;
  if (!entry || !value) return undefined;
  // The parts of a set or of a log have no names.
  const steps = way
    .slice(depth + 1)
    .map(({ name }, i) => name || String(positions.at(i + 1 + depth - way.length)));
  const own = numberPaths(partAt(value, steps), steps);
  const paths = [
    ...new Map([...own, ...numberPaths(value, [])].map((one) => [one.join('\n'), one])).values(),
  ];
  if (!paths[0]) return undefined;
  const place = plotPlaceOf(entry.location ?? holder?.location);
  const call = callNameOf(trace, holder ? idOfScope(holder) : ROOTS);
  return {
    subject: { name: entry.name, call, isResult: entry.role === 'result', place, path: paths[0] },
    paths,
  };
}

function numberPaths(value: Value | undefined, from: string[]): string[][] {
  const paths: string[][] = [];
  const pending: [Value, string[]][] = value ? [[value, from]] : [];
  for (const [one, path] of pending) {
    if (one.number !== undefined) paths.push(path);
    if (one.tensor) for (const fact of ['mean', 'min', 'max']) paths.push([...path, fact]);
    if (paths.length >= MAX_PATHS) break;
    for (const part of one.parts().slice(0, MAX_PARTS_TRIED - pending.length)) {
      pending.push([part, [...path, part.name]]);
    }
  }
  return paths;
}
