import { elapsedNs } from '../../../common/model/duration';
import type { Entry } from '../../../common/model/entry';
import { fromOldRunList, isOldRunList, isScopeList, NOT_A_SCOPE } from '../../../common/model/ids';
import { STICKY_ROWS, type Row } from '../../../common/model/protocol';
import { childAt, keyOfEntry } from '../child-ref';
import type { MergedTrace } from '../diff/merged-trace';
import { oneLine, valueLine } from '../one-line';
import type { Searches } from '../search/searches';
import type { Listings } from './listing';
import type { Outline } from './outline';
import { addressOf, type OutlineNode, type RowRef } from './outline-node';
import { ScopeInputsReader } from './scope-inputs';
import { identityOf, shownEntryOf, sourceOf } from './shown-entry';

/** A scope's row shows at most this many of its results. */
const MAX_RESULTS = 4;

/** `Row.parent` of a top row. */
const NO_PARENT_ROW = -1;

/** Turns a range of the outline's rows into the `Row` objects that the page draws. */
export class Rows {
  private readonly inputs = new ScopeInputsReader();

  constructor(
    private readonly trace: MergedTrace,
    private readonly outline: Outline,
    private readonly listings: Listings,
    private readonly searches: Searches,
  ) {}

  /**
   * The rows from `first` on, followed by the rows above `first` that the page may pin at its top.
   */
  window(first: number, count: number): Row[] {
    const { outline } = this;
    let ref = outline.refAt(first);
    if (!ref) return [];
    const rowOfNode = this.rowsOfAncestors(ref, first);
    const rows: Row[] = [];
    const stickyNodes = new Set<OutlineNode>();
    while (ref && rows.length < count) {
      const index = first + rows.length;
      rows.push(this.rowAt(ref, index, rowOfNode));
      const ownNode = ref.parent.childNodeAt(ref.position);
      if (ownNode) rowOfNode.set(ownNode, index);

      let ancestor = ref.parent;
      for (let n = 0; n < STICKY_ROWS && ancestor !== outline.root; n++) {
        if (rowOfNode.get(ancestor)! < first) stickyNodes.add(ancestor);
        ancestor = ancestor.parent!;
      }
      ref = outline.after(ref);
    }
    for (const node of stickyNodes)
      rows.push(this.rowAt(node.ref!, rowOfNode.get(node)!, rowOfNode));
    return rows;
  }

  /** `index` is the row of `ref`. */
  private rowsOfAncestors(ref: RowRef, index: number): Map<OutlineNode, number> {
    const rowOfNode = new Map<OutlineNode, number>();
    let row = index;
    for (let current = ref; current.parent !== this.outline.root; current = current.parent.ref!) {
      const { parent, position } = current;
      row -= parent.rowOffsetOf(parent.listing.indexFrom(position));
      rowOfNode.set(parent, row);
    }
    return rowOfNode;
  }

  private rowAt(ref: RowRef, index: number, rowOfNode: Map<OutlineNode, number>): Row {
    const { searches } = this;
    const { parent, position } = ref;
    const entry = this.outline.entryAt(ref);
    const { role, children } = entry;
    const key = keyOfEntry(entry);
    const canUnfold = children !== undefined && this.listings.of(children).count > 0;
    const { exceptions, unfinished } = searches.abnormalEnds.result;
    const row: Row = {
      index,
      parent: rowOfNode.get(parent) ?? NO_PARENT_ROW,
      depth: parent.depth - this.outline.root.depth,
      position: parent.listing.indexFrom(position),
      siblings: parent.listing.count,
      ...shownEntryOf(entry),
      source: sourceOf(entry),
      scope: key.scope === NOT_A_SCOPE ? addressOf(ref).scope : key.scope,
      startNs: entry.startNs,
      isExpanded: canUnfold ? (parent.childNodeAt(position)?.isOpen ?? false) : undefined,
      matches: isScopeList(parent.list) ? searches.matching(key) : searches.matchingPart(entry),
      paths: searches.highlighting(key.scope),
      holdsException: exceptions.ancestors.has(key.scope),
      holdsUnfinished: unfinished.ancestors.has(key.scope),
      change: entry.change,
    };
    if (role !== 'scope') return row;
    return {
      ...row,
      outcome: entry.outcome,
      elapsedNs: elapsedNs(entry),
      inputs: this.inputsOf(entry),
      ...this.summaryOf(entry),
    };
  }

  /** In a comparison, a call's arguments are read from the one run that it belongs to. */
  private inputsOf(scope: Entry): Row['inputs'] {
    const { comparison } = this.trace;
    const list = scope.children!;
    if (!comparison) return this.inputs.read(this.trace, list, scope);
    return isOldRunList(list)
      ? this.inputs.read(comparison.oldTrace, fromOldRunList(list), scope)
      : this.inputs.read(comparison.newTrace, list, scope);
  }

  /** The fields of a scope's row that show its results or its exception. */
  private summaryOf(scope: Entry): Partial<Row> {
    const results = this.trace.results(scope.children!, MAX_RESULTS).map(({ entry }) => entry);
    if (results.length === 0 || scope.outcome === 'threw') {
      const exception = this.exceptionOf(scope);
      return exception ? { outcome: 'threw', summary: valueLine(exception) } : {};
    }
    if (!this.listings.options.valuesFirst) return {};
    // The row stands for the results too, so it matches whatever they match.
    let matches = this.searches.matching(keyOfEntry(scope));
    for (const result of results) matches |= this.searches.matching(keyOfEntry(result));
    return {
      summary: oneLine(results.map((result) => resultText(result, scope)).join(', ')),
      matches,
      identity: results.length === 1 ? identityOf(results[0]!) : undefined,
      resultChange: results.length === 1 ? results[0]!.change : undefined,
    };
  }

  private exceptionOf(scope: Entry): Entry | undefined {
    const { trace } = this;
    const list = scope.children!;
    const lastChild = childAt(trace, list, Math.max(0, trace.childCount(list) - 1));
    // ppx_minidebug does not record how a scope ended, but a scope that ends in an exception threw
    // it.
    const mayHaveThrown = scope.outcome === 'threw' || trace.run.format !== 'typetrace';
    return mayHaveThrown && lastChild?.role === 'exception' ? lastChild : undefined;
  }
}

/** A result's name is shown only if it says more than the scope's name does. */
function resultText(result: Entry, scope: Entry): string {
  const hasOwnName = ![scope.name, '', '=>'].includes(result.name);
  return hasOwnName ? `${result.name} = ${valueLine(result)}` : valueLine(result);
}
