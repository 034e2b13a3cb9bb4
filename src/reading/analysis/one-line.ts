import { pointsAtSource, type Location } from '../../common/model/location';
import { abbreviate, showControls } from '../../common/model/text';

const MAX_LENGTH = 400;

/** Any text from a trace, made fit for a row. */
export function oneLine(text: string, length = MAX_LENGTH): string {
  const start = text.slice(0, 4 * length).replace(/\s*\n\s*/g, ' ↵ ');
  const isCut = text.length > 4 * length;
  return showControls(abbreviate(isCut ? `${start}…` : start, length)).toWellFormed();
}

/** `file:line`. */
export function placeOf(location: Location | undefined): string | undefined {
  return pointsAtSource(location) ? oneLine(`${location.path}:${location.startLine}`) : undefined;
}
