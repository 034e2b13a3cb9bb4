// Builds and combines edits to a text, keeping its indentation and its line endings.

/** The offsets are in the text of the request, before any edit is made. */
export interface TextEdit {
  start: number;
  end: number;
  text: string;
}

export function insertion(offset: number, text: string): TextEdit {
  return { start: offset, end: offset, text };
}

export function deletion(start: number, end: number): TextEdit {
  return { start, end, text: '' };
}

/**
 * Sorts edits, and merges those that touch or overlap. Insertions at one offset keep their order.
 * An edit inside the range that another replaces is dropped.
 */
export function mergeEdits(edits: TextEdit[]): TextEdit[] {
  const merged: TextEdit[] = [];
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    const last = merged.at(-1);
    if (!last || last.end < edit.start) {
      merged.push({ ...edit });
    } else if (edit.end > last.end || edit.start === last.end) {
      last.end = edit.end;
      last.text += edit.text;
    }
  }
  return merged;
}

export function applyEdits(text: string, edits: TextEdit[]): string {
  let result = '';
  let copiedUpTo = 0;
  for (const edit of mergeEdits(edits)) {
    result += text.slice(copiedUpTo, edit.start) + edit.text;
    copiedUpTo = edit.end;
  }
  return result + text.slice(copiedUpTo);
}

export function lineEndingOf(text: string): string {
  return /\r\n|\n/.exec(text)?.[0] ?? '\n';
}

/** Moves `offset` back over any spaces and tabs. */
export function beforeSpaces(text: string, offset: number): number {
  let start = offset;
  while (text[start - 1] === ' ' || text[start - 1] === '\t') start--;
  return start;
}

/** The indentation before `offset`, or `undefined` if other text is before it on its line. */
export function indentBefore(text: string, offset: number): string | undefined {
  const start = beforeSpaces(text, offset);
  return start === 0 || text[start - 1] === '\n' ? text.slice(start, offset) : undefined;
}

/**
 * Inserts `line` above the code at `offset` if that code starts a line, and else just before it.
 */
export function insertionAbove(text: string, offset: number, line: string): TextEdit {
  const indent = indentBefore(text, offset);
  return insertion(offset, line + (indent === undefined ? ' ' : lineEndingOf(text) + indent));
}

/** Deletes a range with its lines if it is alone on them, and else with the spaces on one side. */
export function tidyDeletion(text: string, start: number, end: number): TextEdit {
  const trailing = /[ \t]*(\r?\n|$)?/y;
  trailing.lastIndex = end;
  const { 0: spaceAfter, 1: lineEnd } = trailing.exec(text)!;
  const isLastOnLine = lineEnd !== undefined;
  if (!isLastOnLine) return deletion(start, end + spaceAfter.length);
  const isFirstOnLine = indentBefore(text, start) !== undefined;
  return deletion(beforeSpaces(text, start), isFirstOnLine ? end + spaceAfter.length : end);
}
