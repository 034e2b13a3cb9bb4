// Turns an `ExportRequest` into text in the format that it asks for. Only the folder `files` does
// I/O, and it also has the one format that is not text: ppx_minidebug's database.
import { idOfScope } from '../../common/model/entry';
import {
  MIN_SPLIT_BYTES,
  type ExportFormat,
  type ExportRequest,
} from '../../common/model/export-formats';
import { ROOTS, type ScopeId } from '../../common/model/ids';
import { InputError } from '../../common/model/input-error';
import { NO_TIMES } from '../../common/model/run-notices';
import type { Trace } from '../../common/model/trace';
import type { OnProgress } from '../analysis/entries';
import { linesOf, linesTo, type Line } from '../analysis/lines';
import type { ViewedTrace } from '../analysis/viewed-trace';
import { chromeEvents } from './chrome-events';
import type { ExportPiece, PageOptions } from './folded-pages';
import { html } from './html';
import { jsonTree } from './json-tree';
import { markdown } from './markdown';
import { otlp } from './otlp';
import { overviewOf } from './overview';
import { speedscope } from './speedscope';
import { boxTree, indentedText } from './text-tree';

const ENTRIES_PER_PROGRESS_REPORT = 1024;

interface ExportJob {
  trace: ViewedTrace;
  request: ExportRequest & PageOptions;
  onProgress?: OnProgress;
}

type Exporter = (job: ExportJob) => Iterable<ExportPiece>;

const EXPORTERS: Record<Exclude<ExportFormat, 'ppx'>, Exporter> = {
  text: fromTree(function* ({ lines, request: { times, stacks } }) {
    const options = { times, stacks, ownIds: true };
    for (const line of lines) yield `${indentedText(line, options)}\n`;
  }),
  box: fromTree(function* ({ lines, request: { times, stacks } }) {
    for (const text of boxTree(lines, { times, stacks, ownIds: true })) yield `${text}\n`;
  }),
  markdown: fromTree(({ lines, title, request }) => markdown(lines, title, request)),
  html: fromTree(({ trace, root, lines, title, request, onProgress }) => {
    const overview = overviewOf(trace, root, request.highlight ?? [], onProgress);
    return html(lines, title, overview, request);
  }),
  json: fromTree(({ trace, lines }) => jsonTree(lines, trace.run), { valuesFirst: false }),
  speedscope: fromTimeline(speedscope),
  chrome: fromTimeline(chromeEvents),
  otlp: fromTimeline(otlp),
};

/**
 * The pieces are made as they are read, but a request that cannot be met throws at once, before the
 * caller has written anything. `pageName` gives the file name of each page of a split export.
 */
export function exportPieces(
  trace: ViewedTrace,
  request: ExportRequest,
  pageName: (page: number) => string,
  onProgress?: OnProgress,
): Iterable<ExportPiece> {
  if (request.format === 'ppx') throw new Error('A database can only be exported to a file.');
  return EXPORTERS[request.format]({ trace, request: { ...request, pageName }, onProgress });
}

/** Throws an `InputError` if the request asks for a split that cannot be made. */
export function checkSplit({ format, splitBytes }: ExportRequest): void {
  if (splitBytes === undefined) return;
  if (format !== 'markdown' && format !== 'html') {
    throw new InputError('Only Markdown and HTML can be split.');
  }
  if (Number.isNaN(splitBytes) || splitBytes < MIN_SPLIT_BYTES) {
    throw new InputError('The size to split by must be at least 10KB, such as 500KB or 5MB.');
  }
}

/** Where to start, for a format that can only export a whole scope to its full depth. */
export function rootScopeOf(trace: ViewedTrace, request: ExportRequest): ScopeId {
  const entry = rootLineOf(trace, request)?.entry;
  if (entry && entry.role !== 'scope') {
    throw new InputError('This format needs a scope, not a value.');
  }
  if (request.maxDepth !== undefined) throw new InputError('This format takes every depth.');
  return entry ? idOfScope(entry) : ROOTS;
}

/** Returns nothing if the whole trace is exported. */
function rootLineOf(trace: ViewedTrace, { root }: ExportRequest): Line | undefined {
  return root && { ...linesTo(trace, root).at(-1)!, depth: 0 };
}

/** For a format that writes the tree line by line. */
function fromTree(
  write: (
    job: ExportJob & { root?: Line; lines: Iterable<Line>; title: string },
  ) => Iterable<ExportPiece>,
  defaults = { valuesFirst: true },
): Exporter {
  return (job) => {
    const { trace, request, onProgress } = job;
    const root = rootLineOf(trace, request);
    const valuesFirst = request.valuesFirst ?? defaults.valuesFirst;
    const lines = linesOf(trace, { root, maxDepth: request.maxDepth, valuesFirst });
    const title = [trace.run.name ?? 'Trace', root?.entry.name].filter(Boolean).join(': ');
    return write({ ...job, root, lines: withProgress(trace, lines, onProgress), title });
  };
}

/** For a format that shows scopes on a time axis. */
function fromTimeline(
  write: (trace: Trace, root: ScopeId, onProgress?: OnProgress) => Iterable<string>,
): Exporter {
  return ({ trace, request, onProgress }) => {
    if (trace.run.logTimes === 'none') throw new InputError(`${NO_TIMES} This format needs them.`);
    return write(trace, rootScopeOf(trace, request), onProgress);
  };
}

/** The number of lines is not known in advance, so progress is estimated from the entries' ids. */
function* withProgress(
  trace: ViewedTrace,
  lines: Iterable<Line>,
  onProgress?: OnProgress,
): Generator<Line> {
  const lastBatch = trace.scan(trace.lastCursor());
  const lastId = lastBatch?.count ? lastBatch.id(lastBatch.count - 1) : Infinity;
  let count = 0;
  for (const line of lines) {
    const { id } = line.entry;
    if (id) {
      count++;
      if (count % ENTRIES_PER_PROGRESS_REPORT === 0) onProgress?.(Math.min(1, id / lastId));
    }
    yield line;
  }
}
