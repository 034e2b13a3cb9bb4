// Adds trace code to JavaScript that the project's own compiler has made. The source decides what is
// recorded, and the source map says where that has got to.
import remapping from '@jridgewell/remapping';
import { decodedMappings, TraceMap, type EncodedSourceMap } from '@jridgewell/trace-mapping';
import MagicString from 'magic-string';
import ts from 'typescript';
import { RUNTIME_GLOBAL, type SiteSpec } from '../../../common/model/site';
import { columnShiftsOf, shiftsOf } from '../../../common/model/shifts';
import { logUseOf } from '../handlers/logs';
import { marksOf } from '../markers/marker-reports';
import { Lines, syntaxErrorsOf } from '../parse';
import { placeAt } from '../walk/marker-range';
import { importsApi, inlineMapLink } from '../source-kind';
import { footer, header, headerOffset, TracedSource } from '../walk/traced-source';
import { visit } from '../handlers/table';
import type { Place, Walk } from '../walk/walk';
import type {
  InstrumentedOutput,
  OutputOptions,
  OutputSource,
  SourceOutcome,
} from './output-types';
import { OutputPairing } from './pairing';
import { Positions } from './mappings';
import { outputVisitor, serveApi } from './visit-output';

interface Walked {
  outcome: SourceOutcome;
  edited?: { traced: TracedSource; walk: Walk; top: Place };
}

export function instrumentOutput(code: string, options: OutputOptions): InstrumentedOutput {
  const { sourceMap } = options;
  const output = parseOutput(code, options.hasTopLevelAwait);
  const map = { version: 3 as const, sources: [], names: [], mappings: options.mappings ?? '' };
  const lines = decodedMappings(new TraceMap(map));
  const walked = options.sources.map((source) =>
    options.mappings === undefined ? walkSource(source) : walkOutput(output, lines, source),
  );
  const outcomes = walked.map(({ outcome }) => outcome);
  const edited = walked.flatMap((one) => one.edited ?? []);
  const [first] = edited;
  if (!first) return { code, outcomes, shifts: [] };

  // Code that is its own source may have types, which only that parse has understood.
  const start = headerOffset(options.mappings === undefined ? first.traced.file : output);
  // One call tells the runtime how columns have moved. The table follows last, when it is known.
  const announce = `${first.walk.prefix}m`;
  if (options.servesApi && importsApi(code)) serveApi(first.walk, output);
  for (const { walk, top } of edited.filter(hasSites)) {
    walk.edits.before(start, header(walk, top.frame));
  }
  first.walk.edits.before(start, `${announce}();`);
  const text = new MagicString(code);
  const changes = edited.flatMap(({ walk }) => walk.edits.applyTo(text));
  const columns = columnShiftsOf(code, text.toString(), shiftsOf(changes), options.firstColumn);
  const footers = edited
    .filter(hasSites)
    .map(({ traced, walk }) =>
      footer(walk.prefix, `${RUNTIME_GLOBAL}.file`, traced.dataFor(walk.sites)),
    );
  const told = JSON.stringify([options.scriptName, columns, sourceMap !== undefined]).slice(1, -1);
  const ending = `${footers.join('')}\n;function ${announce}(){${RUNTIME_GLOBAL}.moved(${told})}\n`;
  // Node takes the last link in a file, so the compiler's own can stay.
  const appended = ending + (sourceMap ? composedLink(text, sourceMap) : '');
  changes.push({ start: code.length, end: code.length, length: appended.length });
  return { code: text.toString() + appended, outcomes, shifts: shiftsOf(changes) };
}

/** A comment with the map from the edited text, through the compiler's `map`, to the sources. */
function composedLink(text: MagicString, map: EncodedSourceMap): string {
  const own = text.generateMap({ hires: 'boundary', source: 'output.js' }).toString();
  return inlineMapLink(remapping([own, JSON.stringify(map)], () => null).toString());
}

function hasSites({ walk }: { walk: Walk }): boolean {
  return walk.sites.length > 0;
}

function parseOutput(code: string, hasTopLevelAwait = false): ts.SourceFile {
  const options: ts.CreateSourceFileOptions = {
    languageVersion: ts.ScriptTarget.Latest,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
    // Only in what the parser takes for a module is `await (x)` at the top level no call.
    setExternalModuleIndicator: hasTopLevelAwait
      ? (file) => Object.assign(file, { externalModuleIndicator: true })
      : undefined,
  };
  return ts.createSourceFile('output.js', code, options, true);
}

/** For code that no compiler has touched. */
function walkSource(source: OutputSource): Walked {
  const traced = new TracedSource(source.text, source);
  const { walk, top } = traced.startWalk(visit);
  const parses = syntaxErrorsOf(traced.file).length === 0;
  if (parses) walk.visitChildren(traced.file, top);
  const outcome = outcomeOf(traced, walk);
  return { outcome, edited: walk.edits.isEmpty ? undefined : { traced, walk, top } };
}

function walkOutput(
  output: ts.SourceFile,
  lines: ReturnType<typeof decodedMappings>,
  source: OutputSource,
): Walked {
  const traced = new TracedSource(source.text, source);
  const { asked, places } = survey(traced);
  const outcome = outcomeOf(traced, asked);
  if (asked.edits.isEmpty) return { outcome };
  const positions = new Positions(output, traced.file, lines, source.index);
  if (source.mayBeEdited && !positions.fitsSource)
    return { outcome: { ...outcome, isStale: true } };
  if (syntaxErrorsOf(output).length > 0) return { outcome: { ...outcome, missed: asked.sites } };

  const isWanted = (written: ts.Node): boolean =>
    ts.isCallExpression(written)
      ? logUseOf(asked.api, written) !== undefined
      : places.get(written)?.region !== undefined;
  const pairing = new OutputPairing(positions, isWanted);
  const { walk, top } = traced.startWalk(outputVisitor(pairing, places), output.text, pairing);
  walk.visitChildren(output, top);
  return {
    outcome: { ...outcome, missed: missedSites(asked.sites, walk.sites, positions) },
    edited: walk.edits.isEmpty ? undefined : { traced, walk, top },
  };
}

/** Walks the source itself, to learn the sites that its markers ask for and each node's place. */
function survey(traced: TracedSource): { asked: Walk; places: Map<ts.Node, Place> } {
  const places = new Map<ts.Node, Place>();
  const { walk: asked, top } = traced.startWalk((walk, node, around) => {
    if (!ts.isToken(node)) places.set(node, placeAt(walk, node, around));
    visit(walk, node, around);
  });
  if (syntaxErrorsOf(traced.file).length === 0) asked.visitChildren(traced.file, top);
  return { asked, places };
}

function outcomeOf({ markers, options }: TracedSource, walk: Walk): SourceOutcome {
  const marks = marksOf(markers, walk.sites, options.compileLevel);
  return { marks, problems: markers.problems, missed: [] };
}

/** Those of `asked` that were not made, though the compiled code has lines of theirs. */
function missedSites(asked: SiteSpec[], made: SiteSpec[], positions: Positions): SiteSpec[] {
  const keyOf = (site: SiteSpec): string =>
    [site.kind, site.name, site.startLine, site.startColumn].join(' ');
  const keys = new Set(made.map(keyOf));
  const missed = asked.filter((site) => !keys.has(keyOf(site)));
  if (missed.length === 0) return [];
  const lines = new Lines(positions.source.text);
  const compiledLines = new Set(
    Array.from(positions.all(), ([, origin]) => lines.range(origin, origin).startLine),
  );
  return missed.filter(({ startLine }) => compiledLines.has(startLine));
}
