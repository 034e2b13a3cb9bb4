// The lists in the explorer's panel: what the program printed, and where one object appears.
import type { Address } from '../../../common/model/address';
import type { EntryBatch } from '../../../common/model/entry-batch';
import type { ObjectId } from '../../../common/model/ids';
import type {
  Appearance,
  LineTarget,
  ListLine,
  ListSubject,
  ListWindow,
} from '../../../common/model/protocol';
import { formatPath } from '../../../common/model/value';
import { callLabelOf } from '../enclosing-call';
import { isScopeAt, ReachabilityFilter } from '../entries';
import { oneLine } from '../one-line';
import { ObjectFinder } from '../search/object-finder';
import { holderAt } from '../tree/selected-value';
import { shownEntryOf, sourceOf } from '../tree/shown-entry';
import { damageEntry, damageReasonOf, type ViewedTrace } from '../viewed-trace';
import { EntryList, type ListedEntry, type Selector } from './entry-list';
import { targetOf } from './line-target';

const MAX_LINES_PER_WINDOW = 500;

/** Starts each list when it is first asked for. Of the objects, only the latest has a list. */
export class Lists {
  private output: EntryList | undefined;
  private object: { identity: ObjectId; list: EntryList } | undefined;
  /** Keeps `version` from decreasing when a list is dropped. */
  private droppedVersions = 0;

  constructor(private readonly trace: ViewedTrace) {}

  get jobs(): EntryList[] {
    return [this.output, this.object?.list].filter((list) => list !== undefined);
  }

  get version(): number {
    return this.jobs.reduce((sum, { version }) => sum + version, this.droppedVersions);
  }

  window(subject: ListSubject, from: number | 'end', wantedCount: number): ListWindow {
    const { run } = this.trace;
    const canHaveLines = run.format === 'typetrace' && run.lacksConsole !== 'old-format';
    if (!canHaveLines) return { lines: [], total: 0, progress: 1 };
    const list = this.listOf(subject);
    const { total, progress } = list;
    const count = Math.min(wantedCount, MAX_LINES_PER_WINDOW);
    const first = from === 'end' ? Math.max(0, total - count) : from;
    const lines = Array.from(list.entries(first, first + count), ([index, listed]) => ({
      index,
      ...this.lineOf(subject, listed),
    }));
    return { lines, total, progress };
  }

  target(subject: ListSubject, line: number): LineTarget {
    const [found] = this.listOf(subject).entries(line, line + 1);
    if (!found) return {};
    const [, listed] = found;
    return targetOf(this.trace, listed, partIn(subject, listed)?.positions ?? []);
  }

  /** Returns nothing until the whole trace has been read. */
  appearanceAt(identity: ObjectId, address: Address | undefined): Appearance | undefined {
    const list = this.listOf({ of: 'object', identity });
    if (list.progress < 1) return undefined;
    const id = address && holderAt(this.trace, address)?.id;
    return { index: id ? list.countBefore(id) : 0, total: list.total };
  }

  private listOf(subject: ListSubject): EntryList {
    if (subject.of === 'output') {
      this.output ??= new EntryList(this.trace, () => selectOutput, true);
      return this.output;
    }
    const { identity } = subject;
    if (this.object?.identity !== identity) {
      this.droppedVersions += this.object?.list.version ?? 0;
      const list = new EntryList(this.trace, () => appearanceSelector(identity), false);
      this.object = { identity, list };
    }
    return this.object.list;
  }

  private lineOf(subject: ListSubject, listed: ListedEntry): Omit<ListLine, 'index'> {
    const { trace } = this;
    const { batch, i } = listed;
    try {
      const entry = batch.entry(i);
      const shown = shownEntryOf(entry);
      const part = partIn(subject, listed);
      const caller = callLabelOf(trace, batch.parent(i));
      return {
        ...(part?.path.length
          ? {
              role: 'value',
              name: oneLine(entry.name + formatPath(part.path)),
              text: oneLine(partText(listed, part.positions)),
            }
          : shown),
        caller: caller?.isCall ? oneLine(caller.declaration?.qualifiedName ?? '') : '',
        source: sourceOf(entry),
      };
    } catch (error) {
      const reason = damageReasonOf(error);
      trace.noteDamage(reason);
      return { ...shownEntryOf(damageEntry(`Cannot be read: ${reason}`)), caller: '' };
    }
  }
}

/** A line counts even if its scope was discarded or not kept, since it was printed all the same. */
function selectOutput(batch: EntryBatch): number[] {
  const indices: number[] = [];
  for (let i = 0; i < batch.count; i++) {
    const role = batch.role(i);
    if (role === 'output' || (role === 'exception' && batch.label(i).kind === 'uncaught')) {
      indices.push(i);
    }
  }
  return indices;
}

/** An object appears in each entry whose value is or holds it, and in each write into it. */
function appearanceSelector(identity: ObjectId): Selector {
  const finder = new ObjectFinder(identity);
  const reachable = new ReachabilityFilter();
  return (batch) => {
    const indices: number[] = [];
    for (let i = 0; i < batch.count; i++) {
      if (!reachable.accepts(batch, i) || isScopeAt(batch, i)) continue;
      if (finder.inEntry(batch, i)) indices.push(i);
    }
    return indices;
  };
}

/** Where in the entry's value the listed object is. */
function partIn(
  subject: ListSubject,
  { batch, i }: ListedEntry,
): ReturnType<ObjectFinder['inEntry']> {
  return subject.of === 'object' ? new ObjectFinder(subject.identity).inEntry(batch, i) : undefined;
}

function partText({ batch, i }: ListedEntry, positions: number[]): string {
  return positions.reduce((value, position) => value.parts()[position]!, batch.value(i)).text();
}
