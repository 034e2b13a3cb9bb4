import { idOfScope } from '../../common/model/entry';
import { MIN_SPLIT_BYTES, type ExportRequest } from '../../common/model/export-formats';
import { ROOTS, type ScopeId } from '../../common/model/ids';
import { InputError } from '../../common/model/input-error';
import type { OnProgress } from '../analysis/entries';
import { linesOf, linesTo, type Line } from '../analysis/lines';
import type { ViewedTrace } from '../analysis/viewed-trace';
import { chromeEvents } from './chrome-events';
import type { Piece } from './folded-pages';
import { html } from './html';
import { jsonTree } from './json-tree';
import { markdown } from './markdown';
import { otlp } from './otlp';
import { overviewOf } from './overview';
import { requireTimes } from './spans';
import { speedscope } from './speedscope';
import { boxTree, indentedText } from './text-tree';

const TIMED = { speedscope, chrome: chromeEvents, otlp };

export function rootLineOf(trace: ViewedTrace, { root }: ExportRequest): Line | undefined {
  return root && { ...linesTo(trace, root).at(-1)!, depth: 0 };
}

/** For the formats that are made of scopes. */
export function rootScopeOf(trace: ViewedTrace, request: ExportRequest): ScopeId {
  const { entry } = rootLineOf(trace, request) ?? {};
  if (entry && entry.role !== 'scope')
    throw new InputError('This format needs a scope, not a value.');
  if (request.maxDepth !== undefined) throw new InputError('This format takes every depth.');
  return entry ? idOfScope(entry) : ROOTS;
}

export function checkSplit({ format, splitBytes }: ExportRequest): void {
  if (splitBytes === undefined) return;
  if (format !== 'markdown' && format !== 'html')
    throw new InputError('Only Markdown and HTML can be split.');
  if (!(splitBytes >= MIN_SPLIT_BYTES)) {
    throw new InputError('The size to split by must be at least 10KB, such as 500KB or 5MB.');
  }
}

/** An export in any format that is text. Throws at once if the request cannot be met. */
export function exportPieces(
  trace: ViewedTrace,
  request: ExportRequest,
  pageName: (page: number) => string,
  onProgress?: OnProgress,
): Iterable<Piece> {
  const { format, maxDepth, highlight = [] } = request;
  if (format === 'speedscope' || format === 'chrome' || format === 'otlp') {
    requireTimes(trace);
    return TIMED[format](trace, rootScopeOf(trace, request), onProgress);
  }
  const root = rootLineOf(trace, request);
  const valuesFirst = request.valuesFirst ?? format !== 'json';
  const lines = reporting(trace, linesOf(trace, { root, maxDepth, valuesFirst }), onProgress);
  const title = [trace.run.name ?? 'Trace', root?.entry.name].filter(Boolean).join(': ');
  const options = { ...request, pageName };
  if (format === 'json') return jsonTree(lines, trace.run);
  if (format === 'markdown') return markdown(lines, title, options);
  if (format === 'html')
    return html(lines, title, overviewOf(trace, root, highlight, onProgress), options);
  return textPieces(lines, request);
}

function* textPieces(lines: Iterable<Line>, { format, times }: ExportRequest): Generator<string> {
  const options = { times, ownIds: true };
  if (format === 'box') for (const text of boxTree(lines, options)) yield `${text}\n`;
  else for (const line of lines) yield `${indentedText(line, options)}\n`;
}

/** Progress is judged by how far the ids of the entries have come. */
function* reporting(
  trace: ViewedTrace,
  lines: Iterable<Line>,
  onProgress?: OnProgress,
): Generator<Line> {
  const last = trace.scan(trace.lastCursor());
  const lastId = last?.count ? last.id(last.count - 1) : Infinity;
  let count = 0;
  for (const line of lines) {
    const { id } = line.entry;
    if (id && ++count % 1024 === 0) onProgress?.(Math.min(1, id / lastId));
    yield line;
  }
}
