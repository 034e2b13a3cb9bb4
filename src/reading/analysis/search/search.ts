import { firstWhere } from '../../../common/model/binary-search';
import type { Label } from '../../../common/model/entry';
import type { EntryBatch, Prefilter } from '../../../common/model/entry-batch';
import type { BatchCursor } from '../../../common/model/ids';
import { formatLocation } from '../../../common/model/location';
import type { SearchQuery } from '../../../common/model/protocol';
import { IdSet } from '../id-set';
import { NonFiniteFinder } from '../numbers/non-finite';
import type { Collector } from '../jobs/scan';
import type { ViewedTrace } from '../viewed-trace';
import { Marks } from './marks';
import type { Seat } from './next-match';
import { numberTest } from './number-prefilter';
import { Pattern, type Guard } from './pattern';

const CHARACTERS_PER_TEST = 50_000;
const MAX_REMEMBERED_LABELS = 50_000;

/** Remembers, for each label, whether its name or its place matches. */
class LabelTest {
  private readonly verdicts = new Map<Label['key'], boolean>();

  constructor(
    private readonly pattern: Pattern,
    private readonly trace: ViewedTrace,
  ) {}

  passes({ key, name, location }: Label): boolean {
    let verdict = this.verdicts.get(key);
    if (verdict === undefined) {
      if (this.verdicts.size >= MAX_REMEMBERED_LABELS) this.verdicts.clear();
      const texts = [this.trace.readable(name), location && formatLocation(location)];
      verdict = this.pattern.testAll(texts.filter((text) => text) as string[]).includes(true);
      this.verdicts.set(key, verdict);
    }
    return verdict;
  }
}

/** One pass of one query over a trace. */
export class Search implements Collector {
  readonly marks: Marks;
  readonly pattern: Pattern | undefined;
  readonly sieve: Prefilter | undefined;
  private readonly labels: LabelTest | undefined;
  /** Plain text such as `n = 5` is tried on the whole line, as the tree shows it. */
  private readonly spansName: boolean;
  private readonly testedTexts = new IdSet();
  private readonly matchingTexts = new IdSet();
  private readonly finder: NonFiniteFinder | undefined;
  /** The batches that have a match, each with the id of its last entry. */
  private readonly batches: [cursor: BatchCursor, lastId: number][] = [];

  constructor(
    private readonly trace: ViewedTrace,
    readonly query: SearchQuery,
    guard: Guard,
  ) {
    const { text, isRegex, quietPath } = query;
    this.pattern = text ? new Pattern(text, isRegex, guard, query.matchesCase) : undefined;
    this.labels = this.pattern && new LabelTest(this.pattern, trace);
    this.finder = query.nonFinite && new NonFiniteFinder(query.nonFinite);
    this.spansName = !isRegex && / =>? /.test(text);
    this.sieve = this.labels && !this.spansName ? this.sieveWith(this.labels) : undefined;
    const quiet = quietPath ? new LabelTest(new Pattern(quietPath, true, guard), trace) : undefined;
    this.marks = new Marks(trace, quiet && ((label) => quiet.passes(label)));
  }

  *take(batch: EntryBatch): Generator<void> {
    const before = this.marks.count;
    for (let i = 0; i < batch.count;) {
      const isListed = this.marks.count > before;
      i = this.takeSome(batch, i);
      if (!isListed && this.marks.count > before)
        this.batches.push([batch.next - 1, batch.id(batch.count - 1)]);
      yield;
    }
  }

  /** The match after or before the entry `id` in order of execution, going round once. */
  nextInTime(id: number, step: 1 | -1): Seat | undefined {
    const { batches, marks } = this;
    const start = firstWhere(batches.length, (i) => batches[i]![1] >= id);
    for (let at = Math.min(start, batches.length - 1); batches[at]; at += step) {
      const batch = this.trace.scan(batches[at]![0]);
      for (
        let i = step > 0 ? 0 : (batch?.count ?? 0) - 1;
        batch && i >= 0 && i < batch.count;
        i += step
      ) {
        const isMatch = marks.has({ scope: batch.scope(i), id: batch.id(i) });
        if (isMatch && step * (batch.id(i) - id) > 0)
          return { list: batch.parent(i), position: batch.position(i) };
      }
    }
    return Number.isFinite(id) ? this.nextInTime(-step * Infinity, step) : undefined;
  }

  private sieveWith(labels: LabelTest): Prefilter {
    const { text, isRegex } = this.query;
    return {
      // A stored text has escapes where the one that is searched has other letters.
      needle: !isRegex && /^[ -[\]-~]+$/.test(text) ? text : undefined,
      passesLabel: (label) => labels.passes(label),
      mayPassKey: (key) => !this.testedTexts.has(key) || this.matchingTexts.has(key),
      mayPassNumber: isRegex ? () => true : numberTest(text),
    };
  }

  /** Goes on from `from` until it has gathered enough text, and returns where it stopped. */
  private takeSome(batch: EntryBatch, from: number): number {
    const { labels, marks, spansName, sieve } = this;
    const [indices, texts]: [number[], string[]] = [[], []];
    let [i, characters] = [from, 0];
    for (; i < batch.count && characters < CHARACTERS_PER_TEST; i++) {
      if (sieve && (i = batch.seek(i, sieve)) === batch.count) break;
      if (!this.meetsConditions(batch, i)) continue;
      const key = spansName ? 0 : batch.textKey(i);
      if (!labels || labels.passes(batch.label(i)) || (key && this.matchingTexts.has(key))) {
        marks.add(batch, i);
      } else if (!key || !this.testedTexts.has(key)) {
        const text = this.trace.readable(batch.text(i));
        if (text === '') continue;
        indices.push(i);
        texts.push(spansName ? `${batch.label(i).name} = ${text}` : text);
        characters += text.length;
      }
    }
    this.pattern?.testAll(texts).forEach((matches, at) => {
      const key = spansName ? 0 : batch.textKey(indices[at]!);
      if (key) this.testedTexts.add(key);
      if (key && matches) this.matchingTexts.add(key);
      if (matches) marks.add(batch, indices[at]!);
    });
    return i;
  }

  private meetsConditions(batch: EntryBatch, i: number): boolean {
    const { threw, callsOnly, slowerThanNs } = this.query;
    if (callsOnly && !(batch.scope(i) > 0 && batch.label(i).isCall)) return false;
    if (threw && !batch.threw(i)) return false;
    if (this.finder && !this.finder.inEntry(batch, i)) return false;
    if (slowerThanNs === undefined) return true;
    const elapsedNs = batch.endNs(i) - batch.startNs(i);
    return elapsedNs > slowerThanNs && elapsedNs < Infinity;
  }
}

/** Finds what a folded scope must not hide. */
export class Alerts implements Collector {
  readonly exceptions: Marks;
  readonly unfinished: Marks;

  constructor(trace: ViewedTrace) {
    this.exceptions = new Marks(trace);
    this.unfinished = new Marks(trace);
  }

  take(batch: EntryBatch): void {
    for (let i = 0; i < batch.count; i++) {
      if (batch.threw(i)) this.exceptions.add(batch, i);
      else if (batch.scope(i) > 0 && batch.endNs(i) === Infinity) this.unfinished.add(batch, i);
    }
  }
}
