// Finds the tsconfig that a file belongs to, and the files of that project that import it.
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { isTypeScriptPath } from '../../recording/transform/source-kind';

/** A project with more files than this is not searched for importers. */
const MAX_PROJECT_FILES = 10_000;

/** TypeScript's paths have forward slashes, on Windows too. */
export function withForwardSlashes(path: string): string {
  return process.platform === 'win32' ? path.replaceAll('\\', '/') : path;
}

/** The nearest config, unless one of the projects that it references includes the file instead. */
export function readConfig(path: string): ts.ParsedCommandLine | undefined {
  const names = isTypeScriptPath(path) ? ['tsconfig.json'] : ['jsconfig.json', 'tsconfig.json'];
  for (let folder = dirname(path); ; folder = dirname(folder)) {
    const file = names
      .map((name) => join(folder, name))
      .find((candidate) => ts.sys.fileExists(candidate));
    const nearest = file ? parseConfig(file) : undefined;
    if (nearest) return configThatIncludes(withForwardSlashes(path), nearest, new Set()) ?? nearest;
    if (folder === dirname(folder)) return undefined;
  }
}

function parseConfig(file: string): ts.ParsedCommandLine | undefined {
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: (): void => {} };
  return ts.getParsedCommandLineOfConfigFile(withForwardSlashes(file), undefined, host);
}

function configThatIncludes(
  path: string,
  config: ts.ParsedCommandLine | undefined,
  seen: Set<string>,
): ts.ParsedCommandLine | undefined {
  if (!config || config.fileNames.includes(path)) return config;
  for (const file of (config.projectReferences ?? []).map(ts.resolveProjectReferencePath)) {
    if (seen.has(file)) continue;
    seen.add(file);
    const found = configThatIncludes(path, parseConfig(file), seen);
    if (found) return found;
  }
  return undefined;
}

/** Remembers each file's imports until the file changes on disk. */
export class ImportGraph {
  private readonly importsByFile = new Map<string, { modifiedMs?: number; imports: string[] }>();

  /** The files that import `path`, then those that import them, and so on. */
  importersOf(path: string, { fileNames, options }: ts.ParsedCommandLine): string[] {
    if (fileNames.length > MAX_PROJECT_FILES) return [];
    const importers = new Map<string, string[]>();
    const cache = ts.createModuleResolutionCache(dirname(path), (name) => name, options);
    for (const file of fileNames) {
      for (const imported of this.importsOf(file, options, cache)) {
        if (!importers.has(imported)) importers.set(imported, []);
        importers.get(imported)!.push(file);
      }
    }
    const reached = new Set([path]);
    // A loop over a set also visits what is added meanwhile, so this is a breadth-first search.
    for (const file of reached) {
      for (const importer of importers.get(file) ?? []) reached.add(importer);
    }
    return [...reached].slice(1);
  }

  private importsOf(
    file: string,
    options: ts.CompilerOptions,
    cache: ts.ModuleResolutionCache,
  ): string[] {
    const modifiedMs = ts.sys.getModifiedTime?.(file)?.getTime();
    const known = this.importsByFile.get(file);
    if (known && known.modifiedMs === modifiedMs) return known.imports;
    const { importedFiles } = ts.preProcessFile(
      ts.sys.readFile(file) ?? '',
      /* readImportFiles */ true,
      /* detectJavaScriptImports */ true,
    );
    const imports = importedFiles.flatMap(
      ({ fileName }) =>
        ts.resolveModuleName(fileName, file, options, ts.sys, cache).resolvedModule
          ?.resolvedFileName ?? [],
    );
    this.importsByFile.set(file, { modifiedMs, imports });
    return imports;
  }
}
