// Adds trace code to a source file, and leaves its types in place. The steps are: parse and find
// the markers (walk/traced-source.ts), pass each node to its handler (handlers/table.ts), and apply
// the edits that the handlers have collected. For code that another compiler has already compiled,
// see output/instrument-output.ts.
import MagicString, { type SourceMap } from 'magic-string';
import ts from 'typescript';
import type { Problem } from '../../common/model/problem';
import { RUNTIME_MODULE, type MarkerReport, type SiteSpec } from '../../common/model/site';
import { removeApiImports } from './api/no-op-api';
import { visitSource } from './handlers/table';
import type { Markers } from './markers/find-markers';
import { reportMarkers } from './markers/marker-reports';
import { syntaxErrorsOf } from './parse';
import { isInstrumented, mayHaveTraceCode } from './source-kind';
import { footer, header, headerOffset } from './walk/header-and-footer';
import { TracedSource, type TraceOptions } from './walk/traced-source';

export interface InstrumentOptions extends TraceOptions {
  /** Whether to `import` the runtime or to `require` it. By default the file's syntax decides. */
  isModule?: boolean;
  /**
   * The code is only for reading, so it needs no source map, table of sites or copy of the source.
   */
  isPreview?: boolean;
}

export interface Instrumented {
  /** In the language of the source. Every line of the source keeps its line number. */
  code: string;
  /** Missing if `code` is the unchanged source. */
  map?: SourceMap;
  problems: Problem[];
  sites: SiteSpec[];
  /** What became of each marker. */
  marks: MarkerReport[];
  /** Missing if the source did not have to be parsed. */
  markers?: Markers;
}

/** A file with a syntax error is returned unchanged, so that its compiler reports the error. */
export function instrument(source: string, options: InstrumentOptions): Instrumented {
  const unchanged: Instrumented = { code: source, problems: [], sites: [], marks: [] };
  const isWanted = options.auto !== undefined || mayHaveTraceCode(source);
  if (!isWanted || isInstrumented(source)) return unchanged;
  const traced = new TracedSource(source, options);
  const { file, markers } = traced;
  const { problems } = markers;
  if (syntaxErrorsOf(file).length > 0) return { ...unchanged, problems, markers };

  const finished = traced.walk(visitSource);
  const { walk } = finished;
  const { sites, edits, prefix } = walk;
  const createFile = `${prefix}r`;
  if (options.compileLevel === 0) removeApiImports(walk, file);
  if (sites.length > 0) {
    const isModule = options.isModule ?? ts.isExternalModule(file);
    edits.before(headerOffset(file), importRuntime(createFile, isModule) + header(finished));
  }
  const marks = reportMarkers(markers, sites, options.compileLevel);
  if (edits.isEmpty) return { ...unchanged, problems, marks, markers };

  const text = new MagicString(file.text);
  edits.applyTo(text);
  if (sites.length > 0) {
    const fileArguments = options.isPreview
      ? '/* the path, the sites and the source */'
      : traced.fileArguments(sites);
    text.append(footer(finished, createFile, fileArguments));
  }
  text.append(keepImported([...walk.api.importsOfRemovedCode]));
  const map = options.isPreview
    ? undefined
    : text.generateMap({ hires: 'boundary', source: options.path, includeContent: true });
  return { code: text.toString(), map, problems, sites, marks, markers };
}

/** Loads the runtime's function `file` under the name `localName`. */
function importRuntime(localName: string, isModule: boolean): string {
  return isModule
    ? `import{file as ${localName}}from"${RUNTIME_MODULE}";`
    : `var ${localName}=require("${RUNTIME_MODULE}").file;`;
}

/**
 * Dead code that mentions `names`. If only a removed log used an import, the compiler would
 * otherwise drop the import, and the imported module's side effects with it.
 */
function keepImported(names: string[]): string {
  return names.length > 0 ? `\n;0&&[${names.join(',')}];\n` : '';
}
