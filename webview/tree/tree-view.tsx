// The tree. It draws only the rows that are in view, so its cost does not grow with the trace.
import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useRef } from 'preact/hooks';
import { clamp } from '../clamp';
import { commandFor } from '../commands';
import { focusTree } from '../controls';
import { explorer } from '../explorer-model';
import { useSize } from '../use-size';
import { update, view } from '../view-state';
import { ROW_CSS_PX, Scrollbar, wheelRows } from './scrollbar';
import { INDENT_CSS_PX, TreeRow } from './tree-row';

/** Indentation takes at most this share of the width. */
const INDENT_SHARE = 0.4;

const { tree } = explorer;

function onKeyDown(event: KeyboardEvent): void {
  const command = commandFor(event);
  if (!command) return;
  event.preventDefault();
  // Otherwise VS Code acts on the key too.
  event.stopPropagation();
  command.run();
}

function scrollTo(topRow: number): void {
  if (topRow < view.cursor.topRow) update({ followsTail: false });
  tree.scrollTo(topRow);
}

function onWheel(event: WheelEvent): void {
  scrollTo(view.cursor.topRow + wheelRows(event, tree.viewRows));
}

/** When the page gets the keyboard and nothing in it has the focus, the tree takes it. */
function takeFocus(): void {
  if (document.hasFocus() && document.activeElement === document.body) focusTree();
}

export function TreeView(): VNode {
  const box = useRef<HTMLDivElement>(null);
  const { widthCssPx, heightCssPx } = useSize(box);
  useLayoutEffect(() => tree.resize(Math.max(1, heightCssPx / ROW_CSS_PX)), [heightCssPx]);
  useEffect(() => {
    takeFocus();
    addEventListener('focus', takeFocus);
    return () => removeEventListener('focus', takeFocus);
  }, []);

  const { topRow, selected } = view.cursor;
  const first = Math.floor(topRow);
  const end = Math.min(tree.total, Math.ceil(topRow + tree.viewRows));
  const rows = Array.from({ length: Math.max(0, end - first) }, (_, i) => tree.rowAt(first + i));
  const sticky = tree.stickyRows;
  const indentOf = indenter(
    [...sticky, ...rows].flatMap((row) => row?.depth ?? []),
    widthCssPx,
  );
  return (
    <div
      ref={box}
      class="tree"
      role="tree"
      aria-label="Trace"
      aria-busy={!tree.isLoaded || tree.isSlow}
      aria-activedescendant={selected >= first && selected < end ? `row-${selected}` : undefined}
      tabIndex={0}
      onKeyDown={onKeyDown}
      onWheel={onWheel}
    >
      <div role="presentation" style={{ translate: `0 ${(first - topRow) * ROW_CSS_PX}px` }}>
        {rows.map((row, i) =>
          row ? (
            <TreeRow key={first + i} row={row} indent={indentOf(row.depth)} />
          ) : (
            <div key={first + i} class="row" />
          ),
        )}
      </div>
      {sticky.length > 0 && (
        <div class="sticky" aria-hidden="true">
          {sticky.map((row) => (
            <TreeRow key={row.index} row={row} indent={indentOf(row.depth)} isSticky />
          ))}
        </div>
      )}
      {tree.isLoaded && tree.total === 0 && (
        <p class="empty">
          {view.options.prune || view.options.compact
            ? 'No entry passes the filter.'
            : 'There are no entries here.'}
        </p>
      )}
      <Scrollbar
        topRow={topRow}
        viewRows={tree.viewRows}
        total={tree.total}
        heightCssPx={heightCssPx}
        onScroll={scrollTo}
      />
    </div>
  );
}

/**
 * Returns the indent, in levels, for each depth in view. In deep recursion the rows would run off
 * to the right, so they are all moved left. If they still do not fit, each level is made narrower.
 */
function indenter(depths: number[], widthCssPx: number): (depth: number) => number {
  const maxLevels = Math.max(4, (widthCssPx * INDENT_SHARE) / INDENT_CSS_PX);
  const shallowest = Math.min(...depths);
  const deepest = Math.max(...depths);
  const shift = clamp(Math.ceil(deepest - maxLevels), 0, shallowest);
  const scale = Math.min(1, maxLevels / (deepest - shift || 1));
  return (depth) => (depth - shift) * scale;
}
