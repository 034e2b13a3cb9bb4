// Carrying a bookmark over to another run. A new annotation moves its siblings, so names count first.
import type { ListId } from '../../../common/model/ids';
import type { Bookmark, BookmarkStep } from '../../../common/model/protocol';
import type { Trace } from '../../../common/model/trace';
import type { Branch } from './outline-node';
import { spotOf, type Outline, type Spot } from './outline';

const MAX_NAMED_SIBLINGS = 2000;
const MAX_BRANCHES = 500;

class Siblings {
  private readonly names = new Map<ListId, string[]>();

  constructor(private readonly trace: Trace) {}

  stepTo({ branch, position }: Spot): BookmarkStep {
    const names = this.namesIn(branch.list);
    const name = names[position];
    const nth = names.slice(0, position).filter((one) => one === name).length;
    return [name ?? '', name === undefined ? -1 : nth, position];
  }

  /** With fewer of that name than before, the last of them. */
  follow(branch: Branch, [name, nth, position]: BookmarkStep): Spot | undefined {
    const found =
      nth < 0
        ? [Math.min(position, this.trace.childCount(branch.list) - 1)]
        : this.namesIn(branch.list).flatMap((one, at) => (one === name ? at : []));
    const at = found[nth] ?? found.at(-1) ?? -1;
    return at < 0 ? undefined : { branch, position: at };
  }

  private namesIn(list: ListId): string[] {
    if (!this.names.has(list)) {
      const entries = this.trace.children(list, 0, MAX_NAMED_SIBLINGS);
      this.names.set(
        list,
        entries.map(({ role, name }) => `${role} ${name.slice(0, 100)}`),
      );
    }
    return this.names.get(list)!;
  }
}

export function bookmarkOf(trace: Trace, outline: Outline, selectedRow: number): Bookmark {
  const siblings = new Siblings(trace);
  const wayTo = (spot: Spot | undefined): BookmarkStep[] => {
    const steps = [];
    for (let at = spot; at; at = spotOf(at.branch)) steps.push(siblings.stepTo(at));
    return steps.reverse();
  };
  const unfolded: Bookmark['unfolded'] = [];
  for (const branch of outline.top.descendants(({ isOpen }) => isOpen)) {
    if (unfolded.length === MAX_BRANCHES) break;
    if (branch.parent) unfolded.push([branch.parent.depth, siblings.stepTo(spotOf(branch)!)]);
  }
  return {
    unfolded,
    focus: wayTo(spotOf(outline.root)),
    selected: wayTo(outline.spotAt(selectedRow)),
  };
}

/** Returns the entry to select: the same, or as near to it as this run gets. */
export function goToBookmark(trace: Trace, outline: Outline, bookmark: Bookmark): Spot | undefined {
  const siblings = new Siblings(trace);
  const way: (Branch | undefined)[] = [outline.top];
  for (const [depth, step] of bookmark.unfolded) {
    const spot = way[depth] && siblings.follow(way[depth], step);
    way[depth + 1] = spot && outline.open(spot);
  }
  const walk = (steps: BookmarkStep[]): Spot | undefined => {
    let spot: Spot | undefined;
    for (const step of steps) {
      const branch = spot ? outline.open(spot) : outline.top;
      const next = branch && siblings.follow(branch, step);
      if (!next) break;
      spot = next;
    }
    return spot;
  };
  const focus = walk(bookmark.focus);
  outline.root = (focus && outline.open(focus)) ?? outline.top;
  return walk(bookmark.selected);
}
