// The files that an output was made from, and whether they are still the same.
import { readdirSync, realpathSync, statSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readTextFile } from '../../common/files/text-file';
import type { FileReader } from '../transform/compiled';
import { plainlyExportsValue } from '../transform/source-kind';
import { TsconfigFinder } from './tsconfig-finder';

/** By path. `stamp` is `none`, `file` or `folder`, followed by its times if its content mattered. */
export type Inputs = Record<string, Input>;

interface Input {
  stamp: string;
  /** If present, all that mattered was that it plainly exports these as values. */
  values?: string[];
}

/** Many outputs share their inputs, so each is looked at once until `forgetStamps`. */
const stamps = new Map<string, string>();

export function forgetStamps(): void {
  stamps.clear();
}

function stampOf(path: string): string {
  if (!stamps.has(path)) stamps.set(path, readStamp(path));
  return stamps.get(path)!;
}

function readStamp(path: string): string {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) return 'none';
    const kind = stats.isDirectory() ? 'folder' : 'file';
    return [kind, stats.size, stats.mtimeMs, stats.ctimeMs].join(' ');
  } catch {
    return 'none';
  }
}

function textOf(path: string): string | undefined {
  try {
    return readTextFile(path);
  } catch {
    return undefined;
  }
}

export function areUnchanged(inputs: Inputs): boolean {
  return Object.entries(inputs).every(([path, { stamp, values }]) => {
    const now = stampOf(path);
    if (now === stamp || now.startsWith(`${stamp} `)) return true;
    // So an edit to a file does not send all that import it back to the compiler.
    const text = values && textOf(path);
    return text !== undefined && values!.every((name) => plainlyExportsValue(text, name));
  });
}

/** Reads for the compiler, and notes in `inputs` what it was asked. */
export class RecordingReader implements FileReader {
  readonly inputs: Inputs = {};
  readonly isBuiltin = isBuiltin;

  constructor(private readonly tsconfigPath: string | undefined) {}

  readonly readFile = (path: string): string | undefined => {
    this.inputs[path] = { stamp: stampOf(path) };
    return textOf(path);
  };

  readonly fileExists = (path: string): boolean => this.kindOf(path) === 'file';

  readonly directoryExists = (path: string): boolean => this.kindOf(path) === 'folder';

  readonly getDirectories = (path: string): string[] => {
    this.inputs[path] = { stamp: stampOf(path) };
    const names = this.directoryExists(path) ? readdirSync(path) : [];
    return names.filter((name) => this.directoryExists(join(path, name)));
  };

  readonly realpath = (path: string): string =>
    stampOf(path) === 'none' ? path : realpathSync(path);

  unrecorded(): FileReader {
    return new RecordingReader(this.tsconfigPath);
  }

  urlExists(url: URL): boolean {
    return !/%2f|%5c/i.test(url.pathname) && this.fileExists(fileURLToPath(url));
  }

  exportsValue(path: string, name: string): boolean {
    const stamp = stampOf(path);
    if (!plainlyExportsValue(textOf(path) ?? '', name)) return false;
    const earlier = this.inputs[path];
    const wasRead = earlier?.stamp.includes(' ') && !earlier.values;
    if (!wasRead) this.inputs[path] = { stamp, values: [...(earlier?.values ?? []), name] };
    return true;
  }

  keepsConstEnums(given: string): boolean {
    const path = resolve(given);
    if (/[/\\]node_modules[/\\]/.test(path)) return true;
    // We do not know here whether the user chose the importer's config for the file too.
    return [this.tsconfigPath, undefined].every((chosen) => {
      const config = new TsconfigFinder(chosen).find(path);
      if (config) this.readFile(config.path);
      return !config || config.options.preserveConstEnums === true;
    });
  }

  packageFolder(name: string, importer: string): string | undefined {
    if (!process.versions.pnp) return undefined;
    try {
      const load = createRequire(importer);
      const api = load('pnpapi') as { resolveToUnqualified(name: string, from: string): string };
      this.inputs[load.resolve('pnpapi')] = { stamp: stampOf(load.resolve('pnpapi')) };
      return api.resolveToUnqualified(name, importer);
    } catch {
      // The importer does not depend on such a package.
      return undefined;
    }
  }

  private kindOf(path: string): string {
    const [kind = ''] = stampOf(path).split(' ');
    this.inputs[path] ??= { stamp: kind };
    return kind;
  }
}
