// The errors and warnings in the output of dune and OCaml's compilers.
import type { Location } from '../../common/model/location';

export interface BuildError {
  location: Location;
  message: string;
  isWarning: boolean;
}

const PLACE = /^File "(.+)", lines? (\d+)(?:-(\d+))?(?:, characters (\d+)-(\d+))?:\r?$/gm;

export function parseBuildErrors(output: string): BuildError[] {
  const places = [...output.matchAll(PLACE)];
  return places.flatMap((place, i) => {
    const [, path = '', first, last = first, from = 0, to = 0] = place;
    const block = output.slice(place.index, places[i + 1]?.index);
    // It goes on while its lines are indented, or are a hint.
    const found = /^(Error|Warning|Alert)\b.*(\r?\n([ \t]|Hint:).*)*/m.exec(block);
    if (!found) return [];
    const location: Location = {
      path,
      startLine: Number(first),
      startColumn: Number(from),
      endLine: Number(last),
      endColumn: Number(to),
      columnUnit: 'byte',
    };
    const message = found[0]
      .replace(/^Error:\s*/, '')
      .replace(/\s*\n\s*/g, ' ')
      .trim();
    return { location, message, isWarning: found[1] !== 'Error' };
  });
}
