import { NodeFlag, Tag } from '../../../common/format/codes';
import { imul } from '../builtins';
import type { Tape } from './tape';
import { DOUBLE_UNITS, SHORT_STRING_TAG } from './tape-layout';

/**
 * A number that differs between two values unless they read the same. Identities are left out,
 * because a printer makes new objects each time that it runs.
 *
 * It is 53 bits of two 32-bit hashes, whose multipliers are arbitrary.
 */
export function fingerprintOf({ units, length }: Tape): number {
  let a = 1;
  let b = 0;
  let at = 0;
  while (at < length) {
    let end: number;
    if (units[at] === Tag.Node) {
      const shape = units[at + 1]!;
      a = imul(a + shape, 0x9e3779b1);
      at = shape & NodeFlag.HasIdentity ? endOfLeaf(units, at + 2) : at + 2;
      end = endOfLabel(units, endOfLeaf(units, at));
    } else {
      end = endOfLeaf(units, at);
    }
    for (; at < end; at++) {
      a = imul(a ^ units[at]!, 0x85ebca6b);
      a ^= a >>> 15;
      b = imul(b + units[at]! + a, 0xc2b2ae35);
    }
  }
  return (a >>> 0) * 2 ** 21 + (b >>> 11);
}

/** The end of a value that is not a node. */
function endOfLeaf(units: Uint16Array, start: number): number {
  const tag: Tag = units[start]!;
  if (tag === Tag.Integer) return start + 2;
  if (tag === Tag.Double) return start + 1 + DOUBLE_UNITS;
  const stringLength = units[start]! - SHORT_STRING_TAG;
  return start + 1 + (stringLength > 0 ? stringLength : 0);
}

/** `start` is where a node has its count of parts, which the label's length and the label follow. */
function endOfLabel(units: Uint16Array, start: number): number {
  return start + 4 + units[start + 2]! + units[start + 3]! * 0x10000;
}
