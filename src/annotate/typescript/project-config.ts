// Which tsconfig a file is under, and which of that project's files import it.
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { isTypeScriptPath } from '../../recording/transform/source-kind';

/** Past this many files, a project is not searched for importers. */
const MAX_PROJECT_FILES = 10_000;

export function normal(path: string): string {
  return process.platform === 'win32' ? path.replaceAll('\\', '/') : path;
}

/** The nearest config or, if that only refers to others, the one of them that has the file. */
export function readConfig(path: string): ts.ParsedCommandLine | undefined {
  const names = isTypeScriptPath(path) ? ['tsconfig.json'] : ['jsconfig.json', 'tsconfig.json'];
  for (let folder = dirname(path); ; folder = dirname(folder)) {
    const file = names.map((name) => join(folder, name)).find((one) => ts.sys.fileExists(one));
    const nearest = file ? parseConfig(file) : undefined;
    if (nearest) return configHolding(normal(path), nearest, new Set()) ?? nearest;
    if (folder === dirname(folder)) return undefined;
  }
}

function parseConfig(file: string): ts.ParsedCommandLine | undefined {
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: (): void => {} };
  return ts.getParsedCommandLineOfConfigFile(normal(file), undefined, host);
}

function configHolding(
  path: string,
  config: ts.ParsedCommandLine | undefined,
  seen: Set<string>,
): ts.ParsedCommandLine | undefined {
  if (!config || config.fileNames.includes(path)) return config;
  for (const file of (config.projectReferences ?? []).map(ts.resolveProjectReferencePath)) {
    const found = !seen.has(file) && configHolding(path, parseConfig(file), seen.add(file));
    if (found) return found;
  }
  return undefined;
}

/** Reads each file's imports once for each time that it is saved. */
export class ImportGraph {
  private readonly known = new Map<string, { changedMs?: number; imports: string[] }>();

  /** The files that import `path`, then those that import them, and so on. */
  importersOf(path: string, { fileNames, options }: ts.ParsedCommandLine): string[] {
    if (fileNames.length > MAX_PROJECT_FILES) return [];
    const importers = new Map<string, string[]>();
    const cache = ts.createModuleResolutionCache(dirname(path), (name) => name, options);
    for (const file of fileNames) {
      for (const imported of this.importsOf(file, options, cache)) {
        if (!importers.get(imported)?.push(file)) importers.set(imported, [file]);
      }
    }
    const reached = new Set([path]);
    for (const file of reached) importers.get(file)?.forEach((one) => reached.add(one));
    return [...reached].slice(1);
  }

  private importsOf(
    file: string,
    options: ts.CompilerOptions,
    cache: ts.ModuleResolutionCache,
  ): string[] {
    const changedMs = ts.sys.getModifiedTime?.(file)?.getTime();
    const old = this.known.get(file);
    if (old && old.changedMs === changedMs) return old.imports;
    const { importedFiles } = ts.preProcessFile(ts.sys.readFile(file) ?? '', true, true);
    const imports = importedFiles.flatMap(
      ({ fileName }) =>
        ts.resolveModuleName(fileName, file, options, ts.sys, cache).resolvedModule
          ?.resolvedFileName ?? [],
    );
    this.known.set(file, { changedMs, imports });
    return imports;
  }
}
