// A tree as plain text. With no options it is byte for byte what ppx_minidebug's viewer prints:
//
//   [debug] price @ shop.ts:3:0-7:1
//     kg = 2
//     price => 4
import { elapsedNs, formatDuration } from '../../common/model/duration';
import type { Entry } from '../../common/model/entry';
import { frameText, mutationText, signOf, skippedText } from '../../common/model/entry-text';
import { formatLocation } from '../../common/model/location';
import type { Trace } from '../../common/model/trace';
import type { StackFrame } from '../../common/model/value';
import { idOf, linesOf, type Line, type LineOptions } from '../analysis/lines';

export interface TextOptions {
  /** Show how long each scope took. */
  times?: boolean;
  /** Start each line with the id of the scope that holds it, as ppx_minidebug's viewer does. */
  entryIds?: boolean;
  /** End each header with its own id. A scope with no children then gets a header too. */
  ownIds?: boolean;
  /** Show the stack of every error. That of an uncaught error is always shown. */
  stacks?: boolean;
}

/** Yields a text for each entry. A value's own line breaks are kept. Only output is indented. */
export function* textTree(
  trace: Trace,
  options: TextOptions & LineOptions = {},
): Generator<string> {
  for (const line of linesOf(trace, options)) yield indentedText(line, options);
}

export function indentedText(line: Line, options: TextOptions): string {
  const parentId = options.entryIds && !line.entry.isDamage ? `#${line.list} ` : '';
  const indent = '  '.repeat(line.depth);
  const text = withPrintedLinesIndented(line.entry, lineText(line, options), indent);
  return indent + parentId + text + stackText(line.entry, options, indent);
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
    const ownText = withPrintedLinesIndented(line.entry, lineText(line, options), '');
    const text = ownText + stackText(line.entry, options);
    yield parentMargin + branch + text.replaceAll('\n', `\n${margin}`);
  }
}

function drawingOf({ depth, isLast }: Line): { branch: string; below: string } {
  if (depth === 0) return { branch: '', below: '' };
  return isLast ? { branch: '└─', below: '  ' } : { branch: '├─', below: '│ ' };
}

/** A header for an entry that has children, and `name = value` for any other. */
export function lineText(line: Line, options: TextOptions): string {
  const { entry } = line;
  if (line.isBrief) return briefText(entry) + (options.ownIds ? idText(line) : '');
  const hasHeader = line.hasChildren || (options.ownIds && entry.role === 'scope');
  return hasHeader ? headerText(line, options) : leafText(entry, entry.text);
}

export function headerText(line: Line, { times, ownIds }: TextOptions): string {
  const { entry } = line;
  const title = titleOf(entry);
  const location = entry.location ? ` @ ${formatLocation(entry.location)}` : '';
  const durationNs = times ? elapsedNs(entry) : undefined;
  const duration = durationNs === undefined ? '' : ` <${formatDuration(durationNs)}>`;
  const id = ownIds ? outcomeText(entry) + idText(line) : '';
  // The viewer swaps the location and the duration when it shows a result.
  if (line.result) return title + resultText(line) + duration + location + id;
  return title + location + duration + id;
}

function titleOf(entry: Entry): string {
  const { tag, name, text } = entry;
  const ownTag = ownTagOf(entry);
  if (ownTag) return `[${ownTag}] ${leafText(entry, text)}`;
  return `[${tag}] ${name && text ? `${name}: ${text}` : name + text}`;
}

/** The tag of an entry of a kind that ppx_minidebug does not have. */
export function ownTagOf({ role, kind }: Entry): string | undefined {
  if (kind === 'uncaught') return kind;
  return role === 'write' || role === 'mutation' || role === 'output' ? role : undefined;
}

function idText(line: Line): string {
  return ` #${idOf(line)}${line.isCut ? ' …' : ''}`;
}

/** ` (threw)` or ` (unfinished)`, or else empty. */
export function outcomeText({ outcome }: Entry): string {
  return outcome === 'returned' || !outcome ? '' : ` (${outcome})`;
}

/** `name = text`, or `name => text` for a result. The caller chooses which text of the value. */
export function leafText(entry: Entry, text: string): string {
  const value = valueText(entry, text);
  return entry.name === '' ? value : entry.name + signOf(entry) + value;
}

/** What follows an entry's name and sign. */
export function valueText(entry: Entry, text: string): string {
  // The head of a printed line is only the word `log`.
  if (entry.role === 'output' && text === entry.text) return entry.preview ?? text;
  if (entry.mutation) return `${mutationText(entry)}  (now ${text})`;
  if (entry.role === 'mutation') return `now ${text}`;
  return entry.write?.skipped ? `${text}  (${skippedText(entry.write.skipped)})` : text;
}

/** One line for an entry whose parts are not listed. A mutation says only what changed. */
export function briefText(entry: Entry): string {
  if (entry.role !== 'mutation') return leafText(entry, entry.preview ?? entry.text);
  return entry.name + signOf(entry) + mutationText(entry);
}

/** Output of several lines goes below its name as a block, so that a table stays aligned. */
export function withPrintedLinesIndented(entry: Entry, text: string, indent: string): string {
  const name = entry.name + signOf(entry);
  if (entry.role !== 'output' || !text.includes('\n') || !text.startsWith(name)) return text;
  return name.trimEnd() + `\n${text.slice(name.length)}`.replaceAll('\n', `\n${indent}    `);
}

/** The whole text of an entry that has no parts, for an export that does not indent. */
export function blockText(entry: Entry): string {
  return withPrintedLinesIndented(entry, leafText(entry, entry.text), '');
}

export function shownStackOf({ kind, stack }: Entry, { stacks }: TextOptions): StackFrame[] {
  return (stacks || kind === 'uncaught' ? stack : undefined) ?? [];
}

/** The lines to append to an entry's own, each with the line break before it. */
export function stackText(entry: Entry, options: TextOptions, indent = ''): string {
  if (!entry.stack) return '';
  const frames = shownStackOf(entry, options);
  return frames.map((frame) => `\n${indent}    ${frameText(frame)}`).join('');
}

/** Such as ` => 24`. It is empty unless the line shows a result in its header. */
export function resultText({ entry, result }: Line): string {
  if (!result) return '';
  const name = result.name === '' || result.name === entry.name ? '' : `${result.name} = `;
  return ` => ${name}${result.text}`;
}
