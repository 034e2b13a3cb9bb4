import type { SourceRange } from './location';

/** Something wrong in a source file, such as a misspelt marker. */
export interface Problem {
  range: SourceRange;
  message: string;
  /** Nothing is wrong, but the result is unlikely to be what was wanted. */
  isHint?: boolean;
}

export function formatProblem(path: string, { range, message }: Problem): string {
  return `${path}:${range.startLine}:${range.startColumn + 1}: ${message}`;
}
