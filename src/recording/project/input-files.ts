// Tracks the files that the compiler looks at while it makes an output, so that the cache can tell
// later whether the output is still valid. Only what mattered about each file is compared: that it
// exists, that it exports certain values, or all of its content.
import { readdirSync, realpathSync, statSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readTextFile } from '../../common/files/text-file';
import type { FileReader } from '../transform/compiled';
import { plainlyExportsValue } from '../transform/source-kind';
import { TsconfigFinder } from './tsconfig-finder';

/** By path. */
export type InputFiles = Record<string, InputFile>;

interface InputFile {
  /**
   * `none`, `file` or `folder`. If the content mattered too, the size and the times of change
   * follow, as in `file 512 1700000000000 1700000000000`.
   */
  stamp: string;
  /**
   * If present, all that mattered of the content is that the file exports these names as values.
   */
  exportedValues?: string[];
}

const MISSING = 'none';

/** Many outputs share their inputs, so each path is checked only once until `forgetStamps`. */
const stampsByPath = new Map<string, string>();

export function forgetStamps(): void {
  stampsByPath.clear();
}

function stampOf(path: string): string {
  if (!stampsByPath.has(path)) stampsByPath.set(path, readStamp(path));
  return stampsByPath.get(path)!;
}

function readStamp(path: string): string {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) return MISSING;
    const kind = stats.isDirectory() ? 'folder' : 'file';
    return [kind, stats.size, stats.mtimeMs, stats.ctimeMs].join(' ');
  } catch {
    return MISSING;
  }
}

function tryReadText(path: string): string | undefined {
  try {
    return readTextFile(path);
  } catch {
    return undefined;
  }
}

export function areFilesUnchanged(inputs: InputFiles): boolean {
  return Object.entries(inputs).every(([path, input]) => isUnchanged(path, input));
}

function isUnchanged(path: string, { stamp, exportedValues }: InputFile): boolean {
  const currentStamp = stampOf(path);
  if (currentStamp === stamp || currentStamp.startsWith(`${stamp} `)) return true;
  if (!exportedValues) return false;
  // Without this check, editing a file would send every file that imports it back to the compiler.
  const text = tryReadText(path);
  return text !== undefined && exportedValues.every((name) => plainlyExportsValue(text, name));
}

/**
 * Reads files for the compiler, and notes each question in `inputs`. The methods that are handed on
 * to TypeScript are arrow functions, since it calls them without their object.
 */
export class TrackingReader implements FileReader {
  readonly inputs: InputFiles = {};
  readonly isBuiltin = isBuiltin;

  constructor(private readonly tsconfigPath: string | undefined) {}

  readonly readFile = (path: string): string | undefined => {
    this.trackContent(path);
    return tryReadText(path);
  };

  readonly fileExists = (path: string): boolean => this.trackKind(path) === 'file';

  readonly directoryExists = (path: string): boolean => this.trackKind(path) === 'folder';

  readonly getDirectories = (path: string): string[] => {
    this.trackContent(path);
    const names = this.directoryExists(path) ? readdirSync(path) : [];
    return names.filter((name) => this.directoryExists(join(path, name)));
  };

  readonly realpath = (path: string): string =>
    stampOf(path) === MISSING ? path : realpathSync(path);

  unrecorded(): FileReader {
    return new TrackingReader(this.tsconfigPath);
  }

  urlExists(url: URL): boolean {
    // Node refuses a file URL that has an encoded slash or backslash.
    return !/%2f|%5c/i.test(url.pathname) && this.fileExists(fileURLToPath(url));
  }

  exportsValue(path: string, name: string): boolean {
    const stamp = stampOf(path);
    if (!plainlyExportsValue(tryReadText(path) ?? '', name)) return false;
    const earlier = this.inputs[path];
    const isContentTracked = earlier?.stamp.includes(' ') && !earlier.exportedValues;
    if (!isContentTracked) {
      this.inputs[path] = { stamp, exportedValues: [...(earlier?.exportedValues ?? []), name] };
    }
    return true;
  }

  keepsConstEnums(givenPath: string): boolean {
    const path = resolve(givenPath);
    if (/[/\\]node_modules[/\\]/.test(path)) return true;
    // The file may be compiled under the importer's tsconfig, if the user chose that one, or else
    // under its own. We cannot tell which from here, so both must keep const enums.
    return [this.tsconfigPath, undefined].every((chosenPath) => {
      const config = new TsconfigFinder(chosenPath).find(path);
      if (!config) return true;
      this.trackContent(config.path);
      return config.options.preserveConstEnums === true;
    });
  }

  packageFolder(name: string, importer: string): string | undefined {
    if (!process.versions.pnp) return undefined;
    try {
      const requireFromImporter = createRequire(importer);
      const pnp = requireFromImporter('pnpapi') as {
        resolveToUnqualified(name: string, from: string): string;
      };
      this.trackContent(requireFromImporter.resolve('pnpapi'));
      return pnp.resolveToUnqualified(name, importer);
    } catch {
      // The importer does not depend on such a package.
      return undefined;
    }
  }

  private trackContent(path: string): void {
    this.inputs[path] = { stamp: stampOf(path) };
  }

  /** Returns `none`, `file` or `folder`. */
  private trackKind(path: string): string {
    const [kind = ''] = stampOf(path).split(' ');
    this.inputs[path] ??= { stamp: kind };
    return kind;
  }
}
