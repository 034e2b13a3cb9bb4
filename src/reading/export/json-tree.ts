// Entries as JSON, for the JSON export and for the `--format=json` of every command.
import { elapsedNs } from '../../common/model/duration';
import { formatLocation, pointsAtSource } from '../../common/model/location';
import type { RunInfo } from '../../common/model/run-info';
import { idOf, type Line } from '../analysis/lines';

/** Like `JSON.stringify`, but also escapes DEL and the C1 controls, so it is safe on a terminal. */
export function toJson(value: unknown): string {
  return JSON.stringify(value).replace(
    /[\x7f-\x9f]/g,
    (control) => `\\u00${control.charCodeAt(0).toString(16)}`,
  );
}

export function entryJson(line: Line): Record<string, unknown> {
  const { role, tag, name, text, preview, location, startNs, outcome } = line.entry;
  const { identity, kind, write, mutation, stack } = line.entry;
  const isScope = role === 'scope';
  return {
    id: idOf(line),
    role,
    name,
    mode: isScope ? tag : undefined,
    value: isScope ? undefined : text,
    preview,
    identity,
    owner: write?.owner,
    skippedWrites: write?.skipped || undefined,
    changes: mutation?.parts,
    hasMoreChanges: mutation?.hasMore || undefined,
    isUncaught: kind === 'uncaught' || undefined,
    stack,
    result: line.result?.text,
    outcome,
    location: pointsAtSource(location) ? formatLocation(location) : undefined,
    startNs,
    elapsedNs: isScope ? elapsedNs(line.entry) : undefined,
    isCut: line.isCut || undefined,
    isMatch: line.isMatch,
    matches: line.matchesUnder,
  };
}

/** Streams `{ run, entries }`, where each entry has its `children` nested inside it. */
export function* jsonTree(lines: Iterable<Line>, run: RunInfo): Generator<string> {
  yield `{"run":${toJson(run)},"entries":[`;
  let previous: Line | undefined;
  for (const line of lines) {
    // The closing brace is held back, since the next line may turn out to be a child.
    const openObject = toJson(entryJson(line)).slice(0, -1);
    yield `${previous ? between(previous, line) : ''}\n${openObject}`;
    previous = line;
  }
  yield `${previous ? closeEntries(previous.depth, 0) : ''}\n]}\n`;
}

function between(previous: Line, next: Line): string {
  if (next.depth > previous.depth) return ',"children":[';
  return `${closeEntries(previous.depth, next.depth)},`;
}

/** Closes the open entry at `fromDepth`, and its ancestors up to the one at `toDepth`. */
function closeEntries(fromDepth: number, toDepth: number): string {
  return '}' + ']}'.repeat(fromDepth - toDepth);
}
