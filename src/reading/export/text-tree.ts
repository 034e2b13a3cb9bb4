import { elapsedNs, formatDuration } from '../../common/model/duration';
import type { Entry } from '../../common/model/entry';
import { formatLocation } from '../../common/model/location';
import type { Trace } from '../../common/model/trace';
import { idOf, linesOf, type Line, type LineOptions } from '../analysis/lines';

export interface TextOptions {
  times?: boolean;
  /** Start each line with the id of the scope that holds it, as ppx_minidebug's viewer does. */
  entryIds?: boolean;
  /** End each header with its own id, and give a header to a scope with no children too. */
  ownIds?: boolean;
}

/** The tree as ppx_minidebug's viewer prints it. A value's own line breaks are left as they are. */
export function* textTree(
  trace: Trace,
  options: TextOptions & LineOptions = {},
): Generator<string> {
  for (const line of linesOf(trace, options)) yield indentedText(line, options);
}

export function indentedText(line: Line, options: TextOptions): string {
  const holder = options.entryIds && !line.entry.isDamage ? `#${line.list} ` : '';
  return '  '.repeat(line.depth) + holder + lineText(line, options);
}

export function* boxTree(lines: Iterable<Line>, options: TextOptions): Generator<string> {
  /** By depth, what the lines under the last entry of that depth begin with. */
  const margins: string[] = [];
  for (const line of lines) {
    const { depth, isLast } = line;
    const above = margins[depth - 1] ?? '';
    const [branch, margin] = depth === 0 ? ['', ''] : isLast ? ['└─', '  '] : ['├─', '│ '];
    margins[depth] = above + margin;
    yield above + branch + lineText(line, options).replaceAll('\n', `\n${margins[depth]}`);
  }
}

export function lineText(line: Line, { times, ownIds }: TextOptions): string {
  const { entry, result } = line;
  if (!line.hasChildren && !(ownIds && entry.role === 'scope')) return leafText(entry, entry.text);
  const { name, text } = entry;
  const title = `[${entry.tag}] ${name && text ? `${name}: ${text}` : name + text}`;
  const place = entry.location ? ` @ ${formatLocation(entry.location)}` : '';
  const ns = times ? elapsedNs(entry) : undefined;
  const time = ns === undefined ? '' : ` <${formatDuration(ns)}>`;
  const id = ownIds ? `${outcomeText(entry)} #${idOf(line)}${line.isCut ? ' …' : ''}` : '';
  return result ? title + resultText(line) + time + place + id : title + place + time + id;
}

export function outcomeText({ outcome }: Entry): string {
  return outcome === 'returned' || !outcome ? '' : ` (${outcome})`;
}

export function leafText({ role, name }: Entry, text: string): string {
  return name === '' ? text : `${name} ${role === 'result' ? '=>' : '='} ${text}`;
}

/** ` => 24`, or nothing if it has no result in its header. */
export function resultText({ entry, result }: Line): string {
  if (!result) return '';
  const name = result.name === '' || result.name === entry.name ? '' : `${result.name} = `;
  return ` => ${name}${result.text}`;
}
