// Collects the sites and edits for one source of the code that `instrumentOutput` is given.
import ts from 'typescript';
import type { SiteSpec } from '../../../common/model/site';
import { asLogCall } from '../api/log-calls';
import { isConsoleCall } from '../handlers/console-calls';
import { isUnhandledToken, visitSource } from '../handlers/table';
import { reportMarkers } from '../markers/marker-reports';
import { Lines, syntaxErrorsOf } from '../parse';
import type { WalkContext } from '../walk/context';
import { contextOf } from '../walk/marker-range';
import { TracedSource, type FinishedWalk } from '../walk/traced-source';
import type { Visitor } from '../walk/walk';
import { Mappings, type SegmentsByLine } from './mappings';
import type { OutputSource, SourceOutcome } from './output-types';
import { OutputPairing } from './pairing';
import { outputVisitor } from './visit-output';

export interface SourceResult {
  outcome: SourceOutcome;
  /** Missing if the code needs no edit for this source. */
  edited?: EditedFile;
}

interface EditedFile extends FinishedWalk {
  traced: TracedSource;
  /** The parsed code that the edits are for. */
  file: ts.SourceFile;
}

/** For code that is its own source. */
export function walkUncompiled(source: OutputSource): SourceResult {
  return walkSource(source, visitSource);
}

/**
 * Walks the source to learn what its markers ask for, pairs the compiled nodes with their sources,
 * and then walks the compiled code with the same handlers.
 */
export function walkCompiled(
  source: OutputSource,
  compiled: ts.SourceFile,
  segments: SegmentsByLine,
): SourceResult {
  const contexts = new Map<ts.Node, WalkContext>();
  const { outcome, edited } = walkSource(source, (walk, node, outer) => {
    if (!isUnhandledToken(node)) contexts.set(node, contextOf(walk, node, outer));
    visitSource(walk, node, outer);
  });
  if (!edited) return { outcome };
  const { traced } = edited;
  const { sites: wantedSites, api, writePlans } = edited.walk;
  const mappings = new Mappings(compiled, traced.file, segments, source.index);
  if (source.mayBeEdited && !mappings.fitsSource) return { outcome: { ...outcome, isStale: true } };
  if (syntaxErrorsOf(compiled).length > 0) return { outcome: { ...outcome, missed: wantedSites } };

  const mayRecord = (sourceNode: ts.Node): boolean =>
    ts.isCallExpression(sourceNode)
      ? asLogCall(api, sourceNode) !== undefined || isConsoleCall(sourceNode)
      : contexts.get(sourceNode)?.marker !== undefined;
  const pairing = new OutputPairing(mappings, mayRecord, writePlans);
  const finished = traced.walk(outputVisitor(pairing, contexts), { file: compiled, pairing });
  const { sites, edits } = finished.walk;
  return {
    outcome: { ...outcome, missed: missedSites(wantedSites, sites, mappings) },
    edited: edits.isEmpty ? undefined : { ...finished, traced, file: compiled },
  };
}

/** A source with a syntax error is not walked, and so has no sites. */
function walkSource(source: OutputSource, visitor: Visitor): SourceResult {
  const traced = new TracedSource(source.text, source);
  const { file, markers } = traced;
  const finished = syntaxErrorsOf(file).length === 0 ? traced.walk(visitor) : undefined;
  const marks = reportMarkers(markers, finished?.walk.sites ?? [], source.compileLevel);
  const outcome = { marks, problems: markers.problems, missed: [] };
  if (!finished || finished.walk.edits.isEmpty) return { outcome };
  return { outcome, edited: { ...finished, traced, file } };
}

/**
 * The wanted sites that the compiled code did not get. A site does not count if the compiled code
 * has nothing from its line, as when a bundler has dropped an unused function. Nor does a write
 * count if nothing comes from its target, as when it was in a branch that can never run.
 */
function missedSites(wanted: SiteSpec[], found: SiteSpec[], mappings: Mappings): SiteSpec[] {
  const keyOf = (site: SiteSpec): string =>
    [site.kind, site.name, site.startLine, site.startColumn].join(' ');
  const foundKeys = new Set(found.map(keyOf));
  // What the console prints is recorded without its site too, and only loses its link.
  const missed = wanted.filter((site) => site.kind !== 'output' && !foundKeys.has(keyOf(site)));
  if (missed.length === 0) return [];
  const lines = new Lines(mappings.source.text);
  const columnsByLine = new Map<number, number[]>();
  for (const { origin } of mappings.all()) {
    const { startLine, startColumn } = lines.range(origin, origin);
    if (!columnsByLine.has(startLine)) columnsByLine.set(startLine, []);
    columnsByLine.get(startLine)!.push(startColumn);
  }
  return missed.filter(({ kind, startLine, startColumn, endLine, endColumn }) => {
    const isInSite = (column: number): boolean =>
      column >= startColumn && (column < endColumn || endLine > startLine);
    return columnsByLine.get(startLine)?.some((column) => kind !== 'write' || isInSite(column));
  });
}
