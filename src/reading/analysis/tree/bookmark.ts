// Carries what is unfolded and selected over to another run of the same program. One new annotation
// shifts the positions of all its later siblings, so a bookmark goes by names wherever it can.
import type { ListId } from '../../../common/model/ids';
import type { Bookmark, BookmarkStep } from '../../../common/model/protocol';
import type { Trace } from '../../../common/model/trace';
import type { Outline } from './outline';
import type { OutlineNode, RowRef } from './outline-node';

/** Further down a list than this, names are not read, and a step goes by position. */
const MAX_NAMED_SIBLINGS = 2000;
const MAX_NAME_LENGTH = 100;
const MAX_UNFOLDED = 500;

/** The `nth` of a step that goes by position. */
const BY_POSITION = -1;

export function bookmarkOf(trace: Trace, outline: Outline, selectedRow: number): Bookmark {
  const names = new ChildNames(trace);
  const stepsTo = (ref: RowRef | undefined): BookmarkStep[] => {
    const stepsUpwards = [];
    for (let current = ref; current; current = current.parent.ref)
      stepsUpwards.push(names.stepTo(current));
    return stepsUpwards.reverse();
  };
  const unfolded: Bookmark['unfolded'] = [];
  for (const { ref } of outline.top.walk(({ isOpen }) => isOpen)) {
    if (unfolded.length === MAX_UNFOLDED) break;
    if (ref) unfolded.push([ref.parent.depth, names.stepTo(ref)]);
  }
  return {
    unfolded,
    focus: stepsTo(outline.root.ref),
    selected: stepsTo(outline.refAt(selectedRow)),
  };
}

/**
 * Returns the entry to select: the bookmark's own or, if this run lacks it, its nearest ancestor.
 */
export function goToBookmark(
  trace: Trace,
  outline: Outline,
  bookmark: Bookmark,
): RowRef | undefined {
  const names = new ChildNames(trace);
  const parentAtDepth: (OutlineNode | undefined)[] = [outline.top];
  for (const [depth, step] of bookmark.unfolded) {
    const parent = parentAtDepth[depth];
    const ref = parent && names.follow(parent, step);
    parentAtDepth[depth + 1] = ref && outline.open(ref);
  }
  const followAsFarAsPossible = (steps: BookmarkStep[]): RowRef | undefined => {
    let ref: RowRef | undefined;
    for (const step of steps) {
      const parent = ref ? outline.open(ref) : outline.top;
      const child = parent && names.follow(parent, step);
      if (!child) break;
      ref = child;
    }
    return ref;
  };
  const focus = followAsFarAsPossible(bookmark.focus);
  outline.root = (focus && outline.open(focus)) ?? outline.top;
  return followAsFarAsPossible(bookmark.selected);
}

/** Converts between a child and a `BookmarkStep`. It reads the names in each list only once. */
class ChildNames {
  private readonly namesByList = new Map<ListId, string[]>();

  constructor(private readonly trace: Trace) {}

  stepTo({ parent, position }: RowRef): BookmarkStep {
    const names = this.namesIn(parent.list);
    const name = names[position];
    if (name === undefined) return ['', BY_POSITION, position];
    const nth = names.slice(0, position).filter((earlier) => earlier === name).length;
    return [name, nth, position];
  }

  /** If the list has become too short, or has too few children of that name, takes the last. */
  follow(parent: OutlineNode, [name, nth, oldPosition]: BookmarkStep): RowRef | undefined {
    if (nth === BY_POSITION) {
      const position = Math.min(oldPosition, this.trace.childCount(parent.list) - 1);
      return position < 0 ? undefined : { parent, position };
    }
    const positions = this.namesIn(parent.list).flatMap((other, position) =>
      other === name ? [position] : [],
    );
    const position = positions[nth] ?? positions.at(-1);
    return position === undefined ? undefined : { parent, position };
  }

  private namesIn(list: ListId): string[] {
    let names = this.namesByList.get(list);
    if (!names) {
      const children = this.trace.children(list, 0, MAX_NAMED_SIBLINGS);
      names = children.map(({ role, name }) => `${role} ${name.slice(0, MAX_NAME_LENGTH)}`);
      this.namesByList.set(list, names);
    }
    return names;
  }
}
