// speedscope's file format, with an "evented" profile for each lane.
//
// The file has one profile after another, but a scan gives the spans of all lanes mixed. So a pass
// over the trace writes one lane as it goes, and buffers as many of the next lanes as fit in
// memory. Any lanes that did not fit take another pass.
import type { Entry } from '../../common/model/entry';
import type { ScopeId } from '../../common/model/ids';
import type { Trace } from '../../common/model/trace';
import type { OnProgress } from '../analysis/entries';
import { oneLine } from '../analysis/one-line';
import { toJson } from './json-tree';
import { spansOf } from './spans';

const SCHEMA_URL = 'https://www.speedscope.app/file-format-schema.json';
const MAX_FRAMES = 100_000;
const MAX_BUFFERED_SPANS = 1_000_000;

/** The frame of every function that came after the table of frames was full. */
const OTHERS_FRAME = 0;
const NUMBERS_PER_SPAN = 4;

export function* speedscope(
  trace: Trace,
  root: ScopeId,
  onProgress?: OnProgress,
): Generator<string> {
  const name = trace.run.name ?? 'trace';
  const profileOf = (lane: number): ProfileWriter =>
    new ProfileWriter(lane === 0 ? name : `${name}, lane ${lane + 1}`);
  const frames = new FrameTable();
  yield `{"$schema":"${SCHEMA_URL}","exporter":"typetrace","name":${toJson(name)},"profiles":[`;

  // Only the first pass counts the lanes, so that the export of a growing trace comes to an end.
  let laneCount = 1;
  let streamedLane = 0;
  while (streamedLane < laneCount) {
    const isFirstPass = streamedLane === 0;
    const profile = profileOf(streamedLane);
    const buffer = new LaneBuffer(streamedLane + 1);
    if (!isFirstPass) yield ',';
    for (const { entry, lane, depth, fromNs, toNs } of spansOf(trace, root, onProgress)) {
      if (isFirstPass) laneCount = Math.max(laneCount, lane + 1);
      if (lane === streamedLane) {
        yield profile.add(frames.indexOf(entry), depth, fromNs, toNs);
      } else if (lane < laneCount && buffer.accepts(lane)) {
        buffer.add(lane, frames.indexOf(entry), depth, fromNs, toNs);
      }
    }
    yield profile.end();
    yield* buffer.write(profileOf);
    streamedLane = buffer.endLane;
  }
  yield `],"shared":{"frames":${toJson(frames.all)}}}\n`;
}

/** The functions that the events refer to by index. */
class FrameTable {
  readonly all: { name: string; file?: string; line?: number }[] = [{ name: '(others)' }];
  private readonly indexByKey = new Map<string, number>();

  indexOf({ name, location }: Entry): number {
    const frame = { name: oneLine(name), file: location?.path, line: location?.startLine };
    const key = `${frame.line} ${frame.file} ${frame.name}`;
    if (!this.indexByKey.has(key) && this.all.length < MAX_FRAMES) {
      this.indexByKey.set(key, this.all.length);
      this.all.push(frame);
    }
    return this.indexByKey.get(key) ?? OTHERS_FRAME;
  }
}

/** Turns one lane's spans, in the order that they began, into events that open and close frames. */
class ProfileWriter {
  private readonly openSpans: { frame: number; toNs: number }[] = [];
  private startNs: number | undefined;
  private endNs = 0;

  constructor(private readonly name: string) {}

  /** Returns the JSON up to the event that opens this span. */
  add(frame: number, depth: number, fromNs: number, toNs: number): string {
    const before =
      this.startNs === undefined
        ? `{"type":"evented","name":${toJson(this.name)},"unit":"nanoseconds","events":[`
        : `${this.closeSpansFrom(depth)},`;
    this.startNs ??= fromNs;
    this.endNs = Math.max(this.endNs, toNs);
    this.openSpans.push({ frame, toNs });
    return `${before}\n{"type":"O","frame":${frame},"at":${fromNs}}`;
  }

  /** Returns the rest of the JSON. A lane with no spans has no profile at all. */
  end(): string {
    if (this.startNs === undefined) return '';
    return `${this.closeSpansFrom(0)}\n],"startValue":${this.startNs},"endValue":${this.endNs}}`;
  }

  private closeSpansFrom(depth: number): string {
    const closed = this.openSpans.splice(depth).reverse();
    return closed
      .map(({ frame, toNs }) => `,\n{"type":"C","frame":${frame},"at":${toNs}}`)
      .join('');
  }
}

/** Holds the spans of consecutive lanes. When it is full, it gives up its last lanes entirely. */
class LaneBuffer {
  /** For each lane from `firstLane` on, its spans as plain numbers, which take the least memory. */
  private readonly lanes: number[][] = [];
  private spanCount = 0;
  private firstDroppedLane = Infinity;

  constructor(private readonly firstLane: number) {}

  /** The first lane after those that are held. */
  get endLane(): number {
    return this.firstLane + this.lanes.length;
  }

  accepts(lane: number): boolean {
    return lane >= this.firstLane && lane < this.firstDroppedLane;
  }

  add(lane: number, frame: number, depth: number, fromNs: number, toNs: number): void {
    const index = lane - this.firstLane;
    this.lanes[index] ??= [];
    this.lanes[index].push(frame, depth, fromNs, toNs);
    this.spanCount++;
    while (this.spanCount > MAX_BUFFERED_SPANS) {
      this.spanCount -= this.lanes.pop()!.length / NUMBERS_PER_SPAN;
      this.firstDroppedLane = this.endLane;
    }
  }

  *write(profileOf: (lane: number) => ProfileWriter): Generator<string> {
    for (const [index, numbers] of this.lanes.entries()) {
      const profile = profileOf(this.firstLane + index);
      yield ',';
      for (let i = 0; i < numbers.length; i += NUMBERS_PER_SPAN) {
        yield profile.add(numbers[i]!, numbers[i + 1]!, numbers[i + 2]!, numbers[i + 3]!);
      }
      yield profile.end();
    }
  }
}
