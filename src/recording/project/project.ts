import { dirname, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import picomatch from 'picomatch';
import { isInDist } from '../../common/bundles/dist';
import { portableRelative, withForwardSlashes } from '../../common/files/folders';
import { InputError } from '../../common/model/input-error';
import type { CompileSettings } from '../../common/settings/settings';
import { EMIT_OPTIONS, type CompileOptions, type ModuleFormat } from '../transform/compiled';
import {
  hasNoEnding,
  isSourcePath,
  isTypeScriptPath,
  mayHaveTraceCode,
} from '../transform/source-kind';
import { nearestManifest, readManifest } from './package-json';
import type { Tsconfig } from './tsconfig';
import { TsconfigFinder } from './tsconfig-finder';

export function isDependency(path: string): boolean {
  return path.includes(`${sep}node_modules${sep}`) || path.includes('/node_modules/');
}

/** What the settings, the tsconfigs and the packages say about each file. Reads each once. */
export class Project {
  private readonly tsconfigs: TsconfigFinder;
  private readonly packageTypes = new Map<string, ModuleFormat | undefined>();
  private readonly globs: { matches: picomatch.Matcher; glob: string }[];

  constructor(private readonly settings: CompileSettings) {
    this.tsconfigs = new TsconfigFinder(settings.tsconfig);
    this.globs = settings.auto.map((glob) => ({ glob, matches: picomatch(glob, { dot: true }) }));
  }

  /** Markers in `node_modules` are another project's, and count only where `auto` says so. */
  isTraced(path: string, source: string): boolean {
    if (!(isSourcePath(path) || hasNoEnding(path)) || isInDist(path)) return false;
    return this.isAuto(path) || (!isDependency(path) && mayHaveTraceCode(source));
  }

  /** The part of the options that a bundler, which strips types itself, needs. */
  traceOptions(path: string): Pick<CompileOptions, 'path' | 'compileLevel' | 'auto'> {
    const { compileLevel, autoWords } = this.settings;
    const isAuto = this.isAuto(path);
    // Plain JavaScript has no annotations to choose by.
    const auto = isAuto ? (autoWords ?? (isTypeScriptPath(path) ? '' : 'all')) : undefined;
    return { path, compileLevel: isAuto || !isDependency(path) ? compileLevel : 0, auto };
  }

  compileOptions(path: string): CompileOptions {
    const tsconfig = this.tsconfigFor(path);
    const all: Record<string, unknown> = { ...tsconfig?.options };
    return {
      ...this.traceOptions(path),
      url: pathToFileURL(path).href,
      declaredFormat: this.declaredFormat(path),
      compilerOptions: Object.fromEntries(EMIT_OPTIONS.map((name) => [name, all[name]])),
      tsconfigPath: tsconfig?.path,
      typeScriptMajor: tsconfig?.typeScriptMajor,
    };
  }

  /** Where tsconfig's `paths` and `baseUrl` say that `specifier` may be. */
  mappedPaths(specifier: string, importer: string): string[] {
    return this.tsconfigFor(importer)?.mappedPaths(specifier) ?? [];
  }

  /** Where tsc writes a source's JavaScript, and under which tsconfig. Nothing if it writes none. */
  builtPathOf(sourcePath: string): { path: string; tsconfigPath: string } | undefined {
    const tsconfig = this.readableTsconfigFor(sourcePath);
    const path = tsconfig?.builtPathOf(sourcePath);
    return tsconfig && path ? { path, tsconfigPath: tsconfig.path } : undefined;
  }

  private isAuto(path: string): boolean {
    const relative = portableRelative(this.settings.autoRoot, path);
    const absolute = withForwardSlashes(path);
    return this.globs.some(({ glob, matches }) => {
      if (isDependency(`/${relative}`) && !glob.includes('node_modules')) return false;
      return matches(relative) || (!glob.startsWith('*') && matches(absolute));
    });
  }

  declaredFormat(path: string): ModuleFormat | undefined {
    if (/\.m[jt]s$/i.test(path)) return 'module';
    if (/\.c[jt]s$/i.test(path)) return 'commonjs';
    const folder = dirname(path);
    if (!this.packageTypes.has(folder)) this.packageTypes.set(folder, readPackageType(folder));
    return this.packageTypes.get(folder);
  }

  /** None for a package's files, which its author has compiled under a config that we lack. */
  tsconfigFor(path: string): Tsconfig | undefined {
    return isDependency(path) ? undefined : this.tsconfigs.find(path);
  }

  /**
   * For messages, which can do without. Outside the program, a sound config cannot be read if it
   * extends one in Yarn's archives.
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
  const { type } = readManifest(nearestManifest(folder));
  return type === 'module' || type === 'commonjs' ? type : undefined;
}
