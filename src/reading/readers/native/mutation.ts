// Finds what a call has changed, from an object's value at its start and at its end.
//
//   before                after                 changes
//   { n: 1, xs: [7] }     { n: 2, xs: [7, 8] }  .n 1 → 2, .xs[1] added 8
//   [7, 8, 9]             [8, 9]                [0] removed 7
//   [9, 7, 8]             [7, 8, 9]             [9, 7, 8] → [7, 8, 9]
//   [b, a], two objects   [a, b]                [0] moved here from [1], [1] moved here from [0]
import { Shape, Tag } from '../../../common/format/codes';
import type { StoredValue, ValueNode } from '../../../common/format/values';
import type { MutatedPart, Mutation } from '../../../common/model/entry';
import { shortenValue } from '../../../common/model/shorten-value';
import { formatPath } from '../../../common/model/value';
import {
  hasParts,
  partKey,
  partValue,
  storedPartCount,
  unfoldedNode,
  type NodeLookup,
} from './value-node';
import { headText, isCut, keyText, valueText } from './value-text';

const MAX_PARTS = 20;
const MAX_TEXT_LENGTH = 60;
/** Members of a set that are not objects are told apart by this much of their text. */
const MAX_MEMBER_LENGTH = 10_000;
/** An array is shown whole if it is short, and at least this many of its elements have changed. */
const MANY_ELEMENTS = 2;
// Nodes are shared, so a small file can hold a value that would take forever to walk.
const MAX_COMPARISONS = 100_000;
const MAX_NESTING = 200;

export function mutationBetween(
  before: StoredValue,
  after: StoredValue,
  lookup: NodeLookup,
): Mutation {
  const finder = new ChangeFinder(lookup);
  finder.compare([], before, after);
  const { parts, isExhausted } = finder;
  return { parts: parts.slice(0, MAX_PARTS), hasMore: isExhausted };
}

class ChangeFinder {
  readonly parts: MutatedPart[] = [];
  private comparisons = 0;

  constructor(private readonly lookup: NodeLookup) {}

  get isExhausted(): boolean {
    return this.parts.length > MAX_PARTS || this.comparisons > MAX_COMPARISONS;
  }

  compare(path: string[], before: StoredValue, after: StoredValue): void {
    if (this.isExhausted || this.isSame(before, after)) return;
    const [old, now] = [this.nodeOf(before), this.nodeOf(after)];
    if (!old || !now || !areOfOneKind(old, now) || path.length > MAX_NESTING) {
      return this.add(path, before, after);
    }
    const countBefore = this.parts.length;
    this.compareParts(path, unfoldedNode(old, this.lookup), unfoldedNode(now, this.lookup));
    const changeCount = this.parts.length - countBefore;
    if (changeCount === 0) return this.compareHeads(path, before, after);

    const isRewritten = now.shape === Shape.Array && changeCount >= MANY_ELEMENTS;
    const hasOnlyReplaced = this.parts.slice(countBefore).every((part) => part.old && part.new);
    if (isRewritten && hasOnlyReplaced && this.isShort(before) && this.isShort(after)) {
      this.parts.length = countBefore;
      this.add(path, before, after);
    }
  }

  private compareParts(path: string[], old: ValueNode, now: ValueNode): void {
    const hasOnlyElements = [old, now].every((node) => !hasNamedParts(node));
    if (now.shape === Shape.Set) this.compareMembers(path, old, now);
    else if (hasOnlyElements && !isCut(old) && !isCut(now)) this.compareElements(path, old, now);
    else this.compareByName(path, old, now);
  }

  /** The equal start and the equal end are set aside, so that `shift` reads as one removal. */
  private compareElements(path: string[], oldArray: ValueNode, newArray: ValueNode): void {
    const [old, now] = [valuesOf(oldArray), valuesOf(newArray)];
    const commonLength = Math.min(old.length, now.length);
    let head = 0;
    while (head < commonLength && this.isSameElement(old[head]!, now[head]!)) head++;
    let tail = 0;
    while (head + tail < commonLength && this.isSameElement(old.at(-1 - tail)!, now.at(-1 - tail)!))
      tail++;

    const oldIndices = new Map(old.map((element, i) => [this.identityOf(element), i]));
    const newIdentities = new Set(now.map((element) => this.identityOf(element)));
    for (let i = 0; i < Math.max(old.length, now.length) - tail && !this.isExhausted; i++) {
      const before = i < old.length - tail ? old[i] : undefined;
      const after = i < now.length - tail ? now[i] : undefined;
      const identity = after && this.identityOf(after);
      const hasMoved = i >= head && identity && oldIndices.has(identity);
      const elementPath = [...path, String(i)];
      if (before && after && (!hasMoved || identity === this.identityOf(before))) {
        this.compare(elementPath, before, after);
      } else {
        // If the element that was here has left the array, its value must be shown.
        const isReordering = hasMoved && before && newIdentities.has(this.identityOf(before) || -1);
        this.add(elementPath, before, after, isReordering ? oldIndices.get(identity) : undefined);
      }
    }
    for (let i = now.length - tail; i < now.length; i++) {
      this.compare([...path, String(i)], old[i + old.length - now.length]!, now[i]!);
    }
  }

  /** A part that one value lacks was added or removed only if that value was recorded whole. */
  private compareByName(path: string[], old: ValueNode, now: ValueNode): void {
    this.comparePairs(old, now, this.partsByName(old), this.partsByName(now), (name) => [
      ...path,
      name,
    ]);
    const [oldSize, newSize] = [sizeOf(old), sizeOf(now)];
    const isCollection = now.shape === Shape.Array || now.shape === Shape.Map;
    if (isCollection && (isCut(old) || isCut(now)) && oldSize !== newSize) {
      const name = now.shape === Shape.Array ? 'length' : 'size';
      this.parts.push({ path: formatPath([...path, name]), old: `${oldSize}`, new: `${newSize}` });
    }
  }

  private compareMembers(path: string[], old: ValueNode, now: ValueNode): void {
    const membersOf = (set: ValueNode): Map<string, StoredValue> =>
      new Map(valuesOf(set).map((member) => [this.memberKey(member), member]));
    this.comparePairs(old, now, membersOf(old), membersOf(now), () => path);
  }

  private comparePairs(
    old: ValueNode,
    now: ValueNode,
    oldParts: Map<string, StoredValue>,
    newParts: Map<string, StoredValue>,
    pathOf: (name: string) => string[],
  ): void {
    for (const name of new Set([...oldParts.keys(), ...newParts.keys()])) {
      if (this.isExhausted) return;
      const [before, after] = [oldParts.get(name), newParts.get(name)];
      if (before && after) this.compare(pathOf(name), before, after);
      else if (!isCut(before ? now : old)) this.add(pathOf(name), before, after);
    }
  }

  /** For two values whose stored parts are alike. They may differ in size, order or identity. */
  private compareHeads(path: string[], before: StoredValue, after: StoredValue): void {
    const [old, now] = [this.nodeOf(before)!, this.nodeOf(after)!];
    const [oldHead, newHead] = [headText(old, this.lookup), headText(now, this.lookup)];
    const isReordered = !isCut(old) && !isCut(now) && this.textOf(before) !== this.textOf(after);
    if (oldHead !== newHead)
      this.parts.push({ path: formatPath(path), old: oldHead, new: newHead });
    else if (old.identity !== now.identity || isReordered) this.add(path, before, after);
  }

  private add(path: string[], before?: StoredValue, after?: StoredValue, movedFrom?: number): void {
    this.parts.push({
      path: formatPath(path),
      old: before && this.shortTextOf(before),
      new: after && this.shortTextOf(after),
      movedFrom,
    });
  }

  /** Equal values usually share a node, but the writer remembers only so many nodes. */
  private isSame(a: StoredValue, b: StoredValue): boolean {
    this.comparisons++;
    if (a.tag !== b.tag) return false;
    if (a.tag < Tag.Integer || Object.is(a.payload, b.payload)) return true;
    const [nodeA, nodeB] = [this.nodeOf(a), this.nodeOf(b)];
    if (!nodeA || !nodeB || nodeA.shape !== nodeB.shape || hasParts(nodeA)) return false;
    return nodeA.label === nodeB.label && nodeA.omitted === nodeB.omitted;
  }

  /** An object stays the same element when it changes inside. */
  private isSameElement(a: StoredValue, b: StoredValue): boolean {
    const identity = this.identityOf(a);
    return identity ? identity === this.identityOf(b) : this.isSame(a, b);
  }

  private partsByName(node: ValueNode): Map<string, StoredValue> {
    const parts = new Map<string, StoredValue>();
    valuesOf(node).forEach((value, i) => {
      const key = partKey(node, i)!;
      const name = key.tag === Tag.None ? String(i) : keyText(key, node, this.lookup);
      // Two keys of a map, or two symbols, can read alike.
      parts.set(parts.has(name) ? `${name} (${i})` : name, value);
    });
    return parts;
  }

  private memberKey(member: StoredValue): string {
    const identity = this.identityOf(member);
    return identity ? `#${identity}` : valueText(member, this.lookup, MAX_MEMBER_LENGTH);
  }

  private isShort(value: StoredValue): boolean {
    return !this.textOf(value).endsWith('…');
  }

  private textOf(value: StoredValue): string {
    return valueText(value, this.lookup, MAX_TEXT_LENGTH);
  }

  private shortTextOf(value: StoredValue): string {
    return shortenValue(valueText(value, this.lookup, 2 * MAX_TEXT_LENGTH), MAX_TEXT_LENGTH);
  }

  private identityOf(value: StoredValue): number | undefined {
    return this.nodeOf(value)?.identity;
  }

  private nodeOf({ tag, payload }: StoredValue): ValueNode | undefined {
    return tag === Tag.Node ? this.lookup(payload) : undefined;
  }
}

function areOfOneKind(a: ValueNode, b: ValueNode): boolean {
  return a.shape === b.shape && a.label === b.label && hasParts(a);
}

function hasNamedParts(node: ValueNode): boolean {
  return node.parts.some(({ tag }, i) => i % 2 === 0 && tag !== Tag.None);
}

function valuesOf(node: ValueNode): StoredValue[] {
  return Array.from({ length: storedPartCount(node) }, (_, i) => partValue(node, i)!);
}

function sizeOf(node: ValueNode): number {
  return storedPartCount(node) + node.omitted;
}
