import { createHash } from 'node:crypto';
import type ts from 'typescript';
import type { SiteSpec } from '../../../common/model/site';
import { parseWords } from '../../../common/settings/marker-words';
import { ApiUses } from '../api/api-uses';
import { findMarkers, type Markers } from '../markers/find-markers';
import { Lines, parse } from '../parse';
import type { WalkContext } from './context';
import { Frame } from './frame';
import { OUTERMOST_SLOT } from './ids';
import { withMarker } from './marker-range';
import type { Pairing } from './pairing';
import { Walk, type Visitor } from './walk';

export interface TraceOptions {
  /** The path that the trace stores. Its extension says which language the source is in. */
  path: string;
  /** Markers and logs above this level get no trace code. */
  compileLevel: number;
  /** Marker words. A file with no marker is traced as if it began with `@trace-file` and these. */
  auto?: string;
}

export interface FinishedWalk {
  walk: Walk;
  /** The frame of the file's top level. */
  moduleFrame: Frame;
}

/** A parsed source file with its markers. Every walk starts from here. */
export class TracedSource {
  readonly file: ts.SourceFile;
  readonly markers: Markers;
  private readonly lines: Lines;
  private api: ApiUses | undefined;

  constructor(
    private readonly text: string,
    readonly options: TraceOptions,
  ) {
    // A lone CR ends a line for the engine, but not for magic-string. An LF keeps every offset.
    this.file = parse(options.path, text.replace(/\r(?!\n)/g, '\n'));
    this.lines = new Lines(this.file.text);
    this.markers = findMarkers(this.file, this.lines);
  }

  /** Walks the source itself or, if `compiled` is given, what a compiler made of the source. */
  walk(visitor: Visitor, compiled?: { file: ts.SourceFile; pairing: Pairing }): FinishedWalk {
    const { markers, lines } = this;
    const { path, compileLevel } = this.options;
    const file = compiled?.file ?? this.file;
    const prefix = unusedPrefix(file.text, path);
    this.api ??= new ApiUses(this.file);
    const moduleFrame = new Frame(prefix, 0);
    const context = this.topLevelContext(moduleFrame);
    const walk = new Walk(
      visitor,
      prefix,
      compileLevel,
      markers,
      this.api,
      lines,
      context,
      compiled?.pairing,
    );
    walk.visitChildren(file, context);
    return { walk, moduleFrame };
  }

  /**
   * The arguments from which the runtime makes its `TracedFile`, as code. The source is in base64,
   * so that no tool mistakes the imports and comments in that copy for real ones.
   */
  fileArguments(sites: SiteSpec[]): string {
    const source = Buffer.from(this.text).toString('base64');
    const values = [this.options.path, JSON.stringify(sites), source];
    return values.map((value) => JSON.stringify(value)).join(',\n');
  }

  private topLevelContext(frame: Frame): WalkContext {
    const { markers } = this;
    const { auto } = this.options;
    const unmarked: WalkContext = {
      frame,
      marker: undefined,
      isMarkerTarget: false,
      slot: OUTERMOST_SLOT,
      scopeVariable: undefined,
      enclosingName: undefined,
      isOutsideBody: false,
    };
    if (markers.file) return withMarker(unmarked, markers.file);
    // `@trace off` only excludes a part of the file, so `auto` still applies to the rest.
    const hasOwnMarkers = [...markers.byNode.values()].some(({ mode }) => mode !== 'off');
    if (auto === undefined || hasOwnMarkers) return unmarked;
    return withMarker(unmarked, { ...parseWords(auto).marker, line: 0 });
  }
}

/**
 * A prefix such as `$t3fa` that does not occur in `code`. It differs between files, so that a
 * function whose text is evaluated inside another file does not pick up that file's sites.
 */
function unusedPrefix(code: string, path: string): string {
  let prefix = `$t${createHash('sha256').update(path).digest('hex').slice(0, 3)}`;
  while (code.includes(prefix)) prefix += '$';
  return prefix;
}
