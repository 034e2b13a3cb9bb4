import { dirname, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import picomatch from 'picomatch';
import { isInDist } from '../../common/bundles/dist';
import { portableRelative, withForwardSlashes } from '../../common/files/folders';
import { InputError } from '../../common/model/input-error';
import type { CompileSettings } from '../../common/settings/settings';
import { EMIT_OPTIONS, type CompileOptions, type ModuleFormat } from '../transform/compiled';
import {
  hasNoExtension,
  isSourcePath,
  isTypeScriptPath,
  mayHaveTraceCode,
} from '../transform/source-kind';
import { nearestPackageJson, readPackageJson } from './package-json';
import type { Tsconfig } from './tsconfig';
import { TsconfigFinder } from './tsconfig-finder';

export function isInNodeModules(path: string): boolean {
  return path.includes(`${sep}node_modules${sep}`) || path.includes('/node_modules/');
}

/**
 * Says whether and how each file is to be traced and compiled, going by our settings and the
 * project's tsconfig and package.json files. It remembers what it has read, and does not notice
 * later edits.
 */
export class Project {
  private readonly tsconfigs: TsconfigFinder;
  private readonly packageTypes = new Map<string, ModuleFormat | undefined>();
  private readonly globs: { matches: picomatch.Matcher; glob: string }[];

  constructor(private readonly settings: CompileSettings) {
    this.tsconfigs = new TsconfigFinder(settings.tsconfig);
    this.globs = settings.auto.map((glob) => ({ glob, matches: picomatch(glob, { dot: true }) }));
  }

  /** Markers in node_modules are another project's, so only `auto` can select a file there. */
  isTraced(path: string, source: string): boolean {
    if (!(isSourcePath(path) || hasNoExtension(path)) || isInDist(path)) return false;
    return this.isAuto(path) || (!isInNodeModules(path) && mayHaveTraceCode(source));
  }

  /** The options for adding trace code, which are all that is needed if another tool compiles. */
  traceOptions(path: string): Pick<CompileOptions, 'path' | 'compileLevel' | 'auto'> {
    const { compileLevel, autoWords } = this.settings;
    if (!this.isAuto(path)) {
      return { path, compileLevel: isInNodeModules(path) ? 0 : compileLevel, auto: undefined };
    }
    // By default only annotated values are recorded, and JavaScript has no annotations.
    const defaultWords = isTypeScriptPath(path) ? '' : 'all';
    return { path, compileLevel, auto: autoWords ?? defaultWords };
  }

  compileOptions(path: string): CompileOptions {
    const tsconfig = this.tsconfigFor(path);
    const allOptions: Record<string, unknown> = { ...tsconfig?.options };
    return {
      ...this.traceOptions(path),
      url: pathToFileURL(path).href,
      declaredFormat: this.declaredFormat(path),
      compilerOptions: Object.fromEntries(EMIT_OPTIONS.map((name) => [name, allOptions[name]])),
      tsconfigPath: tsconfig?.path,
      typeScriptMajor: tsconfig?.typeScriptMajor,
    };
  }

  /** The paths that `specifier` may stand for under the tsconfig's `paths` and `baseUrl`. */
  mappedPaths(specifier: string, importer: string): string[] {
    return this.tsconfigFor(importer)?.mappedPaths(specifier) ?? [];
  }

  /** Where tsc writes a source's JavaScript, if it writes any, and under which tsconfig. */
  builtPathOf(sourcePath: string): { path: string; tsconfigPath: string } | undefined {
    const tsconfig = this.readableTsconfigFor(sourcePath);
    const path = tsconfig?.builtPathOf(sourcePath);
    return tsconfig && path ? { path, tsconfigPath: tsconfig.path } : undefined;
  }

  private isAuto(path: string): boolean {
    const relative = portableRelative(this.settings.autoRoot, path);
    const absolute = withForwardSlashes(path);
    return this.globs.some(({ glob, matches }) => {
      // A glob reaches into node_modules only if it says so.
      if (isInNodeModules(`/${relative}`) && !glob.includes('node_modules')) return false;
      // A glob may be absolute. But `**/app/*.ts` must not match by a folder above the root.
      return matches(relative) || (!glob.startsWith('*') && matches(absolute));
    });
  }

  /** The format that the file's extension or its package.json gives it, if either does. */
  declaredFormat(path: string): ModuleFormat | undefined {
    if (/\.m[jt]s$/i.test(path)) return 'module';
    if (/\.c[jt]s$/i.test(path)) return 'commonjs';
    const folder = dirname(path);
    if (!this.packageTypes.has(folder)) this.packageTypes.set(folder, readPackageType(folder));
    return this.packageTypes.get(folder);
  }

  /** A file in node_modules has none: the project's tsconfig is not meant for a package's files. */
  tsconfigFor(path: string): Tsconfig | undefined {
    return isInNodeModules(path) ? undefined : this.tsconfigs.find(path);
  }

  /**
   * Like `tsconfigFor`, but returns undefined if the tsconfig cannot be read. This is for the
   * launcher's messages. The launcher lacks Yarn's hooks, so it cannot read a base config in Yarn's
   * archives.
   */
  readableTsconfigFor(path: string): Tsconfig | undefined {
    try {
      return this.tsconfigFor(path);
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }
}

function readPackageType(folder: string): ModuleFormat | undefined {
  const { type } = readPackageJson(nearestPackageJson(folder));
  return type === 'module' || type === 'commonjs' ? type : undefined;
}
