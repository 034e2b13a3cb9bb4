// Compiled code that ran in place of a traced source, and could not be traced in full.
import { basename, dirname, join, relative } from 'node:path';
import { foldersUpFrom, isFile } from '../../common/files/folders';
import type { SiteKind } from '../../common/model/site';
import type { Reason } from '../../common/runs/run-report';
import { isTypeScriptPath, needsCompiling } from '../transform/source-kind';
import { markedFiles } from './marked-files';
import { listOf, type Facts } from './observed-run';

/** A large program loads thousands of files, and the first few say all there is to say. */
const MAX_UNMAPPED = 500;
const BUILD_FOLDER = /^(dist|build|out|lib)\b/;

export function buildReasons(facts: Facts): Reason[] {
  return [...unmapped(facts), ...stale(facts), ...rewritten(facts)];
}

function unmapped(facts: Facts): Reason[] {
  const paths = [...new Set(facts.all('unmapped').map(({ path }) => path))].slice(0, MAX_UNMAPPED);
  const compiled = paths.filter((path) => needsCompiling(path) && !facts.loaded.has(path));
  const built = paths.flatMap((path) => {
    const sources = needsCompiling(path) ? [] : tracedSourcesOf(facts, path);
    return sources
      .filter((source) => !facts.loaded.has(source))
      .map((source) => ({ path, source }));
  });
  const reasons: string[] = [];
  if (compiled.length > 0) {
    const { names, were } = facts.files(compiled);
    reasons.push(
      `${names} ${were} compiled with no inline source map, so the markers cannot be found in what ran. Turn on source maps in the tool that compiles it.`,
    );
  }
  if (built[0]) {
    const byTsc = facts.project.builtPathOf(built[0].source);
    const config = byTsc?.path === built[0].path ? byTsc.tsconfigPath : undefined;
    const advice = config
      ? `Set "sourceMap": true in ${facts.shown(config)}`
      : 'Turn on source maps in the tool that builds it';
    const [outputs, sources] = [built.map(({ path }) => path), built.map(({ source }) => source)];
    reasons.push(
      `${facts.files(outputs).names} ran with no source map, so the markers and type annotations of ${facts.files(sources).names} could not be used. ${advice}, and build again.`,
    );
  }
  return reasons.map((text) => ({ kind: 'no-source-map', text }));
}

function tracedSourcesOf(facts: Facts, built: string): string[] {
  const source = tracedSourceOf(facts, built);
  if (source) return [source];
  // A bundle that has kept its markers records calls, but none of the annotated values.
  const marks = BUILD_FOLDER.test(facts.shown(built)) ? (facts.loaded.get(built)?.marks ?? []) : [];
  const isBundle = marks.some(({ line }) => line > 0);
  return isBundle ? markedFiles(facts).paths.filter(isTypeScriptPath) : [];
}

/** For `dist/a/b.js`: `src/a/b.ts`, `a/b.ts` or a `b.ts` beside it, if that is traced. */
function tracedSourceOf(facts: Facts, built: string): string | undefined {
  const sourcesAt = (path: string): string[] =>
    ['.$1ts', '.tsx'].map((ending) => path.replace(/\.([cm]?)js$/, ending));
  const isTraced = (path: string): boolean =>
    path !== built && isFile(path) && facts.isTraced(path);
  const beside = sourcesAt(built).find(isTraced);
  if (beside) return beside;
  for (const folder of foldersUpFrom(dirname(built))) {
    const rest = relative(folder, built);
    const source = [dirname(folder), dirname(dirname(folder))]
      .flatMap((root) => [join(root, 'src', rest), join(root, rest)].flatMap(sourcesAt))
      .find(isTraced);
    if (!source) continue;
    const isBuilt = facts.project.builtPathOf(source)?.path === built;
    if (isBuilt || BUILD_FOLDER.test(basename(folder))) return source;
  }
  return undefined;
}

function stale(facts: Facts): Reason[] {
  const events = facts.all('stale');
  if (events.length === 0) return [];
  const sources = facts.files(events.map(({ path }) => path));
  const built = facts.files(events.map((event) => event.built));
  const text = `${sources.names} ${sources.were} edited after ${built.names} ${built.were} built, so the markers are not those of the code that ran. Build again.`;
  return [{ kind: 'stale-build', text }];
}

const NOUNS: Partial<Record<SiteKind, string>> = {
  branch: 'a branch',
  loop: 'a loop',
  iteration: 'a loop',
  log: 'a log',
  entry: 'a log',
};

function rewritten(facts: Facts): Reason[] {
  const places = [...facts.loaded.values()].flatMap(({ path, missed = [] }) =>
    missed.map(({ kind, name, startLine }) => {
      return `${NOUNS[kind] ?? `\`${name}\``} (${facts.shown(path)}:${startLine})`;
    }),
  );
  if (places.length === 0) return [];
  const text = `The compiler rewrote ${listOf([...new Set(places)])} too much to be recorded. Compile for ES2015 or later, without minifying.`;
  return [{ kind: 'rewritten', text }];
}
