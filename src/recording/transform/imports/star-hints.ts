// Guesses which `export * from` a name comes through. A file may have a hundred of them. Following
// each one would be slow, and would make the cached output depend on all those files. A hint only
// says which to try first, so regular expressions are good enough, and a wrong hint does no harm.
import type { FileReader, ProjectOptions } from '../compiled';
import { ModuleResolver } from './module-resolver';

const EXPORTED_DECLARATION =
  /\bexport\s[\w\s*]*?\b(?:function\*?|class|let|var|enum|const(?!\s+enum\b)|interface|type|namespace|as)\s+([\w$]+)/g;
const EXPORT_LIST = /\bexport\s*(?:type\s*)?\{([^}]*)\}/g;
const EXPORT_STAR = /\bexport\s*\*\s*from\s*['"]([^'"]+)/g;

/** Keyed by the importer and the specifier, and kept for the life of the process. */
const cache = new Map<string, Set<string>>();

export class StarHints {
  private readonly files: FileReader;
  private readonly resolver: ModuleResolver;

  constructor(project: ProjectOptions, files: FileReader) {
    this.files = files.unrecorded();
    this.resolver = new ModuleResolver(project, this.files);
  }

  /** The names that a module seems to export. */
  namesOf(specifier: string, importer: string): Set<string> {
    const key = `${importer}\0${specifier}`;
    if (cache.has(key)) return cache.get(key)!;
    const names = new Set<string>();
    // The set is cached before it is filled, which ends a cycle of `export *`.
    cache.set(key, names);
    const path = this.resolver.resolve(specifier, importer)?.resolvedFileName;
    if (path === undefined) return names;
    const text = this.files.readFile(path) ?? '';
    const captures = (pattern: RegExp): string[] =>
      [...text.matchAll(pattern)].map(([, capture]) => capture!);
    const listed = captures(EXPORT_LIST).flatMap((list) => list.split(/[\s,]+/));
    const inherited = captures(EXPORT_STAR).flatMap((next) => [...this.namesOf(next, path)]);
    for (const name of [...captures(EXPORTED_DECLARATION), ...listed, ...inherited])
      names.add(name);
    return names;
  }
}
