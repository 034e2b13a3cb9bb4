import type { Entry } from '../../common/model/entry';
import { pointsAtSource, type Location } from '../../common/model/location';
import { abbreviate, showControls } from '../../common/model/text';

const DEFAULT_MAX_LENGTH = 400;

/** Joining lines drops their indentation, so this many times the wanted length is read. */
const READ_AHEAD_FACTOR = 4;

/** Makes any text from a trace fit to show in a row: one short line with no control characters. */
export function oneLine(text: string, maxLength = DEFAULT_MAX_LENGTH): string {
  const readLength = READ_AHEAD_FACTOR * maxLength;
  const joined = text.slice(0, readLength).replace(/\s*\n\s*/g, ' ↵ ');
  const marked = text.length > readLength ? `${joined}…` : joined;
  return showControls(abbreviate(marked, maxLength)).toWellFormed();
}

/** An entry's value on one line. For a value that unfolds, that is its preview. */
export function valueLine({ preview, text }: Entry, maxLength?: number): string {
  return oneLine(preview ?? text, maxLength);
}

/** Returns `file:line`, or nothing if the location is not in any source. */
export function fileAndLineOf(location: Location | undefined): string | undefined {
  return pointsAtSource(location) ? oneLine(`${location.path}:${location.startLine}`) : undefined;
}
