import MagicString, { type SourceMap } from 'magic-string';
import ts from 'typescript';
import type { Problem } from '../../common/model/problem';
import { RUNTIME_MODULE, type Mark, type SiteSpec } from '../../common/model/site';
import type { Frame } from './walk/frame';
import { removeApiImports } from './api/no-op-api';
import type { Markers } from './markers/find-markers';
import { marksOf } from './markers/marker-reports';
import { syntaxErrorsOf } from './parse';
import { isInstrumented, mayHaveTraceCode } from './source-kind';
import {
  footer,
  header,
  headerOffset,
  TracedSource,
  type TraceOptions,
} from './walk/traced-source';
import { visit } from './handlers/table';
import type { Walk } from './walk/walk';

export interface InstrumentOptions extends TraceOptions {
  /** Whether to `import` the runtime, not `require` it. By default the file's syntax decides. */
  isModule?: boolean;
  /** For reading, not running: no source map, and the sites and the source are left out. */
  isSketch?: boolean;
}

export interface Instrumented {
  /** In the language of the source, and with each of its lines on the same line. */
  code: string;
  /** Missing if `code` is the source. */
  map?: SourceMap;
  problems: Problem[];
  sites: SiteSpec[];
  marks: Mark[];
  /** Missing if the source did not have to be parsed. */
  markers?: Markers;
}

/** A file with a syntax error is returned as it is, for whatever compiles it to report. */
export function instrument(source: string, options: InstrumentOptions): Instrumented {
  const isWanted = options.auto !== undefined || mayHaveTraceCode(source);
  if (!isWanted || isInstrumented(source))
    return { code: source, problems: [], sites: [], marks: [] };
  const traced = new TracedSource(source, options);
  const { file, markers } = traced;
  const { problems } = markers;
  if (syntaxErrorsOf(file).length > 0)
    return { code: source, problems, sites: [], marks: [], markers };

  const { walk, top } = traced.startWalk(visit);
  walk.visitChildren(file, top);
  if (options.compileLevel === 0) removeApiImports(walk, file);
  if (walk.sites.length > 0) addHeader(walk, file, top.frame, options.isModule);

  const marks = marksOf(markers, walk.sites, options.compileLevel);
  const text = new MagicString(file.text);
  if (walk.edits.applyTo(text).length === 0)
    return { code: source, problems, sites: [], marks, markers };
  const data = options.isSketch
    ? '/* the path, the sites and the source */'
    : traced.dataFor(walk.sites);
  if (walk.sites.length > 0) text.append(footer(walk.prefix, `${walk.prefix}r`, data));
  const orphans = [...walk.api.orphanedImports];
  if (orphans.length > 0) text.append(`\n;0&&[${orphans.join(',')}];\n`);
  const map = options.isSketch
    ? undefined
    : text.generateMap({ hires: 'boundary', source: options.path, includeContent: true });
  return { code: text.toString(), map, problems, sites: walk.sites, marks, markers };
}

function addHeader(walk: Walk, file: ts.SourceFile, frame: Frame, isModule?: boolean): void {
  const runtime = `${walk.prefix}r`;
  const load =
    (isModule ?? ts.isExternalModule(file))
      ? `import{file as ${runtime}}from"${RUNTIME_MODULE}";`
      : `var ${runtime}=require("${RUNTIME_MODULE}").file;`;
  walk.edits.before(headerOffset(file), load + header(walk, frame));
}
