// Hides the secrets in what `console.table` has drawn. There a value's name is the head of its
// column or of its row, and so too far from the value for the search through plain text to see.
//
//   │ (index) │ user  │ password   │
//   │ 0       │ 'ann' │ <redacted> │
import { REDACTED } from '../../../common/secrets/labelled-values';
import { indexOf, slice, uncurry } from '../builtins';
import type { Redaction } from '../capture/redaction';

const BAR = '│';
const trim = uncurry(String.prototype.trim);
const padEnd = uncurry(String.prototype.padEnd);

export function withSecretCellsHidden(table: string, redaction: Redaction): string {
  const lines = split(table, '\n');
  let heads: string[] | undefined;
  let result = '';
  for (let i = 0; i < lines.length; i++) {
    let line = lines[i]!;
    if (line[0] === BAR) {
      const cells = split(slice(line, 1, -1), BAR);
      if (heads) line = rowText(cells, heads, redaction);
      else heads = cells;
    }
    result += i > 0 ? `\n${line}` : line;
  }
  return result;
}

function rowText(cells: string[], heads: string[], redaction: Redaction): string {
  // A bar inside a value makes more cells than heads. Any cell may then be in any column.
  const isAligned = cells.length === heads.length;
  // The rows of a `Map` are numbered, and their names are in the next column.
  const nameColumn = heads.length === 3 && contentOf(heads[1]!) === 'Key' ? 1 : 0;
  let line = BAR;
  for (let i = 0; i < cells.length; i++) {
    const cell = cells[i]!;
    let isSecret = i > nameColumn && hidesCell(cells[nameColumn]!, cell, redaction);
    for (let j = 1; j < heads.length && i > 0; j++) {
      if (j === i || !isAligned) isSecret ||= hidesCell(heads[j]!, cell, redaction);
    }
    line += (isSecret ? padEnd(` ${REDACTED} `, cell.length) : cell) + BAR;
  }
  return line;
}

function hidesCell(nameCell: string, cell: string, redaction: Redaction): boolean {
  const text = trim(cell);
  const revealsNothing = indexOf('||true|false|null|undefined|', `|${text}|`) >= 0;
  return !revealsNothing && redaction.hidesValue(contentOf(nameCell), contentOf(cell));
}

/** A cell's text, without its padding and a string's quotes. */
function contentOf(cell: string): string {
  const text = trim(cell);
  return text[0] === "'" ? slice(text, 1, -1) : text;
}

/** The built-in `split` would look for a `Symbol.split` that the program may have defined. */
function split(text: string, separator: string): string[] {
  const pieces: string[] = [];
  let start = 0;
  for (let at = indexOf(text, separator); at >= 0; at = indexOf(text, separator, start)) {
    pieces[pieces.length] = slice(text, start, at);
    start = at + 1;
  }
  pieces[pieces.length] = slice(text, start);
  return pieces;
}
