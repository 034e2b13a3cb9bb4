// Turns the ranges that V8 has counted in instrumented code into the ranges that it would have
// counted in the original code. Each function has one range for the whole of it, followed by a
// range for each block that ran a different number of times than the range around it.
import type { Profiler } from 'node:inspector';
import { positionBefore, type Shift } from '../../../../common/model/shifts';

type Range = Profiler.CoverageRange;

export interface InstrumentedScript {
  /** How the trace code has moved the code. Their offsets start after the wrapper. */
  shifts: Shift[];
  /** The length of the text that a test runner has put before the module's code. */
  wrapperLength: number;
  /** The script before it was instrumented, with its wrapper. */
  originalCode: string;
}

export function withoutTraceCode(
  coverage: Profiler.ScriptCoverage,
  { shifts, wrapperLength, originalCode }: InstrumentedScript,
): Profiler.ScriptCoverage {
  const originalOffset = (offset: number): number =>
    offset <= wrapperLength
      ? offset
      : wrapperLength + positionBefore(shifts, offset - wrapperLength);
  const functions = coverage.functions.flatMap((fn) => {
    const [whole, ...blocks] = fn.ranges.map(({ startOffset, endOffset, count }) => ({
      startOffset: originalOffset(startOffset),
      endOffset: originalOffset(endOffset),
      count,
    }));
    if (!whole || !hasProgramCode(whole, originalCode)) return [];
    return { ...fn, ranges: mergeRanges(whole, blocks, originalCode) };
  });
  return { ...coverage, functions };
}

/** A range of trace code shrinks to nothing, or to the closing braces that follow a `return`. */
function hasProgramCode({ startOffset, endOffset }: Range, code: string): boolean {
  return /[^\s;}]/.test(code.slice(startOffset, endOffset));
}

/** Drops the ranges of trace code, and repairs the ranges that those have split or cut short. */
function mergeRanges(whole: Range, blocks: Range[], code: string): Range[] {
  const merged = [whole];
  // In V8's own ranges, no block includes the function's closing brace.
  const bodyEnd = whole.endOffset - 1;
  for (const block of blocks) {
    const { startOffset, count } = block;
    const includesClosingBrace = block.endOffset === whole.endOffset && code[bodyEnd] === '}';
    const endOffset = includesClosingBrace ? bodyEnd : block.endOffset;
    if (hasProgramCode(block, code)) addRange(merged, { startOffset, endOffset, count });
    else if (count === 0 && endOffset === bodyEnd) extendLastReturn(merged, bodyEnd, code);
  }
  return merged;
}

/** As V8 does, joins neighbours with the same count, and omits a range with its parent's count. */
function addRange(merged: Range[], added: Range): void {
  const { startOffset, count } = added;
  const neighbour = merged.findLast(
    (range) => range.endOffset === startOffset && range.count === count,
  );
  if (neighbour) {
    neighbour.endOffset = added.endOffset;
    return;
  }
  const parent = merged.findLast(
    (range) => range.startOffset <= startOffset && startOffset < range.endOffset,
  );
  if (parent?.count !== count) merged.push(added);
}

/**
 * Trace code follows a function's last `return`, whose range would else reach the closing brace.
 */
function extendLastReturn(merged: Range[], bodyEnd: number, code: string): void {
  const last = merged.findLast((range) => /^[\s;]+$/.test(code.slice(range.endOffset, bodyEnd)));
  if (last && !code.endsWith('}', last.endOffset)) last.endOffset = bodyEnd;
}
