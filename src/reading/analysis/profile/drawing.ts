// What the two orders of the flame graph have in common.
import type { Flame, FlameRequest } from '../../../common/model/protocol';
import { plural } from '../../../common/model/text';

export type FlameDrawing = Omit<Flame, 'progress'>;

export function isRowInView(row: number, { firstRow, rowCount }: FlameRequest): boolean {
  return row >= firstRow && row < firstRow + rowCount;
}

/** `reason` completes the sentence, as in "Not drawn: 3 scopes more than 256 deep." */
export function notDrawnNote(scopeCount: number, reason: string): string | undefined {
  return scopeCount > 0 ? `Not drawn: ${plural(scopeCount, 'scope')} ${reason}.` : undefined;
}
