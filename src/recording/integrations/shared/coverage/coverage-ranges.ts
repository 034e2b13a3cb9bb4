// Turns the ranges that V8 has counted in instrumented code into those of the code without it.
import type { Profiler } from 'node:inspector';
import { positionBefore, type Shift } from '../../../../common/model/shifts';

type Range = Profiler.CoverageRange;

export interface ShiftedScript {
  shifts: Shift[];
  /** The length of the wrapper before the code that `shifts` count in. */
  offset: number;
  /** As it was before, with the wrapper. */
  code: string;
}

export function withoutTraceCode(
  coverage: Profiler.ScriptCoverage,
  { shifts, offset, code }: ShiftedScript,
): Profiler.ScriptCoverage {
  const before = (position: number): number =>
    position <= offset ? position : offset + positionBefore(shifts, position - offset);
  const functions = coverage.functions.flatMap((fn) => {
    const [whole, ...blocks] = fn.ranges.map(({ startOffset, endOffset, count }) => ({
      startOffset: before(startOffset),
      endOffset: before(endOffset),
      count,
    }));
    return whole && hasCode(whole, code) ? { ...fn, ranges: joined(whole, blocks, code) } : [];
  });
  return { ...coverage, functions };
}

/** Our code after a `return` has a range too, around nothing of the program's but closing braces. */
function hasCode({ startOffset, endOffset }: Range, code: string): boolean {
  return /[^\s;}]/.test(code.slice(startOffset, endOffset));
}

/** Leaves out our own ranges, and joins those that they have cut short or in two. */
function joined(whole: Range, blocks: Range[], code: string): Range[] {
  const kept = [whole];
  // V8 leaves a function's closing brace to the function's own range.
  const bodyEnd = whole.endOffset - 1;
  for (const block of blocks) {
    const { startOffset, count } = block;
    const endOffset =
      block.endOffset === whole.endOffset && code[bodyEnd] === '}' ? bodyEnd : block.endOffset;
    const parent = kept.findLast(
      (one) => one.startOffset <= startOffset && startOffset < one.endOffset,
    );
    const previous = kept.findLast((one) => one.endOffset === startOffset && one.count === count);
    if (hasCode(block, code)) {
      if (previous) previous.endOffset = endOffset;
      else if (parent?.count !== count) kept.push({ startOffset, endOffset, count });
    } else if (count === 0 && endOffset === bodyEnd) {
      // This follows the last `return`, whose range would have run on to the closing brace.
      const last = kept.findLast((one) => /^[\s;]+$/.test(code.slice(one.endOffset, bodyEnd)));
      if (last && !code.endsWith('}', last.endOffset)) last.endOffset = bodyEnd;
    }
  }
  return kept;
}
