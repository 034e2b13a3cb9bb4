// A tape is a captured value on its way from the runtime to the writer. It is a sequence of 16-bit
// units, so that text needs no encoding. This file is all that the writer shares with the core.
//
// A value on a tape starts with its `Tag`. What follows depends on the tag:
//
//   Integer   the number, from 0 to 65535 (1 unit)
//   Double    the number (`DOUBLE_UNITS` units)
//   Node      its `Shape` plus its `NodeFlag`s (1 unit)
//             with `HasIdentity`, the identity (an Integer or a Double, with its tag)
//             how many items were cut (an Integer or a Double, with its tag)
//             how many parts it has (2 units, low first)
//             the length of its label (2 units, low first)
//             the label's code units
//             with `HasStack`, the stack, as a value that is a node
//             the parts, each a value. For an object, a map, an error and a tensor, they are keys
//             and values in turn.
//   others    nothing
//
// A short string that was not cut has a form of its own, since most keys and many values are such
// strings: the unit `SHORT_STRING_TAG + length`, and then its code units.

export const DOUBLE_UNITS = 4;
export const MAX_SHORT_STRING = 47;

/** This is above every `Tag`. */
export const SHORT_STRING_TAG = 16;

export interface TapeContents {
  /** In units. */
  readonly length: number;
  /** The units, two to a word, which are faster to copy. Unused room may follow them. */
  readonly words: Int32Array;
}
