import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useRef } from 'preact/hooks';
import { host } from './host';
import { Scrollbar } from './scrollbar';
import { KEY_ACTIONS } from './tree-keys';
import type { TreeModel } from './tree-model';
import { TreeRow } from './tree-row';

const ROW_CSS_PX = 22;
/** Deeper rows are indented from the shallowest one in view, so as not to leave the screen. */
const MAX_INDENT = 16;

export function TreeView({ tree }: { tree: TreeModel }): VNode {
  const box = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(() => tree.resize(box.current!.clientHeight / ROW_CSS_PX));
    observer.observe(box.current!);
    return () => observer.disconnect();
  }, [tree]);
  useEffect(() => {
    const takeFocus = (): void => {
      if (document.hasFocus() && document.activeElement === document.body) box.current?.focus();
    };
    takeFocus();
    addEventListener('focus', takeFocus);
    return () => removeEventListener('focus', takeFocus);
  }, []);

  const onKeyDown = (event: KeyboardEvent): void => {
    const action = KEY_ACTIONS[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    tree.act(() => tree.select(tree.selected));
    tree.act(() => action(tree));
  };
  const onWheel = ({ deltaY, deltaMode }: WheelEvent): void => {
    const rowsPerUnit = [1 / ROW_CSS_PX, 1, tree.viewRows][deltaMode] ?? 1;
    tree.scrollTo(tree.topRow + deltaY * rowsPerUnit);
  };

  const first = Math.floor(tree.topRow);
  const end = Math.min(tree.total, Math.ceil(tree.topRow + tree.viewRows));
  const indices = Array.from({ length: Math.max(0, end - first) }, (_, i) => first + i);
  const depths = indices.flatMap((index) => tree.rowAt(index)?.depth ?? []);
  const shift = Math.max(0, Math.min(Math.min(...depths), Math.max(...depths) - MAX_INDENT));
  return (
    <div
      ref={box}
      class="tree"
      role="tree"
      aria-label="Trace"
      aria-activedescendant={`row-${tree.selected}`}
      tabIndex={0}
      onKeyDown={onKeyDown}
      onWheel={onWheel}
    >
      <div role="presentation" style={{ translate: `0 ${(first - tree.topRow) * ROW_CSS_PX}px` }}>
        {indices.map((index) => {
          const row = tree.rowAt(index);
          if (!row) return <div key={index} class="row" />;
          return (
            <TreeRow
              key={index}
              id={`row-${index}`}
              row={row}
              indent={Math.min(row.depth - shift, MAX_INDENT)}
              isSelected={index === tree.selected}
              onClick={() => {
                tree.select(index);
                void host.showSource(index, false);
              }}
              onDoubleClick={() => void host.showSource(index, true)}
              onToggle={() => {
                tree.select(index);
                tree.act(() => tree.setExpanded(index, !row.isExpanded));
              }}
            />
          );
        })}
      </div>
      <Scrollbar
        topRow={tree.topRow}
        viewRows={tree.viewRows}
        total={tree.total}
        heightCssPx={tree.viewRows * ROW_CSS_PX}
        onScroll={(topRow) => tree.scrollTo(topRow)}
      />
    </div>
  );
}
