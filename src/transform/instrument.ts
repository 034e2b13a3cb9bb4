import { createHash } from 'node:crypto';
import MagicString, { type SourceMap } from 'magic-string';
import ts from 'typescript';
import type { Problem } from '../model/problem';
import { RUNTIME_MODULE, type SiteSpec } from '../model/site';
import { ApiUses } from './api-uses';
import { Frame } from './frame';
import { removeApiImports } from './inert-api';
import { parseWords } from '../settings/marker-words';
import { findMarkers, isDirective, type Markers } from './markers';
import { Lines, parse, syntaxErrorsOf } from './parse';
import { marked } from './regions';
import { isInstrumented, mayHaveTraceCode } from './source-kind';
import { visit } from './visit';
import { Walk, type Place } from './walk';

export interface InstrumentOptions {
  /** Recorded in the trace. Its ending says which language the source is in. */
  path: string;
  compileLevel: number;
  /** Marker words, to trace the file as if it began with them if it has no marker. */
  auto?: string;
  /** Whether to `import` the runtime even if the file has no module syntax of its own. */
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
  /** Missing if the source did not have to be parsed. */
  markers?: Markers;
}

/** A file with a syntax error is returned as it is, for whatever compiles it to report. */
export function instrument(source: string, options: InstrumentOptions): Instrumented {
  const isWanted = options.auto !== undefined || mayHaveTraceCode(source);
  if (!isWanted || isInstrumented(source)) return { code: source, problems: [], sites: [] };
  // A lone CR ends a line for the engine, but not for magic-string. Offsets stay the same.
  const file = parse(options.path, source.replace(/\r(?!\n)/g, '\n'));
  const lines = new Lines(file.text);
  const markers = findMarkers(file, lines);
  const { problems } = markers;
  if (syntaxErrorsOf(file).length > 0) return { code: source, problems, sites: [], markers };

  const prefix = unusedPrefix(source, options.path);
  const walk = new Walk(visit, prefix, options.compileLevel, markers, new ApiUses(file), lines);
  const top = topPlace(new Frame(prefix, 0), markers, options.auto);
  walk.visitChildren(file, top);
  if (options.compileLevel === 0) removeApiImports(walk, file);
  if (walk.sites.length > 0) addHeader(walk, file, top.frame, options.isModule);

  const text = new MagicString(file.text);
  if (walk.edits.applyTo(text) === 0) return { code: source, problems, sites: [], markers };
  const data = options.isSketch
    ? '/* the path, the sites and the source */'
    : dataOf(options.path, walk.sites, source);
  if (walk.sites.length > 0) text.append(footer(prefix, data));
  const orphans = [...walk.api.orphanedImports];
  if (orphans.length > 0) text.append(`\n;0&&[${orphans.join(',')}];\n`);
  const map = options.isSketch
    ? undefined
    : text.generateMap({ hires: 'boundary', source: options.path, includeContent: true });
  return { code: text.toString(), map, problems, sites: walk.sites, markers };
}

/** Differs between files, so that a function evaluated in another file finds nothing of ours. */
function unusedPrefix(source: string, path: string): string {
  let prefix = `$t${createHash('sha256').update(path).digest('hex').slice(0, 3)}`;
  while (source.includes(prefix)) prefix += '$';
  return prefix;
}

function topPlace(frame: Frame, markers: Markers, auto: string | undefined): Place {
  const place: Place = {
    frame,
    region: undefined,
    isMarked: false,
    slot: 0,
    lexical: undefined,
    owner: undefined,
    isDetached: false,
  };
  // A marker that only switches a part off leaves the rest to `auto`.
  const hasMarkers = [...markers.byNode.values()].some(({ mode }) => mode !== 'off');
  const marker =
    markers.file ?? (auto === undefined || hasMarkers ? undefined : parseWords(auto).marker);
  return marker ? marked(place, marker) : place;
}

function addHeader(walk: Walk, file: ts.SourceFile, frame: Frame, isModule = false): void {
  const runtime = `${walk.prefix}r`;
  const load =
    isModule || ts.isExternalModule(file)
      ? `import{file as ${runtime}}from"${RUNTIME_MODULE}";`
      : `var ${runtime}=require("${RUNTIME_MODULE}").file;`;
  const activation = `${walk.prefix}().${frame.hasScopes ? 'top' : 'start'}()`;
  const declarations = frame.isUsed ? `const ${frame.self}=${activation};let ${frame.temp};` : '';
  const first = file.statements.find((statement) => !isDirective(statement))!;
  const start = walk.sites.some((site) => site.async) ? `${walk.prefix}().start();` : '';
  walk.edits.before(first.getStart(), load + start + declarations);
}

/** The source is in base64 so that no tool takes its imports or comments for real. */
function dataOf(path: string, sites: SiteSpec[], source: string): string {
  const parts = [path, JSON.stringify(sites), Buffer.from(source).toString('base64')];
  return parts.map((part) => JSON.stringify(part)).join(',\n');
}

/** Hoisted, since in a cycle of imports a module's functions can be called before its body has run. */
function footer(prefix: string, data: string): string {
  return `\n;function ${prefix}(){return ${prefix}.file??=${prefix}r(${data})}\n`;
}
