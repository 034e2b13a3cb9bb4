// Parses the errors and warnings that dune and OCaml's compilers print:
//
//   File "bin/a.ml", line 3, characters 1-4:
//   Error: This expression has type string
//          but an expression was expected of type int
import type { Location } from '../../common/model/location';

export interface BuildError {
  location: Location;
  message: string;
  isWarning: boolean;
}

const HEADING = /^File "(.+)", lines? (\d+)(?:-(\d+))?(?:, characters (\d+)-(\d+))?:\r?$/gm;
/** A message continues for as long as its lines are indented or start with `Hint:`. */
const MESSAGE = /^(Error|Warning|Alert)\b.*(\r?\n([ \t]|Hint:).*)*/m;

export function parseBuildErrors(output: string): BuildError[] {
  const headings = [...output.matchAll(HEADING)];
  return headings.flatMap((heading, i) => {
    const match = MESSAGE.exec(output.slice(heading.index, headings[i + 1]?.index));
    if (!match) return [];
    const [text, severity] = match;
    const message = text
      .replace(/^Error:\s*/, '')
      .replace(/\s*\n\s*/g, ' ')
      .trim();
    return { location: locationOf(heading), message, isWarning: severity !== 'Error' };
  });
}

function locationOf(heading: RegExpMatchArray): Location {
  const [, path = '', startLine, endLine = startLine, startColumn = 0, endColumn = 0] = heading;
  return {
    path,
    startLine: Number(startLine),
    startColumn: Number(startColumn),
    endLine: Number(endLine),
    endColumn: Number(endColumn),
    columnUnit: 'byte',
  };
}
