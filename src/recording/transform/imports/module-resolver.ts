import ts from 'typescript';
import type { FileReader, ProjectOptions } from '../compiled';
import { isNodeModuleKind } from '../emit/tsc-options';

const { ModuleKind, ModuleResolutionKind } = ts;

/** Finds the file that has an import's types, as the project's tsc would. */
export class ModuleResolver {
  private parsedOptions?: ts.CompilerOptions;
  private caches?: ts.ModuleResolutionCache[];

  constructor(
    private readonly project: ProjectOptions,
    private readonly files: FileReader,
    /** Whether to resolve as `import` or as `require` does, where the caller does not say. */
    private readonly defaultMode?: ts.ResolutionMode,
  ) {}

  /**
   * All the options of the tsconfig. They are read on first use, since most files never need them.
   */
  get options(): ts.CompilerOptions {
    this.parsedOptions ??= this.readOptions();
    return this.parsedOptions;
  }

  resolve(
    specifier: string,
    importer: string,
    mode = this.defaultMode,
  ): ts.ResolvedModuleFull | undefined {
    const resolved = this.resolveFrom(specifier, importer, mode);
    if (resolved) return resolved;
    const otherImporter = this.importerInsidePackage(specifier, importer);
    return otherImporter ? this.resolveFrom(specifier, otherImporter, mode) : undefined;
  }

  /**
   * Tries the project's own rules, and then a bundler's. At run time we accept imports that some
   * projects' tsc rejects, such as an import with no extension in an ES module.
   */
  private resolveFrom(
    specifier: string,
    importer: string,
    mode: ts.ResolutionMode,
  ): ts.ResolvedModuleFull | undefined {
    const lenient = { ...this.options, moduleResolution: ModuleResolutionKind.Bundler };
    const attempts = [this.options, lenient];
    this.caches ??= attempts.map((options) =>
      ts.createModuleResolutionCache('/', (name) => name, options),
    );
    for (const [i, options] of attempts.entries()) {
      const { resolvedModule } = ts.resolveModuleName(
        specifier,
        importer,
        options,
        this.files,
        this.caches[i],
        /* redirectedReference */ undefined,
        mode,
      );
      if (resolvedModule) return resolvedModule;
    }
    return undefined;
  }

  /**
   * Yarn's Plug'n'Play keeps a package at `….zip/node_modules/name`. The usual search finds it
   * there only from inside the archive, so this makes up the path of an importer in the package's
   * folder.
   */
  private importerInsidePackage(specifier: string, importer: string): string | undefined {
    const name = /^(@[^/]+\/)?[^./#][^/]*/.exec(specifier)?.[0];
    const folder = name && this.files.packageFolder(name, importer);
    return folder && `${folder}/index.ts`;
  }

  private readOptions(): ts.CompilerOptions {
    const { tsconfigPath, typeScriptMajor = 6 } = this.project;
    if (tsconfigPath === undefined) return { types: ['*'], lib: ['lib.esnext.d.ts'] };
    const host: ts.ParseConfigFileHost = {
      fileExists: (path) => this.files.fileExists(path),
      readFile: (path) => this.files.readFile(path),
      readDirectory: () => [],
      getCurrentDirectory: () => '/',
      useCaseSensitiveFileNames: true,
      onUnRecoverableConfigFileDiagnostic: () => {},
    };
    const { options = {} } = ts.getParsedCommandLineOfConfigFile(tsconfigPath, {}, host) ?? {};
    if (typeScriptMajor >= 6) return options;
    // These are the defaults of TypeScript 5 and earlier.
    const isModern = isNodeModuleKind(options.module) || options.module === ModuleKind.Preserve;
    const moduleResolution = isModern ? undefined : ModuleResolutionKind.Node10;
    return { types: ['*'], strict: false, moduleResolution, ...options };
  }
}
