import { dirname, join, relative, resolve } from 'node:path';
import { createFilesMatcher, createPathsMatcher, parseTsconfig } from 'get-tsconfig';
import type { TsConfigJsonResolved } from 'get-tsconfig';
import { foldersUpFrom, isFile, isInside, listFolder } from '../../common/files/folders';
import { readTextFile } from '../../common/files/text-file';
import { InputError, messageOf } from '../../common/model/input-error';
import { isDeclarationPath } from '../transform/source-kind';
import { typeScriptMajorFor } from './typescript-version';

/**
 * get-tsconfig reads only UTF-8, but tsc also accepts the UTF-16 that Windows PowerShell writes.
 * The library looks in its cache before each read, so this cache answers by reading the file
 * itself.
 */
class DecodingCache extends Map<string, string> {
  override get(key: string): string | undefined {
    const path = /^readFileSync:(.*):utf8$/s.exec(key)?.[1];
    return path === undefined || !isFile(path) ? super.get(key) : readTextFile(path);
  }
}

/**
 * A tsconfig, merged with those that it extends. We avoid TypeScript's parser, as it loads slowly.
 */
export class Tsconfig {
  readonly folder: string;
  readonly json: TsConfigJsonResolved;
  /** The paths that an import may stand for under `paths` and `baseUrl`. */
  readonly mappedPaths: (specifier: string) => string[];
  private matches?: (path: string) => unknown;
  /** The value is boxed because undefined is a result too, and worth remembering. */
  private major?: { value: number | undefined };

  constructor(readonly path: string) {
    this.folder = dirname(path);
    try {
      this.json = parseTsconfig(path, new DecodingCache());
      this.mappedPaths = createPathsMatcher({ path, config: this.json }) ?? (() => []);
    } catch (error) {
      throw new InputError(`Cannot read ${path}: ${messageOf(error)}`);
    }
  }

  get options(): NonNullable<TsConfigJsonResolved['compilerOptions']> {
    return this.json.compilerOptions ?? {};
  }

  /** Whether it has `files` or `include`. If not, it includes its whole folder by default. */
  get choosesFiles(): boolean {
    return Boolean(this.json.files ?? this.json.include);
  }

  /** The paths of the configs in `references`. */
  get references(): string[] {
    return (this.json.references ?? []).map(({ path }) => {
      const target = resolve(this.folder, path);
      return target.endsWith('.json') ? target : join(target, 'tsconfig.json');
    });
  }

  /** The major version of the project's own TypeScript, if it has one. */
  get typeScriptMajor(): number | undefined {
    this.major ??= { value: typeScriptMajorFor(this.folder) };
    return this.major.value;
  }

  /** Whether the file is in `files`, or matches `include` and not `exclude`. */
  includes(path: string): boolean {
    // Unless it is told, the library may write a file to find out whether names are case-sensitive.
    const isCaseSensitive = process.platform !== 'win32' && process.platform !== 'darwin';
    this.matches ??= createFilesMatcher({ path: this.path, config: this.json }, isCaseSensitive);
    return Boolean(this.matches(path));
  }

  /**
   * Whether `files` names a file in a folder that holds `path`. That file probably imports `path`.
   */
  hasEntryPointAbove(path: string): boolean {
    return this.namedFiles().some((file) => isInside(dirname(file), path));
  }

  /** Searches the disk for all the files that the config includes, and sorts them. */
  listFiles(): string[] {
    const globs = this.json.include ?? (this.json.files ? [] : ['.']);
    // Each search starts at the part of a glob before its first wildcard, as `src/` in
    // `src/**/*.ts`.
    const starts = globs.map((glob) => resolve(this.folder, glob.replace(/[^/]*[*?].*$/, '')));
    const found = [...new Set(starts)].flatMap((start) =>
      isFile(start) ? [start] : filesUnder(start),
    );
    const included = found.filter((path) => this.includes(path));
    return [...new Set([...this.namedFiles(), ...included])].sort();
  }

  /** Where tsc writes the JavaScript for a source, if it writes any. */
  builtPathOf(source: string): string | undefined {
    const { noEmit, emitDeclarationOnly, outFile, outDir, allowJs, jsx } = this.options;
    const isJavaScript = /\.([cm]?js|jsx)$/i.test(source);
    if (noEmit || emitDeclarationOnly || isDeclarationPath(source)) return undefined;
    if (isJavaScript && !(allowJs && (outDir ?? outFile))) return undefined;
    if (outFile) return resolve(this.folder, outFile);
    const built = source
      .replace(/\.[jt]sx$/i, jsx === 'preserve' ? '.jsx' : '.js')
      .replace(/\.([cm]?)ts$/i, (_, kind: string) => `.${kind.toLowerCase()}js`);
    return outDir ? resolve(this.folder, outDir, relative(this.rootDir(source), built)) : built;
  }

  /** Before TypeScript 6, `rootDir` defaults to the deepest folder that holds all the sources. */
  private rootDir(source: string): string {
    const { rootDir, composite } = this.options;
    if (rootDir !== undefined) return resolve(this.folder, rootDir);
    if (composite || (this.typeScriptMajor ?? 5) >= 6) return this.folder;
    const sources = this.listFiles().filter((path) => !isDeclarationPath(path));
    const holdsAll = (folder: string): boolean => sources.every((path) => isInside(folder, path));
    return [...foldersUpFrom(dirname(source))].find(holdsAll) ?? this.folder;
  }

  private namedFiles(): string[] {
    return (this.json.files ?? []).map((file) => resolve(this.folder, file));
  }
}

/** Skips hidden folders and node_modules, which the wildcards of a tsconfig never match. */
function filesUnder(folder: string): string[] {
  return listFolder(folder).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (!entry.isDirectory()) return [path];
    return /^(\.|node_modules$)/.test(entry.name) ? [] : filesUnder(path);
  });
}
