import ts from 'typescript';
import type { FileReader, ProjectOptions } from '../compiled';
import { isNodeKind } from '../emit/tsc-options';

const { ModuleKind, ModuleResolutionKind } = ts;

/** Finds the file that has an import's types, as the project's tsc would. */
export class ModuleResolver {
  private parsed?: ts.CompilerOptions;
  private caches?: ts.ModuleResolutionCache[];

  constructor(
    private readonly project: ProjectOptions,
    private readonly files: FileReader,
    /** For imports whose own syntax does not say whether they become `import` or `require`. */
    private readonly defaultMode?: ts.ResolutionMode,
  ) {}

  /** All the options of the tsconfig. Read only when needed, as most files ask about no import. */
  get options(): ts.CompilerOptions {
    return (this.parsed ??= this.readOptions());
  }

  resolve(
    specifier: string,
    importer: string,
    mode = this.defaultMode,
  ): ts.ResolvedModuleFull | undefined {
    const inPackage = (): string | undefined => this.importerBesidePackage(specifier, importer);
    return (
      this.resolveFrom(specifier, importer, mode) ?? this.resolveFrom(specifier, inPackage(), mode)
    );
  }

  /** We load more than some projects' tsc finds, such as a module's import with no ending. */
  private resolveFrom(
    specifier: string,
    importer: string | undefined,
    mode: ts.ResolutionMode,
  ): ts.ResolvedModuleFull | undefined {
    if (importer === undefined) return undefined;
    const lenient = { ...this.options, moduleResolution: ModuleResolutionKind.Bundler };
    const attempts = [this.options, lenient];
    this.caches ??= attempts.map((one) => ts.createModuleResolutionCache('/', (name) => name, one));
    for (const [i, options] of attempts.entries()) {
      const { resolvedModule } = ts.resolveModuleName(
        specifier,
        importer,
        options,
        this.files,
        this.caches[i],
        undefined,
        mode,
      );
      if (resolvedModule) return resolvedModule;
    }
    return undefined;
  }

  /** Yarn keeps a package at `….zip/node_modules/name`, where a file in the archive would find it. */
  private importerBesidePackage(specifier: string, importer: string): string | undefined {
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
    const isModern = isNodeKind(options.module) || options.module === ModuleKind.Preserve;
    const moduleResolution = isModern ? undefined : ModuleResolutionKind.Node10;
    return { types: ['*'], strict: false, moduleResolution, ...options };
  }
}
