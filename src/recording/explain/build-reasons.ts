// Reasons that lie in a build: compiled code ran in place of a traced source, but it had no source
// map, was out of date, or had been rewritten too much.
import { basename, dirname, join, relative } from 'node:path';
import { foldersUpFrom, isFile } from '../../common/files/folders';
import type { SiteKind } from '../../common/model/site';
import { displayPath } from '../../common/runs/display-path';
import type { Reason } from '../../common/runs/run-report';
import { isTypeScriptPath, needsCompiling } from '../transform/source-kind';
import { findMarkedFiles } from './marked-files';
import type { ObservedRun } from './observed-run';
import { listOf, listOfFiles } from './wording';

/**
 * A large program loads thousands of files with no map. The first ones are enough to name the
 * cause.
 */
const MAX_UNMAPPED_FILES = 500;
const BUILD_FOLDER = /^(dist|build|out|lib)\b/;

/** What to call the sites that have no name of their own. */
const SITE_NOUNS: Partial<Record<SiteKind, string>> = {
  branch: 'a branch',
  loop: 'a loop',
  iteration: 'a loop',
  log: 'a log',
  entry: 'a log',
};

export function buildReasons(run: ObservedRun): Reason[] {
  const allUnmapped = new Set(run.events('unmapped').map(({ path }) => path));
  const unmapped = [...allUnmapped].slice(0, MAX_UNMAPPED_FILES);
  return [
    ...compiledWithoutMap(run, unmapped),
    ...builtWithoutMap(run, unmapped),
    ...staleBuild(run),
    ...rewrittenSites(run),
  ];
}

/** A loader or a test runner has compiled TypeScript as it loaded the file. */
function compiledWithoutMap(run: ObservedRun, unmapped: string[]): Reason[] {
  const paths = unmapped.filter((path) => needsCompiling(path) && !run.loadedSources.has(path));
  if (paths.length === 0) return [];
  const { names, were } = listOfFiles(run.plan, paths);
  const text = `${names} ${were} compiled with no inline source map, so the markers cannot be found in what ran. Turn on source maps in the tool that compiles it.`;
  return [{ kind: 'no-source-map', text }];
}

/** JavaScript has run that seems to be an earlier build of a traced source. */
function builtWithoutMap(run: ObservedRun, unmapped: string[]): Reason[] {
  const pairs = unmapped
    .filter((path) => !needsCompiling(path))
    .flatMap((output) => guessSources(run, output).map((source) => ({ output, source })))
    .filter(({ source }) => !run.loadedSources.has(source));
  const [first] = pairs;
  if (!first) return [];
  const byTsc = run.project.builtPathOf(first.source);
  const advice =
    byTsc?.path === first.output
      ? `Set "sourceMap": true in ${displayPath(run.plan, byTsc.tsconfigPath)}`
      : 'Turn on source maps in the tool that builds it';
  const outputs = pairs.map(({ output }) => output);
  const sources = pairs.map(({ source }) => source);
  const text = `${listOfFiles(run.plan, outputs).names} ran with no source map, so the markers and type annotations of ${listOfFiles(run.plan, sources).names} could not be used. ${advice}, and build again.`;
  return [{ kind: 'no-source-map', text }];
}

/** The traced sources that `output` was probably built from. */
function guessSources(run: ObservedRun, output: string): string[] {
  const source = guessSourceByName(run, output);
  if (source) return [source];
  // A bundler's output that has kept its markers records calls, but it has lost the annotations
  // that select values. Any marked TypeScript file may be in it.
  if (!BUILD_FOLDER.test(displayPath(run.plan, output))) return [];
  const hasMarkers = run.loadedSources.get(output)?.marks.some(({ line }) => line > 0);
  return hasMarkers ? findMarkedFiles(run).paths.filter(isTypeScriptPath) : [];
}

/**
 * For `dist/a/b.js`, the first traced file among `dist/a/b.ts`, `src/a/b.ts`, `a/b.ts` and the
 * like.
 */
function guessSourceByName(run: ObservedRun, output: string): string | undefined {
  const withSourceExtensions = (path: string): string[] =>
    ['.$1ts', '.tsx'].map((replacement) => path.replace(/\.([cm]?)js$/, replacement));
  const isTracedSource = (path: string): boolean =>
    path !== output && isFile(path) && run.isTraced(path);
  const beside = withSourceExtensions(output).find(isTracedSource);
  if (beside) return beside;
  for (const outDir of foldersUpFrom(dirname(output))) {
    const pathInBuild = relative(outDir, output);
    // The project's root is one level up from `dist`, or two from `dist/cjs`.
    const roots = [dirname(outDir), dirname(dirname(outDir))];
    const source = roots
      .flatMap((root) => [join(root, 'src', pathInBuild), join(root, pathInBuild)])
      .flatMap(withSourceExtensions)
      .find(isTracedSource);
    if (!source) continue;
    const isOutputOfTsc = run.project.builtPathOf(source)?.path === output;
    if (isOutputOfTsc || BUILD_FOLDER.test(basename(outDir))) return source;
  }
  return undefined;
}

function staleBuild(run: ObservedRun): Reason[] {
  const events = run.events('stale');
  if (events.length === 0) return [];
  const sourcePaths = events.map(({ path }) => path);
  const outputPaths = events.map(({ built }) => built);
  const sources = listOfFiles(run.plan, sourcePaths);
  const outputs = listOfFiles(run.plan, outputPaths);
  const text = `${sources.names} ${sources.were} edited after ${outputs.names} ${outputs.were} built, so the markers are not those of the code that ran. Build again.`;
  return [{ kind: 'stale-build', text }];
}

function rewrittenSites(run: ObservedRun): Reason[] {
  const descriptions = new Set<string>();
  for (const { path, missed = [] } of run.loadedSources.values()) {
    for (const { kind, name, startLine } of missed) {
      const noun = SITE_NOUNS[kind] ?? `\`${name}\``;
      descriptions.add(`${noun} (${displayPath(run.plan, path)}:${startLine})`);
    }
  }
  if (descriptions.size === 0) return [];
  const text = `The compiler rewrote ${listOf([...descriptions])} too much to be recorded. Compile for ES2015 or later, without minifying.`;
  return [{ kind: 'rewritten', text }];
}
