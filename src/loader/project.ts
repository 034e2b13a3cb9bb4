import { dirname, join, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createPathsMatcher, getTsconfig } from 'get-tsconfig';
import picomatch from 'picomatch';
import { foldersUpFrom, isFile, portableRelative, withForwardSlashes } from '../files/folders';
import { readTextFile } from '../files/text-file';
import { InputError, messageOf } from '../model/input-error';
import type { CompileSettings } from '../settings/settings';
import { EMIT_OPTIONS, type CompileOptions, type ModuleFormat } from '../transform/compiled';
import { isSourcePath, isTypeScriptPath, mayHaveTraceCode } from '../transform/source-kind';

interface TsConfig {
  compilerOptions: Record<string, unknown>;
  matchPaths: (specifier: string) => string[];
}

const NO_TSCONFIG: TsConfig = { compilerOptions: {}, matchPaths: () => [] };

export function isDependency(path: string): boolean {
  return path.includes(`${sep}node_modules${sep}`) || path.includes('/node_modules/');
}

/** What the settings, the tsconfigs and the packages say about each file. Reads each once. */
export class Project {
  private readonly tsconfigs = new Map<string, TsConfig>();
  private readonly packageTypes = new Map<string, ModuleFormat | undefined>();
  private readonly reads = new Map<string, unknown>();
  private readonly globs: { matches: picomatch.Matcher; glob: string }[];

  constructor(private readonly settings: CompileSettings) {
    this.globs = settings.auto.map((glob) => ({ glob, matches: picomatch(glob, { dot: true }) }));
  }

  /** Markers in `node_modules` are another project's, and count only where `auto` says so. */
  isTraced(path: string, source: string): boolean {
    if (!isSourcePath(path) || dirname(path) === __dirname) return false;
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
    const all = this.tsconfigFor(path).compilerOptions;
    return {
      ...this.traceOptions(path),
      url: pathToFileURL(path).href,
      declaredFormat: this.declaredFormat(path),
      compilerOptions: Object.fromEntries(EMIT_OPTIONS.map((name) => [name, all[name]])),
    };
  }

  /** Where tsconfig's `paths` and `baseUrl` say that `specifier` may be. */
  mappedPaths(specifier: string, importer: string): string[] {
    return this.tsconfigFor(importer).matchPaths(specifier);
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
    if (/\.m[jt]s$/.test(path)) return 'module';
    if (/\.c[jt]s$/.test(path)) return 'commonjs';
    const folder = dirname(path);
    if (!this.packageTypes.has(folder)) this.packageTypes.set(folder, readPackageType(folder));
    return this.packageTypes.get(folder);
  }

  private tsconfigFor(path: string): TsConfig {
    const folder = dirname(path);
    let config = this.tsconfigs.get(folder);
    if (!config) this.tsconfigs.set(folder, (config = this.readTsconfig(folder)));
    return config;
  }

  private readTsconfig(folder: string): TsConfig {
    if (isDependency(folder + sep)) return NO_TSCONFIG;
    try {
      const found = getTsconfig(folder, 'tsconfig.json', this.reads);
      if (!found) return NO_TSCONFIG;
      const matchPaths = createPathsMatcher(found) ?? NO_TSCONFIG.matchPaths;
      return { compilerOptions: { ...found.config.compilerOptions }, matchPaths };
    } catch (error) {
      throw new InputError(`Cannot read the tsconfig.json for ${folder}: ${messageOf(error)}`);
    }
  }
}

function readPackageType(folder: string): ModuleFormat | undefined {
  const manifest = [...foldersUpFrom(folder)].map((at) => join(at, 'package.json')).find(isFile);
  try {
    const { type } = (manifest ? JSON.parse(readTextFile(manifest)) : {}) as { type?: string };
    return type === 'module' || type === 'commonjs' ? type : undefined;
  } catch (error) {
    throw new InputError(`Cannot read ${manifest}: ${messageOf(error)}`);
  }
}
