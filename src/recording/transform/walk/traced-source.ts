// A source file that is to be traced, and the code that ties its sites to the runtime.
import { createHash } from 'node:crypto';
import type ts from 'typescript';
import type { SiteSpec } from '../../../common/model/site';
import { parseWords } from '../../../common/settings/marker-words';
import { ApiUses } from '../api/api-uses';
import { Frame } from './frame';
import { findMarkers, isDirective, type Markers } from '../markers/find-markers';
import { Lines, parse } from '../parse';
import { marked } from './marker-range';
import { Walk, type Pairing, type Place, type Visitor } from './walk';

export interface TraceOptions {
  /** Recorded in the trace. Its ending says which language the source is in. */
  path: string;
  compileLevel: number;
  /** Marker words, to trace the file as if it began with them if it has no marker. */
  auto?: string;
}

export class TracedSource {
  readonly file: ts.SourceFile;
  readonly markers: Markers;
  private readonly lines: Lines;
  private api: ApiUses | undefined;

  constructor(
    private readonly text: string,
    readonly options: TraceOptions,
  ) {
    // A lone CR ends a line for the engine, but not for magic-string. Offsets stay the same.
    this.file = parse(options.path, text.replace(/\r(?!\n)/g, '\n'));
    this.lines = new Lines(this.file.text);
    this.markers = findMarkers(this.file, this.lines);
  }

  /** A walk with no sites yet, and the place at the top of the file. `code` is what it will edit. */
  startWalk(visitor: Visitor, code = this.text, pairing?: Pairing): { walk: Walk; top: Place } {
    const { path, compileLevel, auto } = this.options;
    const prefix = unusedPrefix(code, path);
    const api = (this.api ??= new ApiUses(this.file));
    const walk = new Walk(visitor, prefix, compileLevel, this.markers, api, this.lines, pairing);
    return { walk, top: topPlace(new Frame(prefix, 0), this.markers, auto) };
  }

  /** The source is in base64 so that no tool takes its imports or comments for real. */
  dataFor(sites: SiteSpec[]): string {
    const source = Buffer.from(this.text).toString('base64');
    const parts = [this.options.path, JSON.stringify(sites), source];
    return parts.map((part) => JSON.stringify(part)).join(',\n');
  }
}

/** Differs between files, so that a function evaluated in another file finds nothing of ours. */
function unusedPrefix(code: string, path: string): string {
  let prefix = `$t${createHash('sha256').update(path).digest('hex').slice(0, 3)}`;
  while (code.includes(prefix)) prefix += '$';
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
  if (markers.file) return marked(place, markers.file);
  // A marker that only switches a part off leaves the rest to `auto`.
  const hasMarkers = [...markers.byNode.values()].some(({ mode }) => mode !== 'off');
  if (auto === undefined || hasMarkers) return place;
  return marked(place, { ...parseWords(auto).marker, line: 0 });
}

/** Where the header goes: after the directives, such as `"use strict"`. */
export function headerOffset(file: ts.SourceFile): number {
  return file.statements.find((statement) => !isDirective(statement))!.getStart();
}

/** What runs before the file's own code. `frame` is that of its top level. */
export function header({ prefix, sites }: Walk, frame: Frame): string {
  const activation = `${prefix}().${frame.hasScopes ? 'top' : 'start'}()`;
  const declarations = frame.isUsed ? `const ${frame.self}=${activation};let ${frame.temp};` : '';
  return (sites.some((site) => site.async) ? `${prefix}().start();` : '') + declarations;
}

/**
 * Declares the function that gives the runtime's `TracedFile`. It is hoisted, since in a cycle of
 * imports a module's functions can be called before its body has run.
 */
export function footer(prefix: string, makeFile: string, data: string): string {
  return `\n;function ${prefix}(){return ${prefix}.file??=${makeFile}(${data})}\n`;
}
