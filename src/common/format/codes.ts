// The numeric codes and the ids of the native file, which docs/reference/file-format.md describes.
// Released traces hold these numbers, so a code may be added but never changed. This file imports
// nothing, because the runtime's core uses it on platforms other than Node.

declare const idKind: unique symbol;

/** Any number can be used as an id, but an id of one kind cannot be passed for another kind. */
type Id<Kind extends string> = number & { readonly [idKind]?: Kind };

/** An entry's ordinal in its trace, counted from 1. A scope has the id of its entry. */
export type StoredEntryId = Id<'entry'>;

/** A row of the table `sites`, counted from 1. */
export type SiteId = Id<'site'>;

/** A value node's ordinal in its trace, counted from 1. */
export type ValueNodeId = Id<'value node'>;

/** The parent of the entries at the top of the tree. No entry has this id. */
export const NO_PARENT: StoredEntryId = 0;

/** What an entry is to its parent. */
export enum StoredRole {
  Scope = 0,
  Value = 1,
  Result = 2,
  Exception = 3,
  /** An assignment. Its value is the one that was assigned, or a `Shape.Write` that holds it. */
  Write = 4,
  /** The value that `this` or an argument has at the end of a call that has changed it. */
  Mutation = 5,
  /** What a method of `console` printed. */
  Output = 6,
  /** An exception that nothing caught, or a rejection that nothing handled. */
  Uncaught = 7,
}

/** How a scope ended. An entry that is not a scope stays `Open`. */
export enum Ending {
  Open = 0,
  Returned = 1,
  Threw = 2,
  Discarded = 3,
}

/** How a value is stored. Constants and numbers are stored in place, and all else as a node. */
export enum Tag {
  /** There is no value, as for the key of an array's element. */
  None = 0,
  Undefined = 1,
  Null = 2,
  False = 3,
  True = 4,
  /** This tag and those after it are followed by a payload. */
  Integer = 5,
  Double = 6,
  /** The payload is the id of a node in `value_blocks`. */
  Node = 7,
}

/** What a value node stands for. The shape gives the node's `label` and `omitted` their meaning. */
export enum Shape {
  /** `label` is the string, and `omitted` counts the code units cut from its end. */
  String = 0,
  /** `label` is shown as it is: a bigint, a symbol, a function, `<circular>`. */
  Atom = 1,
  /** For this shape and the next three, `label` is the class and `omitted` counts the cut items. */
  Object = 2,
  Array = 3,
  Map = 4,
  Set = 5,
  /** `label` is the name and the message. */
  Error = 6,
  /** The arguments of one `log(...)`. */
  LogArguments = 7,
  /** The rows of one `log.table(...)`. */
  Table = 8,
  /**
   * `label` is the type of the elements. The first part is an array that holds the `TENSOR_FACTS`
   * and then the length of each axis. The second part is the elements, as nested arrays. Any
   * further parts are the object's other properties.
   */
  Tensor = 9,
  /**
   * An assigned value, and where it went. It is only ever the value of a whole entry. `label` is
   * what the target starts with, such as `grid` in `grid[2][3]`. `omitted` counts the earlier
   * writes at the same site that were not kept. `WritePart` has the parts.
   */
  Write = 10,
}

/** The positions of the parts of a `Shape.Write`. A write to a variable has only the first. */
export enum WritePart {
  Value = 0,
  /** The identity of the object that has the property, or 0 if that is not known. */
  Owner = 1,
  /** Each step to the property is a number, a string, or an atom for a symbol or a `#name`. */
  FirstStep = 2,
}

/** A node's first byte is its shape plus any of these. */
export enum NodeFlag {
  None = 0,
  /** The node is an error, and has a stack. */
  HasStack = 0x20,
  /** Parts are missing because the site had spent its budget. They may not have been counted. */
  IsOverBudget = 0x40,
  HasIdentity = 0x80,
}

export const SHAPE_MASK = 0x1f;

/** Numbers the objects of one thread, from 1. An object keeps its number when it changes. */
export type ObjectIdentity = Id<'object'>;

export const NO_IDENTITY: ObjectIdentity = 0;

/** The statistics that are stored for each tensor, in their stored order. */
export const TENSOR_FACTS = [
  'min',
  'max',
  'mean',
  'nans',
  'infinities',
  'firstNan',
  'firstInfinity',
  'infinity',
] as const;
