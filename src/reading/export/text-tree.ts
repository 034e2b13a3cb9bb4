// A tree as plain text. With no options it is byte for byte what ppx_minidebug's viewer prints:
//
//   [debug] price @ shop.ts:3:0-7:1
//     kg = 2
//     price => 4
import { elapsedNs, formatDuration } from '../../common/model/duration';
import type { Entry } from '../../common/model/entry';
import { formatLocation } from '../../common/model/location';
import type { Trace } from '../../common/model/trace';
import { idOf, linesOf, type Line, type LineOptions } from '../analysis/lines';

export interface TextOptions {
  /** Show how long each scope took. */
  times?: boolean;
  /** Start each line with the id of the scope that holds it, as ppx_minidebug's viewer does. */
  entryIds?: boolean;
  /** End each header with its own id. A scope with no children then gets a header too. */
  ownIds?: boolean;
}

/** Yields a text for each entry. A value's own line breaks are kept, and are not indented. */
export function* textTree(
  trace: Trace,
  options: TextOptions & LineOptions = {},
): Generator<string> {
  for (const line of linesOf(trace, options)) yield indentedText(line, options);
}

export function indentedText(line: Line, options: TextOptions): string {
  const parentId = options.entryIds && !line.entry.isDamage ? `#${line.list} ` : '';
  return '  '.repeat(line.depth) + parentId + lineText(line, options);
}

/** Like `textTree`, but with `├─`, `└─` and `│` in place of the indentation. */
export function* boxTree(lines: Iterable<Line>, options: TextOptions): Generator<string> {
  // For the latest entry at each depth, the drawing that starts the lines below it.
  const margins: string[] = [];
  for (const line of lines) {
    const parentMargin = margins[line.depth - 1] ?? '';
    const { branch, below } = drawingOf(line);
    const margin = parentMargin + below;
    margins[line.depth] = margin;
    yield parentMargin + branch + lineText(line, options).replaceAll('\n', `\n${margin}`);
  }
}

function drawingOf({ depth, isLast }: Line): { branch: string; below: string } {
  if (depth === 0) return { branch: '', below: '' };
  return isLast ? { branch: '└─', below: '  ' } : { branch: '├─', below: '│ ' };
}

/** A header for an entry that has children, and `name = value` for any other. */
export function lineText(line: Line, options: TextOptions): string {
  const { entry } = line;
  const hasHeader = line.hasChildren || (options.ownIds && entry.role === 'scope');
  return hasHeader ? headerText(line, options) : leafText(entry, entry.text);
}

export function headerText(line: Line, { times, ownIds }: TextOptions): string {
  const { entry } = line;
  const { name, text } = entry;
  const title = `[${entry.tag}] ${name && text ? `${name}: ${text}` : name + text}`;
  const location = entry.location ? ` @ ${formatLocation(entry.location)}` : '';
  const durationNs = times ? elapsedNs(entry) : undefined;
  const duration = durationNs === undefined ? '' : ` <${formatDuration(durationNs)}>`;
  const cutMark = line.isCut ? ' …' : '';
  const id = ownIds ? `${outcomeText(entry)} #${idOf(line)}${cutMark}` : '';
  // The viewer swaps the location and the duration when it shows a result.
  if (line.result) return title + resultText(line) + duration + location + id;
  return title + location + duration + id;
}

/** ` (threw)` or ` (unfinished)`, or else empty. */
export function outcomeText({ outcome }: Entry): string {
  return outcome === 'returned' || !outcome ? '' : ` (${outcome})`;
}

/** `name = text`, or `name => text` for a result. The caller chooses which text of the value. */
export function leafText({ role, name }: Entry, text: string): string {
  return name === '' ? text : `${name} ${role === 'result' ? '=>' : '='} ${text}`;
}

/** Such as ` => 24`. It is empty unless the line shows a result in its header. */
export function resultText({ entry, result }: Line): string {
  if (!result) return '';
  const name = result.name === '' || result.name === entry.name ? '' : `${result.name} = `;
  return ` => ${name}${result.text}`;
}
