// One pass of one query over a trace. An entry matches a pattern if its name, its location or its
// value does. Turning a value into text is the slow step, so the search avoids it where it can:
//
//   - the reader skips the entries that fail the prefilter;
//   - each label is tested once, however many entries have it;
//   - each distinct value is tested once, and the answer is kept under the value's key.
import { firstWhere } from '../../../common/model/binary-search';
import type { Label } from '../../../common/model/entry';
import { mutationText, signOf } from '../../../common/model/entry-text';
import type { EntryBatch, Prefilter } from '../../../common/model/entry-batch';
import {
  NO_VALUE_KEY,
  type BatchCursor,
  type EntryId,
  type ValueKey,
} from '../../../common/model/ids';
import type { SearchQuery } from '../../../common/model/protocol';
import { formatPath } from '../../../common/model/value';
import { keyIn, type ChildRef, type Step } from '../child-ref';
import { isScopeAt } from '../entries';
import { IdSet } from '../id-set';
import type { Collector } from '../jobs/scan';
import { NonFiniteFinder } from '../numbers/non-finite';
import type { TimeLimit } from '../time-limit';
import type { ViewedTrace } from '../viewed-trace';
import { LabelMatcher } from './label-matcher';
import { MatchSet } from './match-set';
import { numberPrefilter } from './number-prefilter';
import { ObjectFinder } from './object-finder';
import { Pattern } from './pattern';

/** About this much text is gathered, and then tested under one time limit. */
const CHARACTERS_PER_TEST = 50_000;

/** Printable ASCII, except for the backslash. */
const PLAIN_ASCII = /^[ -[\]-~]+$/;

/** Plain text that spans a name and a value, such as `n = 5` or `console.log: hello`. */
const SPANS_LINE = / =>? |^console\.\w+: |(?:exception|rejection): /;

/** Describing a mutation is slow, so it is done only for a pattern with one of its words. */
const MUTATION_WORD = /changed|added|removed|replaced|→/;

/** A text of the batch's entry at `i`. The answer is kept if there is a `key`. */
interface Untested {
  i: number;
  text: string;
  key: ValueKey;
}

interface BatchWithMatches {
  cursor: BatchCursor;
  /** The id of the batch's last entry, which need not be a match. */
  lastId: EntryId;
}

export class Search implements Collector {
  readonly matches: MatchSet;
  /** Missing if the query has only conditions, such as `threw`. */
  readonly pattern: Pattern | undefined;
  readonly prefilter: Prefilter | undefined;
  private readonly labelMatcher: LabelMatcher | undefined;
  /** Plain text such as `n = 5` spans a name and a value, so it is tested on the two together. */
  private readonly testsWholeLine: boolean;
  private readonly testsMutations: boolean;
  private readonly testedValues = new IdSet();
  private readonly matchingValues = new IdSet();
  private readonly nonFiniteFinder: NonFiniteFinder | undefined;
  private readonly objectFinder: ObjectFinder | undefined;
  private readonly batchesWithMatches: BatchWithMatches[] = [];

  constructor(
    private readonly trace: ViewedTrace,
    readonly query: SearchQuery,
    timeLimit: TimeLimit,
  ) {
    const { text, isRegex, matchesCase, nonFinite, object, quietPath } = query;
    this.testsWholeLine = !isRegex && SPANS_LINE.test(text);
    this.testsMutations = trace.run.format === 'typetrace' && MUTATION_WORD.test(text);
    if (text) {
      this.pattern = new Pattern(text, isRegex, timeLimit, matchesCase);
      this.labelMatcher = new LabelMatcher(this.pattern, trace);
      if (!this.testsWholeLine) this.prefilter = this.newPrefilter(this.labelMatcher);
    }
    if (object !== undefined) {
      this.objectFinder = new ObjectFinder(object);
      this.prefilter = this.objectFinder.prefilter;
    }
    if (nonFinite) this.nonFiniteFinder = new NonFiniteFinder(nonFinite);
    this.matches = new MatchSet(trace, quietTest(trace, quietPath, timeLimit));
  }

  *collect(batch: EntryBatch): Generator<void> {
    const countBefore = this.matches.count;
    let isBatchNoted = false;
    let i = 0;
    while (i < batch.count) {
      i = this.searchFrom(batch, i);
      if (!isBatchNoted && this.matches.count > countBefore) {
        isBatchNoted = true;
        this.batchesWithMatches.push({ cursor: batch.next - 1, lastId: batch.id(batch.count - 1) });
      }
      yield;
    }
  }

  /**
   * The match after or before the entry `fromId`, in order of execution. At the end it wraps around
   * once. Without `fromId`, it returns the first or the last match.
   */
  nextInTime(fromId: EntryId | undefined, step: Step): ChildRef | undefined {
    const found = fromId === undefined ? undefined : this.firstMatchBeyond(fromId, step);
    return found ?? this.firstMatchBeyond(step > 0 ? -Infinity : Infinity, step);
  }

  private firstMatchBeyond(id: EntryId, step: Step): ChildRef | undefined {
    const batches = this.batchesWithMatches;
    const nearest = firstWhere(batches.length, (n) => batches[n]!.lastId >= id);
    for (let n = Math.min(nearest, batches.length - 1); n >= 0 && n < batches.length; n += step) {
      const batch = this.trace.scan(batches[n]!.cursor);
      if (!batch) continue;
      for (let i = step > 0 ? 0 : batch.count - 1; i >= 0 && i < batch.count; i += step) {
        const isBeyond = step > 0 ? batch.id(i) > id : batch.id(i) < id;
        if (isBeyond && this.matches.has(keyIn(batch, i))) {
          return { list: batch.parent(i), position: batch.position(i) };
        }
      }
    }
    return undefined;
  }

  private newPrefilter(labelMatcher: LabelMatcher): Prefilter {
    const { text, isRegex } = this.query;
    return {
      // Other characters may be stored as escapes, so the reader could miss them in the bytes.
      needle: !isRegex && PLAIN_ASCII.test(text) ? text : undefined,
      passesLabel: (label) => labelMatcher.matches(label),
      passesMutations: this.testsMutations,
      mayPassKey: (key) => !this.testedValues.has(key) || this.matchingValues.has(key),
      mayPassNumber: isRegex ? () => true : numberPrefilter(text),
    };
  }

  /**
   * Searches from index `from` until it has tested enough text. Returns the index to go on from.
   */
  private searchFrom(batch: EntryBatch, from: number): number {
    const { labelMatcher, matches, prefilter } = this;
    const untested: Untested[] = [];
    let characters = 0;
    let i = from;
    for (; i < batch.count && characters < CHARACTERS_PER_TEST; i++) {
      if (prefilter) i = batch.seek(i, prefilter);
      if (i === batch.count) break;
      if (!this.meetsConditions(batch, i)) continue;

      const key = this.cacheKeyOf(batch, i);
      const hasKey = key !== NO_VALUE_KEY;
      const isKnownMatch =
        !labelMatcher ||
        labelMatcher.matches(batch.label(i)) ||
        (hasKey && this.matchingValues.has(key));
      if (isKnownMatch) {
        matches.add(batch, i);
        continue;
      }
      const shownText = this.shownTextOf(batch, i);
      if (shownText) {
        untested.push({ i, text: shownText, key: NO_VALUE_KEY });
        characters += shownText.length;
      }
      if (hasKey && this.testedValues.has(key)) continue;

      const text = this.trace.readable(batch.text(i));
      if (text === '') continue;
      untested.push({ i, text: this.testsWholeLine ? wholeLineOf(batch, i, text) : text, key });
      characters += text.length;
    }
    this.testTexts(batch, untested);
    return i;
  }

  /** What an entry shows beyond its label and its value: a write's target, or what was changed. */
  private shownTextOf(batch: EntryBatch, i: number): string | undefined {
    if (!this.testsMutations || !batch.isMutation(i)) return targetOf(batch, i);
    const entry = batch.entry(i);
    return entry.name + signOf(entry) + mutationText(entry, Infinity);
  }

  private testTexts(batch: EntryBatch, untested: Untested[]): void {
    let lastMatch = -1;
    this.pattern?.testAll(untested.map(({ text }) => text)).forEach((isMatch, n) => {
      const { i, key } = untested[n]!;
      if (key !== NO_VALUE_KEY) {
        this.testedValues.add(key);
        if (isMatch) this.matchingValues.add(key);
      }
      // Two texts of one entry may both match.
      if (!isMatch || i === lastMatch) return;
      lastMatch = i;
      this.matches.add(batch, i);
    });
  }

  /** The answer for a whole line depends on the name too, so it cannot be kept for the value. */
  private cacheKeyOf(batch: EntryBatch, i: number): ValueKey {
    return this.testsWholeLine ? NO_VALUE_KEY : batch.textKey(i);
  }

  /** Checks everything in the query except its text. */
  private meetsConditions(batch: EntryBatch, i: number): boolean {
    const { threw, callsOnly, slowerThanNs } = this.query;
    if (callsOnly && !(isScopeAt(batch, i) && batch.label(i).isCall)) return false;
    if (threw && !batch.threw(i)) return false;
    if (this.nonFiniteFinder && !this.nonFiniteFinder.inEntry(batch, i)) return false;
    if (this.objectFinder && !this.objectFinder.inEntry(batch, i)) return false;
    if (slowerThanNs === undefined) return true;
    const tookNs = batch.endNs(i) - batch.startNs(i);
    return tookNs > slowerThanNs && tookNs < Infinity;
  }
}

/** For a write to a property, its name as it is shown: `grid[2][3]`. */
function targetOf(batch: EntryBatch, i: number): string | undefined {
  const write = batch.write(i);
  return write?.path.length ? write.root + formatPath(write.path) : undefined;
}

function wholeLineOf(batch: EntryBatch, i: number, text: string): string {
  const { name, kind } = batch.label(i);
  const sign = kind === 'output' || kind === 'uncaught' ? ': ' : ' = ';
  return (targetOf(batch, i) ?? name) + sign + text;
}

function quietTest(
  trace: ViewedTrace,
  quietPath: string,
  timeLimit: TimeLimit,
): ((label: Label) => boolean) | undefined {
  if (!quietPath) return undefined;
  const isRegex = true;
  const matcher = new LabelMatcher(new Pattern(quietPath, isRegex, timeLimit), trace);
  return (label) => matcher.matches(label);
}
