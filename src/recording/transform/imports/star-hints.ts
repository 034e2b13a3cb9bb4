// A file may have a hundred `export *`. To follow each for every name would be slow, and would make
// an output depend on all those files. A hint only says which to try first, so it may be wrong.
import type { FileReader, ProjectOptions } from '../compiled';
import { ModuleResolver } from './module-resolver';

const DECLARED =
  /\bexport\s[\w\s*]*?\b(?:function\*?|class|let|var|enum|const(?!\s+enum\b)|interface|type|namespace|as)\s+([\w$]+)/g;
const LISTED = /\bexport\s*(?:type\s*)?\{([^}]*)\}/g;
const STAR = /\bexport\s*\*\s*from\s*['"]([^'"]+)/g;

/** By the importer and the specifier. Kept for the life of the process. */
const known = new Map<string, Set<string>>();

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
    if (known.has(key)) return known.get(key)!;
    const names = new Set<string>();
    known.set(key, names);
    const path = this.resolver.resolve(specifier, importer)?.resolvedFileName;
    const text = (path && this.files.readFile(path)) ?? '';
    const found = (pattern: RegExp): string[] =>
      [...text.matchAll(pattern)].map(([, part]) => part!);
    const listed = found(LISTED).flatMap((list) => list.split(/[\s,]+/));
    const inherited = found(STAR).flatMap((next) => [...this.namesOf(next, path!)]);
    for (const name of [...found(DECLARED), ...listed, ...inherited]) names.add(name);
    return names;
  }
}
