import type { Entry } from './entry';
import type { Location } from './location';
import type { StackFrame } from './value';

/** Such as `node:internal/timers`. A single letter before the colon is a drive on Windows. */
const URL_SCHEME = /^[a-z][\w+.-]+:/i;

/** False for a built-in function, for `eval`, and for Node's own modules. */
export function hasSourceFile({ path, line }: StackFrame): boolean {
  return path !== '' && line > 0 && !URL_SCHEME.test(path);
}

/** The frame's point in the source, as an empty range. */
export function locationOfFrame({ path, line, column }: StackFrame): Location {
  return {
    path,
    startLine: line,
    startColumn: column,
    endLine: line,
    endColumn: column,
    columnUnit: 'utf16',
  };
}

/** An uncaught error has no site. It leads to the innermost frame that is not in a package. */
export function linkedLocationOf({ kind, location, stack }: Entry): Location | undefined {
  if (kind !== 'uncaught') return location;
  const frames = stack?.filter(hasSourceFile) ?? [];
  const frame = frames.find(({ path }) => !path.includes('node_modules')) ?? frames[0];
  return frame && locationOfFrame(frame);
}
