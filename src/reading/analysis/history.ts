// The values that one name took during a run, for the command `history`.
import type { Address } from '../../common/model/address';
import type { Label } from '../../common/model/entry';
import type { EntryBatch } from '../../common/model/entry-batch';
import type { ScopeId } from '../../common/model/ids';
import { containsPoint } from '../../common/model/location';
import type { Trace } from '../../common/model/trace';
import { formatPath, partAt, readPaths, type Value } from '../../common/model/value';
import { callLabelOf } from './enclosing-call';
import {
  addressIn,
  batchesOf,
  isNamed,
  isScopeAt,
  ReachabilityFilter,
  type OnProgress,
} from './entries';
import { areOnOneWay, variablePartAt } from './variables';
import type { ViewedTrace } from './viewed-trace';

/** A value that was recorded `count` times in a row. */
export interface HistoryItem {
  text: string;
  /** If the value is only a part of the subject, where it was written: `grid[2][3]` for `grid`. */
  target?: string;
  count: number;
  /** How many writes that came before the value were not kept. */
  skippedWrites: number;
  /** Where and when the value was first recorded. */
  first: Address;
  startNs: number;
}

export interface HistoryOptions {
  /** The name of a function. Only the values in its calls, and its variables' writes, count. */
  within?: string;
  onProgress?: OnProgress;
}

/** Takes from the entry at `i` what it says of the subject, if it says anything. */
type Picker = (batch: EntryBatch, i: number) => { value?: Value; target?: string };

/** `subject` is a name, which a path into its value may follow: `cart.items[0].price`. */
export function* historyOf(
  trace: ViewedTrace,
  subject: string,
  { within, onProgress }: HistoryOptions = {},
): Generator<HistoryItem> {
  const pickerAt = pickerFinder(subject);
  const isWithin = within ? functionFilter(trace, within) : undefined;
  const reachable = new ReachabilityFilter();
  let item: HistoryItem | undefined;
  for (const batch of batchesOf(trace, onProgress)) {
    for (let i = 0; i < batch.count; i++) {
      if (!reachable.accepts(batch, i) || isScopeAt(batch, i)) continue;
      const pick = pickerAt(batch, i);
      if (!pick) continue;
      if (isWithin && !isWithin(batch, i)) continue;
      const { value, target } = pick(batch, i);
      if (!value) continue;

      const text = trace.readable(value.text());
      const skippedWrites = batch.write(i)?.skipped ?? 0;
      if (item?.text === text && item.target === target && skippedWrites === 0) {
        // The end of a call only tells again what a write has told, or what has not changed.
        if (!batch.isMutation(i)) item.count++;
        continue;
      }
      if (item) yield item;
      const first = addressIn(batch, i);
      item = { text, target, count: 1, skippedWrites, first, startNs: batch.startNs(i) };
    }
  }
  if (item) yield item;
}

/**
 * A name may have dots in it, so the label decides where the path begins. For the subject
 * `Cart.total.net`, the label `Cart.total` has the path `['net']`, and `price` has no picker.
 */
function pickerFinder(subject: string): (batch: EntryBatch, i: number) => Picker | null {
  const readings = readPaths(subject);
  function newPicker(label: Label, writtenRoot: string | undefined): Picker | null {
    const ofRoot = readings.find(({ name }) => name === writtenRoot);
    // The source of a target, such as `grid[i][j]`, stands for all the writes at its site.
    const isSource = writtenRoot !== undefined && isNamed(label, subject);
    if (isSource) return pickWholeWrite(subject);
    if (ofRoot) return pickWrite(ofRoot.path);
    const path = readings.find(({ name }) => isNamed(label, name))?.path;
    return path ? (batch, i) => ({ value: partAt(batch.value(i), path) }) : null;
  }

  const pickers = new WeakMap<Label, Picker | null>();
  return (batch, i) => {
    const label = batch.label(i);
    let picker = pickers.get(label);
    if (picker === undefined) {
      picker = newPicker(label, batch.write(i)?.root);
      pickers.set(label, picker);
    }
    return picker;
  };
}

/** For the writes that start from the subject's variable, in which the subject has this path. */
function pickWrite(path: string[]): Picker {
  return (batch, i) => {
    const write = batch.write(i);
    const isInside = write && write.path.length > path.length && areOnOneWay(write.path, path);
    if (!isInside) return { value: variablePartAt(batch, i, path) };
    return { value: batch.value(i), target: write.root + formatPath(write.path) };
  };
}

function pickWholeWrite(subject: string): Picker {
  return (batch, i) => {
    const write = batch.write(i);
    const target = write && write.root + formatPath(write.path);
    return { value: batch.value(i), target: target === subject ? undefined : target };
  };
}

/** Accepts the entries in a function's calls, and what its callbacks write to its variables. */
function functionFilter(
  trace: Trace,
  functionName: string,
): (batch: EntryBatch, i: number) => boolean {
  const declarers = new WeakMap<Label, Label | undefined>();
  const isWanted = (call?: Label): boolean => call !== undefined && isNamed(call, functionName);
  return (batch, i) => {
    const [label, holder] = [batch.label(i), batch.parent(i)];
    if (!declarers.has(label)) declarers.set(label, declaringCallOf(trace, label, holder));
    return isWanted(declarers.get(label)) || isWanted(callLabelOf(trace, holder));
  };
}

/** Among the calls around a write, the one whose function declares the variable. */
function declaringCallOf(
  trace: Trace,
  { declaredAt, location }: Label,
  holder: ScopeId,
): Label | undefined {
  if (!declaredAt) return undefined;
  for (let info = trace.scopeInfo(holder); info; info = trace.scopeInfo(info.parent)) {
    const { kind, location: range } = info.label;
    const isInSameFile = range !== undefined && range.path === location?.path;
    if (kind === 'function' && isInSameFile && containsPoint(range, declaredAt)) return info.label;
  }
  return undefined;
}
