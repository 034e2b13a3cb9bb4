// The pieces of text in the PrintBox form of a log. printbox.ts shows the form as a whole.
import { withoutReturns } from '../../../common/files/text-lines';
import { parseDurationNs } from '../../../common/model/duration';
import type { Location } from '../../../common/model/location';
import { quotedLocation } from '../../../common/model/quoted-locations';

/** Each level of a tree takes this many characters of a line: `│ `, `├─`, `└─` or two spaces. */
export const LEVEL_WIDTH = 2;

const LOCATION = /^"([^"]{0,1000})":(\d+):(\d+)(?:-(\d+):(\d+))?/;
/** A time stamp, an id, and a colon with the scope's name. Each is optional. */
const AFTER_LOCATION = /^(?: at (?:time|elapsed) [^{]{1,60}?)?(?: \{#\d+\})?(?:: ([^]*))?$/;
const DURATION_SUFFIX = /<(\d{1,15}(?:\.\d{1,9})?[nμµm]?s)> *$/;
/** Only this much of a line's end is tested for a duration, since a line can be very long. */
const MAX_DURATION_LENGTH = 40;

/** `"file.ml":1:2 at time … {#3}: name` */
export interface BoxHeader {
  location: Location;
  /** The text between the location and the name, which holds the time stamp if there is one. */
  stampText: string;
  /** Missing if the log has values first. The name is then in the parent node. */
  name?: string;
}

export function parseHeader(text: string): BoxHeader | undefined {
  const location = LOCATION.exec(text);
  if (!location) return undefined;
  const rest = AFTER_LOCATION.exec(text.slice(location[0].length).trimEnd());
  if (!rest) return undefined;
  const [whole, name] = rest;
  const stampText = whole.slice(0, whole.length - (name?.length ?? 0));
  return { location: quotedLocation(location), stampText, name };
}

/** With values first, a scope's first child is such a header, which has no name. */
export function parseNamelessHeader(text: string): BoxHeader | undefined {
  const header = parseHeader(text);
  return header?.name === undefined ? header : undefined;
}

export function hasBoxHeader(line: string): boolean {
  return parseHeader(line.slice(LEVEL_WIDTH * branchDepthOf(line))) !== undefined;
}

/** The depth of the node that a branch, `├─` or `└─`, starts on this line. 0 if there is none. */
export function branchDepthOf(line: string): number {
  let at = 0;
  while ((line[at] === '│' || line[at] === ' ') && line[at + 1] === ' ') at += LEVEL_WIDTH;
  const isBranch = (line[at] === '├' || line[at] === '└') && line[at + 1] === '─';
  return isBranch ? at / LEVEL_WIDTH + 1 : 0;
}

export function endsWithDuration(line: string): boolean {
  return DURATION_SUFFIX.test(line.slice(-MAX_DURATION_LENGTH));
}

/**
 * Takes a duration, such as `<1.5ms>`, off the end of a node's first line. PrintBox pads that line
 * to the width of the node's widest one before it adds the duration, so the padding goes too.
 */
export function splitDuration(text: string): { text: string; durationNs?: number } {
  const isMultiline = text.includes('\n');
  const lineEnd = isMultiline ? text.indexOf('\n') : text.length;
  const tail = text.slice(Math.max(0, lineEnd - MAX_DURATION_LENGTH), lineEnd);
  const match = DURATION_SUFFIX.exec(tail);
  if (!match) return { text };
  let end = lineEnd - match[0].length;
  // If the value starts on the next line, the space in `name = ` is not padding.
  while (text[end - 1] === ' ' && !(isMultiline && text[end - 2] === '=')) end--;
  return {
    text: withoutReturns(text.slice(0, end)) + text.slice(lineEnd),
    durationNs: Math.round(parseDurationNs(match[1]!) ?? 0),
  };
}
