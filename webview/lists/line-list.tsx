// A flat list of any length. Like the tree, it fetches and draws only the lines that are in view.
import type { ComponentChildren, VNode } from 'preact';
import { useRef } from 'preact/hooks';
import type { ListLine, ListSubject, ListWindow } from '../../src/common/model/protocol';
import { plural } from '../../src/common/model/text';
import { clamp } from '../clamp';
import { commandFor, COMMANDS, type Command } from '../commands';
import { focusTree } from '../controls';
import { explorer } from '../explorer-model';
import { host } from '../host/host';
import { EntryIcon, EntryLabel, meaningOf, Place } from '../text/entry-label';
import { plainText, type Phrase } from '../text/entry-phrases';
import { ROW_CSS_PX, Scrollbar, wheelRows } from '../tree/scrollbar';
import { useReply } from '../use-reply';
import { useSize } from '../use-size';
import { update, view, type ListCursor } from '../view-state';

/** Lines are fetched in steps of this many, with one step to spare on each side. */
const FETCH_STEP = 20;
const NO_LINES: ListWindow = { lines: [], total: 0, progress: 0 };

interface LineListProps {
  subject: ListSubject;
  title: string;
  /** What a line is called, for the count beside the title. */
  noun: string;
  /** Says why there are no lines. */
  emptyText: string;
  /** The list starts at its end, and stays there until the user moves. */
  followsEnd?: boolean;
  phrasesOf: (line: ListLine) => Phrase[];
  onOpen: (line: number, total: number) => void;
  /** Buttons for the list's title bar. */
  children?: ComponentChildren;
}

export function LineList(props: LineListProps): VNode {
  const { subject, title, followsEnd = false, onOpen } = props;
  const box = useRef<HTMLDivElement>(null);
  const { heightCssPx } = useSize(box);
  const viewRows = Math.max(1, heightCssPx / ROW_CSS_PX);
  // If the program ends, the list must still follow its last lines.
  const initialCursor = useRef<ListCursor>({ topRow: 0, selected: 0, followsEnd }).current;
  const currentCursor = (): ListCursor => view.listCursors[subject.of] ?? initialCursor;
  const cursor = currentCursor();
  const { lines, total, progress } = useLines(subject, cursor, viewRows);

  const maxTopRow = Math.max(0, total - viewRows);
  const topRowOf = (at: ListCursor): number =>
    at.followsEnd ? maxTopRow : Math.min(at.topRow, maxTopRow);
  const setCursor = (next: ListCursor): void =>
    update({ listCursors: { ...view.listCursors, [subject.of]: next } });
  const scrollTo = (row: number): void =>
    setCursor({
      ...currentCursor(),
      topRow: clamp(row, 0, maxTopRow),
      followsEnd: row >= maxTopRow,
    });
  const select = (index: number): void => {
    const selected = clamp(index, 0, Math.max(0, total - 1));
    const topRow = clamp(topRowOf(currentCursor()), Math.max(0, selected + 1 - viewRows), selected);
    setCursor({ topRow, selected, followsEnd: index === Infinity });
  };
  const open = (index: number): void => {
    select(index);
    if (index < total) onOpen(index, total);
  };

  const topRow = topRowOf(cursor);
  const selected = cursor.followsEnd
    ? clamp(cursor.selected, Math.ceil(topRow), total)
    : cursor.selected;
  const onKeyDown = (event: KeyboardEvent): void => {
    const command = commandFor(event);
    const distance = command && distanceOf(command, viewRows);
    if (distance) select(selected + distance);
    else if (command === COMMANDS.open || command === COMMANDS.toggle) open(selected);
    else if (command || event.key === 'Escape') runInTree(command);
    else return;
    event.preventDefault();
    // Otherwise VS Code acts on the key too.
    event.stopPropagation();
  };

  const first = Math.floor(topRow);
  const end = Math.min(total, Math.ceil(topRow + viewRows));
  const indices = Array.from({ length: end - first }, (_, i) => first + i);
  const isComplete = progress === 1;
  return (
    <div class="pane list-pane" role="region" aria-label={title}>
      <div class="pane-bar">
        <strong title={title}>{title}</strong>
        <span class="run">{countText(total, props.noun) + (isComplete ? '' : '…')}</span>
        {props.children}
        {!isComplete && <progress aria-label="Read" value={progress} />}
      </div>
      {isComplete && total === 0 && <p class="empty">{props.emptyText}</p>}
      <div
        ref={box}
        class="tree"
        role="listbox"
        aria-label={title}
        aria-busy={!isComplete}
        aria-activedescendant={indices.includes(selected) ? `line-${selected}` : undefined}
        tabIndex={0}
        onKeyDown={onKeyDown}
        onWheel={(event) => scrollTo(topRowOf(currentCursor()) + wheelRows(event, viewRows))}
      >
        <div role="presentation" style={{ translate: `0 ${(first - topRow) * ROW_CSS_PX}px` }}>
          {indices.map((index) => {
            const line = lines.find((fetched) => fetched.index === index);
            if (!line) return <div key={index} class="row" />;
            const state = { total, isSelected: index === selected, onClick: () => open(index) };
            return <Line key={index} line={line} phrases={props.phrasesOf(line)} {...state} />;
          })}
        </div>
        <Scrollbar {...{ topRow, viewRows, total, heightCssPx }} onScroll={scrollTo} />
      </div>
    </div>
  );
}

interface LineProps {
  line: ListLine;
  phrases: Phrase[];
  total: number;
  isSelected: boolean;
  onClick: () => void;
}

function Line({ line, phrases, total, isSelected, onClick }: LineProps): VNode {
  const { index, caller } = line;
  return (
    <div
      id={`line-${index}`}
      class={`row ${line.role}`}
      role="option"
      aria-label={plainText(phrases)}
      aria-description={[meaningOf(line), caller && `in ${caller}`].filter(Boolean).join(', ')}
      aria-posinset={index + 1}
      aria-setsize={total}
      aria-selected={isSelected}
      onClick={onClick}
    >
      <span class="icon-column">
        <EntryIcon entry={line} />
      </span>
      <EntryLabel phrases={phrases} />
      <span class="caller" title={caller}>
        {caller}
      </span>
      <Place source={line.source} />
    </div>
  );
}

function useLines(subject: ListSubject, cursor: ListCursor, viewRows: number): ListWindow {
  const { version, generation } = explorer.status!;
  const step = Math.max(0, Math.floor(cursor.topRow / FETCH_STEP) - 1);
  const first = cursor.followsEnd ? 'end' : step * FETCH_STEP;
  const count = Math.ceil(viewRows) + 3 * FETCH_STEP;
  const request = (): Promise<ListWindow> => host.lines(subject, first, count);
  return useReply(request, [first, count, version, generation]) ?? NO_LINES;
}

/** The keys that move in the tree move in a list too. */
function distanceOf(command: Command, viewRows: number): number | undefined {
  const page = Math.max(1, Math.floor(viewRows) - 1);
  const distances = new Map<Command, number>([
    [COMMANDS.down, 1],
    [COMMANDS.up, -1],
    [COMMANDS.halfDown, Math.ceil(page / 2)],
    [COMMANDS.halfUp, -Math.ceil(page / 2)],
    [COMMANDS.pageDown, page],
    [COMMANDS.pageUp, -page],
    [COMMANDS.last, Infinity],
    [COMMANDS.first, -Infinity],
  ]);
  return distances.get(command);
}

function runInTree(command: Command | undefined): void {
  focusTree();
  command?.run();
}

/** Such as `1,200 lines`. */
function countText(count: number, noun: string): string {
  return plural(count, noun).replace(String(count), count.toLocaleString());
}
