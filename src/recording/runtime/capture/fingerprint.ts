// Hashes a tape, whose form is described in tape-layout.ts.
import { NodeFlag, Tag } from '../../../common/format/codes';
import { imul } from '../builtins';
import type { Tape } from './tape';
import { DOUBLE_UNITS, SHORT_STRING_TAG } from './tape-layout';

/** The units of a node's count of parts, and also those of the length of its label. */
const COUNT_UNITS = 2;

/**
 * A number that differs between two values unless they read the same. Two things are left out,
 * since they can differ though the program has changed nothing: identities, because a value may be
 * shown through objects that are made anew each time, and the stacks of errors, which the engine
 * formats late.
 *
 * It is 53 bits of two 32-bit hashes, whose multipliers are arbitrary.
 */
export function fingerprintOf({ units, length }: Tape): number {
  let a = 1;
  let b = 0;
  let at = 0;
  while (at < length) {
    let end: number;
    let hasStack = false;
    if (units[at] === Tag.Node) {
      const shape = units[at + 1]!;
      hasStack = (shape & NodeFlag.HasStack) !== 0;
      a = imul(a + (shape & ~NodeFlag.HasStack), 0x9e3779b1);
      at = endOfIdentity(units, at);
      end = endOfLabel(units, endOfLeaf(units, at));
    } else {
      end = endOfLeaf(units, at);
    }
    for (; at < end; at++) {
      a = imul(a ^ units[at]!, 0x85ebca6b);
      a ^= a >>> 15;
      b = imul(b + units[at]! + a, 0xc2b2ae35);
    }
    if (hasStack) at = endOfStack(units, at);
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

/** `start` is where a node has its tag. */
function endOfIdentity(units: Uint16Array, start: number): number {
  return units[start + 1]! & NodeFlag.HasIdentity ? endOfLeaf(units, start + 2) : start + 2;
}

/** `start` is where a node has its count of parts, which the label's length and the label follow. */
function endOfLabel(units: Uint16Array, start: number): number {
  return start + 2 * COUNT_UNITS + countAt(units, start + COUNT_UNITS);
}

function endOfStack(units: Uint16Array, start: number): number {
  let at = start;
  for (let valuesLeft = 1; valuesLeft > 0; valuesLeft--) {
    if (units[at] === Tag.Node) {
      at = endOfLeaf(units, endOfIdentity(units, at));
      valuesLeft += countAt(units, at);
      at = endOfLabel(units, at);
    } else {
      at = endOfLeaf(units, at);
    }
  }
  return at;
}

function countAt(units: Uint16Array, at: number): number {
  return units[at]! + units[at + 1]! * 0x10000;
}
