import { elapsedNs } from '../../common/model/duration';
import { formatLocation, pointsAtSource } from '../../common/model/location';
import type { RunInfo } from '../../common/model/run-info';
import { idOf, type Line } from '../analysis/lines';

/** JSON that has no control character, and so is safe on a terminal. */
export function toJson(value: unknown): string {
  return JSON.stringify(value).replace(
    /[\x7f-\x9f]/g,
    (one) => `\\u00${one.charCodeAt(0).toString(16)}`,
  );
}

export function entryJson(line: Line): Record<string, unknown> {
  const { role, tag, name, text, preview, location, startNs, outcome } = line.entry;
  const isScope = role === 'scope';
  return {
    id: idOf(line),
    role,
    name,
    mode: isScope ? tag : undefined,
    value: isScope ? undefined : text,
    preview,
    result: line.result?.text,
    outcome,
    location: pointsAtSource(location) ? formatLocation(location) : undefined,
    startNs,
    elapsedNs: isScope ? elapsedNs(line.entry) : undefined,
    isCut: line.isCut || undefined,
    isMatch: line.isMatch,
    matches: line.matches,
  };
}

/** `{ run, entries }`, where an entry has its `children` inside it. */
export function* jsonTree(lines: Iterable<Line>, run: RunInfo): Generator<string> {
  yield `{"run":${toJson(run)},"entries":[`;
  let previous = -1;
  const closing = (depth: number): string => '}' + ']}'.repeat(previous - depth);
  for (const line of lines) {
    const { depth } = line;
    const joint = previous < 0 ? '' : depth > previous ? ',"children":[' : `${closing(depth)},`;
    yield `${joint}\n${toJson(entryJson(line)).slice(0, -1)}`;
    previous = depth;
  }
  yield `${previous < 0 ? '' : closing(0)}\n]}\n`;
}
