// https://www.speedscope.app/file-format-schema.json, with an evented profile for each lane.
import type { ScopeId } from '../../common/model/ids';
import type { Trace } from '../../common/model/trace';
import type { OnProgress } from '../analysis/entries';
import { oneLine } from '../analysis/one-line';
import { toJson } from './json-tree';
import { spansOf, type Span } from './spans';

const MAX_FRAMES = 100_000;
/** Profiles are written one after another. So many spans may wait for theirs; more take another pass. */
const MAX_WAITING = 1_000_000;

interface Frame {
  name: string;
  file?: string;
  line?: number;
}

class Frames {
  readonly all: Frame[] = [{ name: '(others)' }];
  private readonly indices = new Map<string, number>();

  indexOf({ entry: { name, location } }: Span): number {
    const frame = { name: oneLine(name), file: location?.path, line: location?.startLine };
    const key = `${frame.line} ${frame.file} ${frame.name}`;
    if (!this.indices.has(key) && this.all.length < MAX_FRAMES) {
      this.indices.set(key, this.all.push(frame) - 1);
    }
    return this.indices.get(key) ?? 0;
  }
}

class Profile {
  private readonly open: [frame: number, toNs: number][] = [];
  private range: [number, number] | undefined;

  constructor(private readonly name: string) {}

  add(frame: number, depth: number, fromNs: number, toNs: number): string {
    const head = `{"type":"evented","name":${toJson(this.name)},"unit":"nanoseconds","events":[`;
    const before = this.range ? `${this.closeTo(depth)},` : head;
    this.range = [this.range?.[0] ?? fromNs, Math.max(this.range?.[1] ?? 0, toNs)];
    this.open.push([frame, toNs]);
    return `${before}\n{"type":"O","frame":${frame},"at":${fromNs}}`;
  }

  end(): string {
    if (!this.range) return '';
    return `${this.closeTo(0)}\n],"startValue":${this.range[0]},"endValue":${this.range[1]}}`;
  }

  private closeTo(depth: number): string {
    const closed = this.open.splice(depth).reverse();
    return closed.map(([frame, toNs]) => `,\n{"type":"C","frame":${frame},"at":${toNs}}`).join('');
  }
}

export function* speedscope(
  trace: Trace,
  root: ScopeId,
  onProgress?: OnProgress,
): Generator<string> {
  const name = trace.run.name ?? 'trace';
  const schema = 'https://www.speedscope.app/file-format-schema.json';
  yield `{"$schema":"${schema}","exporter":"typetrace","name":${toJson(name)},"profiles":[`;
  const frames = new Frames();
  const profileOf = (lane: number): Profile =>
    new Profile(lane ? `${name}, lane ${lane + 1}` : name);
  for (let first = 0, lanes = 1; first < lanes;) {
    const streamed = profileOf(first);
    /** For the lanes after `first`, four numbers for each span. */
    const waiting: number[][] = [];
    let [held, end] = [0, Infinity];
    if (first > 0) yield ',';
    for (const span of spansOf(trace, root, onProgress)) {
      const { lane, depth, fromNs, toNs } = span;
      if (first === 0) lanes = Math.max(lanes, lane + 1);
      if (lane === first) yield streamed.add(frames.indexOf(span), depth, fromNs, toNs);
      if (lane <= first || lane >= Math.min(end, lanes)) continue;
      (waiting[lane - first - 1] ??= []).push(frames.indexOf(span), depth, fromNs, toNs);
      for (held++; held > MAX_WAITING; end = first + 1 + waiting.length) {
        held -= waiting.pop()!.length / 4;
      }
    }
    yield streamed.end();
    for (const numbers of waiting) {
      const profile = profileOf(++first);
      yield ',';
      for (let i = 0; i < numbers.length; i += 4) {
        yield profile.add(numbers[i]!, numbers[i + 1]!, numbers[i + 2]!, numbers[i + 3]!);
      }
      yield profile.end();
    }
    first++;
  }
  yield `],"shared":{"frames":${toJson(frames.all)}}}\n`;
}
