// Any trace, as ppx_minidebug's tables.
import { LRUCache } from 'lru-cache';
import type { Entry } from '../../../common/model/entry';
import { ROOTS, type ListId, type ScopeId } from '../../../common/model/ids';
import type { Location } from '../../../common/model/location';
import { LINE_END } from '../../../common/model/text';
import type { Trace } from '../../../common/model/trace';
import { batchesOf, Reach, type OnProgress } from '../../analysis/entries';
import { IdSet } from '../../analysis/id-set';
import { childrenOf } from '../../analysis/lines';
import type { PpxDatabase } from '../../storage/ppx-database';

/** Scopes keep their ids, and lists of parts theirs, so values that share parts still do. */
export function copyEntries(
  trace: Trace,
  root: ScopeId,
  to: PpxDatabase,
  onProgress?: OnProgress,
): void {
  const [reach, copiedParts] = [new Reach(root), new IdSet()];
  const depthIn = depthsOf(trace, root);
  const inBytes = byteLocations(trace);
  const addParts = (whole: Entry, depth: number): void => {
    const pending: [ListId, number][] = [[whole.children ?? 0, depth + 1]];
    for (const [list, at] of pending) {
      if (list >= 0 || copiedParts.has(-list)) continue;
      copiedParts.add(-list);
      for (const { entry, position } of childrenOf(trace, list)) {
        to.add(list, position, at, { ...entry, startNs: entry.startNs ?? whole.startNs });
        pending.push([entry.children ?? 0, at + 1]);
      }
    }
  };
  to.fillWhole(() => {
    for (const batch of batchesOf(trace, onProgress)) {
      for (let i = 0; i < batch.count; i++) {
        if (!reach.takes(batch, i)) continue;
        const isRoot = root !== ROOTS && batch.scope(i) === root;
        const [list, position] = isRoot ? [ROOTS, 0] : [batch.parent(i), batch.position(i)];
        const [entry, depth] = [batch.entry(i), depthIn(list)];
        // The remark that stands for entries that were not kept is in no batch.
        if (trace.run.keepsLast && position === 1 && trace.childKeys(list, 0, 1)[0]?.id === 0) {
          to.add(list, 0, depth, { ...trace.children(list, 0, 1)[0]!, startNs: entry.startNs });
        }
        entry.location &&= inBytes(entry.location);
        to.add(list, position, depth, entry);
        addParts(entry, depth);
      }
    }
  });
}

/** The depth of a scope's children. */
function depthsOf(trace: Trace, root: ScopeId): (scope: ScopeId) => number {
  const known = new LRUCache<ListId, number>({ max: 100_000 });
  return (scope) => {
    let [at, steps] = [scope, 0];
    for (; at !== ROOTS && !known.has(at); steps++) {
      at = at === root ? ROOTS : (trace.scopeFacts(at)?.parent ?? ROOTS);
    }
    const depth = (known.get(at) ?? 0) + steps;
    if (steps > 0) known.set(scope, depth);
    return depth;
  };
}

/** OCaml counts columns in bytes. */
function byteLocations(trace: Trace): (location: Location) => Location {
  const files = new LRUCache<string, string[]>({
    max: 200,
    memoMethod: (path) =>
      trace
        .source(path)
        ?.text.replace(/^\uFEFF/, '')
        .split(LINE_END) ?? [],
  });
  const known = new WeakMap<Location, Location>();
  return (location) => {
    if (location.columnUnit === 'byte') return location;
    if (!known.has(location)) {
      const bytes = (line: number, column: number): number => {
        const before = files.memo(location.path)[line - 1]?.slice(0, column) ?? '';
        return column + Buffer.byteLength(before) - before.length;
      };
      const { startLine, startColumn, endLine, endColumn } = location;
      const columns = {
        startColumn: bytes(startLine, startColumn),
        endColumn: bytes(endLine, endColumn),
      };
      known.set(location, { ...location, ...columns, columnUnit: 'byte' });
    }
    return known.get(location)!;
  };
}
