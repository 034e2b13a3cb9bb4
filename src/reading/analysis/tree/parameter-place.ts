// Works out from a function's source where one of its variables is declared:
//
//   function f(a, { b }, c) { for (const d of c) … }
//              0  unknown 2                body
import type { SourceRange } from '../../../common/model/location';

/** A number is the index of a plain parameter. A name in a pattern is `unknown`. */
export type ParameterPlace = number | 'unknown' | 'body';

/** Comments, strings and arrows are matched only so that the signs in them do not count. */
const TOKEN = /\/\/.*|\/\*[^]*?\*\/|(["'`])(?:\\.|(?!\1)[^\\])*\1|=>|[()[\]{}<>,]/g;

/** A bracket that has not been closed yet, and how many commas it holds so far. */
interface OpenBracket {
  sign: string;
  commas: number;
}

export function parameterPlace(
  lines: string[],
  call: SourceRange,
  variable: SourceRange,
): ParameterPlace {
  const before = lines.slice(call.startLine - 1, variable.startLine);
  if (before.length === 0) return 'unknown';
  before.push(before.pop()!.slice(0, variable.startColumn));
  const open = openBracketsAfter(before.join('\n').slice(call.startColumn));
  const [outermost] = open;
  // As in `x => …`.
  if (!outermost) return 0;
  if (outermost.sign === '{') return 'body';
  return open.length === 1 && outermost.sign === '(' ? outermost.commas : 'unknown';
}

function openBracketsAfter(code: string): OpenBracket[] {
  const open: OpenBracket[] = [];
  for (const [sign] of code.matchAll(TOKEN)) {
    const innermost = open.at(-1);
    if ('([{<'.includes(sign)) {
      open.push({ sign, commas: 0 });
    } else if (sign === ',' && innermost) {
      innermost.commas++;
    } else if (sign === '>' && innermost?.sign === '<') {
      open.pop();
    } else if (')]}'.includes(sign)) {
      // A `<` that is still open was a comparison.
      while (open.at(-1)?.sign === '<') open.pop();
      open.pop();
    }
  }
  return open;
}
