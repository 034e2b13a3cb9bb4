// Copies a trace of any format into ppx_minidebug's tables, for `export` and for `sql`.
import { LRUCache } from 'lru-cache';
import type { Entry } from '../../../common/model/entry';
import { isScopeList, ROOTS, type EntryId, type ScopeId } from '../../../common/model/ids';
import type { Location } from '../../../common/model/location';
import { LINE_END } from '../../../common/model/text';
import type { Trace } from '../../../common/model/trace';
import { batchesOf, ReachabilityFilter, type OnProgress } from '../../analysis/entries';
import { IdSet } from '../../analysis/id-set';
import { childrenOf } from '../../analysis/lines';
import type { PpxDatabase } from '../../storage/ppx-database';
import { ownTagOf, stackText, valueText } from '../text-tree';

/** The id in the key of the remark that stands for the children that `keepLast` hides. */
const REMARK_ID: EntryId = 0;

/**
 * Copies the scope `root` with all that is under it, or the whole trace for `ROOTS`. Scopes and
 * lists of parts keep their ids, so values that share their parts still do in the copy.
 */
export function copyEntries(
  trace: Trace,
  root: ScopeId,
  target: PpxDatabase,
  onProgress?: OnProgress,
): void {
  const subtree = new ReachabilityFilter(root);
  const childDepthOf = childDepthFinder(trace, root);
  const toByteColumns = byteColumnConverter(trace);
  const copyParts = partsCopier(trace, target);
  target.fillForOtherTools(() => {
    for (const batch of batchesOf(trace, onProgress)) {
      for (let i = 0; i < batch.count; i++) {
        if (!subtree.accepts(batch, i)) continue;
        const becomesTopLevel = root !== ROOTS && batch.scope(i) === root;
        const parent = becomesTopLevel ? ROOTS : batch.parent(i);
        const position = becomesTopLevel ? 0 : batch.position(i);
        const entry = batch.entry(i);
        const depth = childDepthOf(parent);
        // A remark is in no batch, so it is copied along with the entry that follows it.
        const remark = position === 1 ? remarkIn(trace, parent) : undefined;
        if (remark) target.add(parent, 0, depth, { ...remark, startNs: entry.startNs });
        entry.location &&= toByteColumns(entry.location);
        target.add(parent, position, depth, inPpxTerms(entry));
        copyParts(entry, depth);
      }
    }
  });
}

/**
 * Those tables have only a name, a value and a type for an entry. So a mutation is named
 * `items changed`, and whatever else a line of `show` says goes into the value.
 */
function inPpxTerms(entry: Entry): Entry {
  const tag = ownTagOf(entry);
  if (!tag) return entry;
  const name = entry.role === 'mutation' ? `${entry.name} changed` : entry.name;
  return { ...entry, tag, name, text: valueText(entry, entry.text) + stackText(entry, {}) };
}

function remarkIn(trace: Trace, scope: ScopeId): Entry | undefined {
  const hasRemark = trace.run.keepsLast && trace.childKeys(scope, 0, 1)[0]?.id === REMARK_ID;
  return hasRemark ? trace.children(scope, 0, 1)[0] : undefined;
}

/** Returns a function that copies a value's parts at all levels. It copies a shared list once. */
function partsCopier(trace: Trace, target: PpxDatabase): (value: Entry, depth: number) => void {
  const copiedLists = new IdSet();
  return (value, valueDepth) => {
    // The loop also visits what is pushed during it.
    const queue = [{ list: value.children, depth: valueDepth + 1 }];
    for (const { list, depth } of queue) {
      if (list === undefined || isScopeList(list)) continue;
      // An `IdSet` cannot hold negative numbers.
      const key = Math.abs(list);
      if (copiedLists.has(key)) continue;
      copiedLists.add(key);
      for (const { entry, position } of childrenOf(trace, list)) {
        // Every row needs a time, and a part of a native value has none.
        target.add(list, position, depth, { ...entry, startNs: entry.startNs ?? value.startNs });
        queue.push({ list: entry.children, depth: depth + 1 });
      }
    }
  };
}

/** Returns a function that gives the depth of a scope's children, where `root` is at depth 0. */
function childDepthFinder(trace: Trace, root: ScopeId): (scope: ScopeId) => number {
  const knownDepths = new LRUCache<ScopeId, number>({ max: 100_000 });
  return (scope) => {
    let ancestor = scope;
    let steps = 0;
    while (ancestor !== ROOTS && !knownDepths.has(ancestor)) {
      ancestor = ancestor === root ? ROOTS : (trace.scopeInfo(ancestor)?.parent ?? ROOTS);
      steps++;
    }
    const depth = (knownDepths.get(ancestor) ?? 0) + steps;
    if (steps > 0) knownDepths.set(scope, depth);
    return depth;
  };
}

/** Returns a function that counts a location's columns in UTF-8 bytes, as OCaml does. */
function byteColumnConverter(trace: Trace): (location: Location) => Location {
  const sourceLines = new LRUCache<string, string[]>({
    max: 200,
    memoMethod(path) {
      const text = trace.source(path)?.text;
      return text === undefined ? [] : text.replace(/^\uFEFF/, '').split(LINE_END);
    },
  });
  const byteColumn = (path: string, line: number, column: number): number => {
    const before = sourceLines.memo(path)[line - 1]?.slice(0, column) ?? '';
    const extraBytes = Buffer.byteLength(before) - before.length;
    return column + extraBytes;
  };
  // The entries of one site share their location object.
  const converted = new WeakMap<Location, Location>();
  return (location) => {
    if (location.columnUnit === 'byte') return location;
    if (!converted.has(location)) {
      const { path, startLine, startColumn, endLine, endColumn } = location;
      converted.set(location, {
        ...location,
        startColumn: byteColumn(path, startLine, startColumn),
        endColumn: byteColumn(path, endLine, endColumn),
        columnUnit: 'byte',
      });
    }
    return converted.get(location)!;
  };
}
