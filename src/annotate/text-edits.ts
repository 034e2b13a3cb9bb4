/** Offsets are into the text that was asked about. */
export interface TextEdit {
  start: number;
  end: number;
  text: string;
}

export function insertion(at: number, text: string): TextEdit {
  return { start: at, end: at, text };
}

/** In order, with those that touch or overlap made one. Insertions at one offset keep their order. */
export function joined(edits: TextEdit[]): TextEdit[] {
  const result: TextEdit[] = [];
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    const last = result.at(-1);
    if (!last || last.end < edit.start) result.push({ ...edit });
    else if (edit.end > last.end || edit.start === last.end) {
      last.end = edit.end;
      last.text += edit.text;
    }
  }
  return result;
}

export function applyEdits(text: string, edits: TextEdit[]): string {
  let [result, at] = ['', 0];
  for (const edit of joined(edits)) {
    result += text.slice(at, edit.start) + edit.text;
    at = edit.end;
  }
  return result + text.slice(at);
}

export function lineEndingOf(text: string): string {
  return /\r\n|\n/.exec(text)?.[0] ?? '\n';
}

/** The start of the spaces and tabs that end at `offset`. */
export function beforeSpaces(text: string, offset: number): number {
  let at = offset;
  while (text[at - 1] === ' ' || text[at - 1] === '\t') at--;
  return at;
}

/** The indentation before `offset`, if nothing else is before it on its line. */
export function indentBefore(text: string, offset: number): string | undefined {
  const start = beforeSpaces(text, offset);
  return start === 0 || text[start - 1] === '\n' ? text.slice(start, offset) : undefined;
}

/** Puts `line` before what is at `offset`: above it, if that starts its own line. */
export function insertionAbove(text: string, offset: number, line: string): TextEdit {
  const indent = indentBefore(text, offset);
  return insertion(offset, line + (indent === undefined ? ' ' : lineEndingOf(text) + indent));
}

/** Takes the span's lines with it if it has them to itself, and else the spaces on one side. */
export function removal(text: string, start: number, end: number): TextEdit {
  const trailing = /[ \t]*(\r?\n|$)?/y;
  trailing.lastIndex = end;
  const { 0: after, 1: lineEnd } = trailing.exec(text)!;
  if (lineEnd === undefined) return { start, end: end + after.length, text: '' };
  const isAlone = indentBefore(text, start) !== undefined;
  return { start: beforeSpaces(text, start), end: isAlone ? end + after.length : end, text: '' };
}
