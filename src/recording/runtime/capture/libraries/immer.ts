// An immer draft is a proxy whose target is immer's own record of the draft. Its production builds
// shorten the record's keys, but their order is the same in immer 9, 10 and 11.
import { hasOwn, isArray, keys } from '../../builtins';
import { isObject, ownValue } from '../../properties';
import { kinds } from '../../seam/object-kinds';

/** The positions of the record's keys. */
interface Layout {
  modified: number;
  base: number;
  draft: number;
  copy: number;
}

/** By the record's first value, which says if it is of an object, an array, a map or a set. */
const LAYOUTS: Layout[] = [
  { modified: 2, base: 6, draft: 7, copy: 8 },
  { modified: 2, base: 6, draft: 7, copy: 8 },
  { modified: 3, base: 7, draft: 8, copy: 5 },
  { modified: 3, base: 6, draft: 7, copy: 5 },
];
const MIN_KEY_COUNT = 11;
const DRAFT_STATE = Symbol.for('immer-state');

/** What the draft holds now, or `undefined` unless `target` is that of a draft. */
export function contentsOfDraft(target: object): object | undefined {
  const record = isArray(target) ? target.length === 1 && ownValue(target, 0) : target;
  return readRecord(
    record,
    (draft) => kinds.isProxy(draft) && kinds.targetOfProxy?.(draft) === target,
  );
}

/** The draft of a map or a set is no proxy, but an empty instance of a subclass. */
export function contentsOfCollectionDraft(object: object): object | undefined {
  if (!hasOwn(object, DRAFT_STATE)) return undefined;
  return readRecord(ownValue(object, DRAFT_STATE), (draft) => draft === object);
}

function readRecord(record: unknown, isItsDraft: (draft: object) => boolean): object | undefined {
  if (!isObject(record) || kinds.isProxy(record) || kinds.isTypedArray(record)) return undefined;
  const names = keys(record);
  if (names.length < MIN_KEY_COUNT) return undefined;
  const at = (position: number): unknown => ownValue(record, names[position]!);
  const type = at(0);
  if (typeof type !== 'number' || !hasOwn(LAYOUTS, type)) return undefined;
  const layout = LAYOUTS[type]!;
  const draft = at(layout.draft);
  const isModified = at(layout.modified);
  const contents = (isModified ? at(layout.copy) : undefined) ?? at(layout.base);
  const isDraft = typeof isModified === 'boolean' && isObject(draft) && isItsDraft(draft);
  return isDraft && isObject(contents) ? contents : undefined;
}
