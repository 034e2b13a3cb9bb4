import ts from 'typescript';
import type { FileReader, ProjectOptions } from './compiled';
import { recordResolverResults, type ResolverResults } from './emit/resolver-results';
import { tscOptions } from './emit/tsc-options';
import { ModuleResolver } from './imports/module-resolver';

/** Switches off the options that would prevent an emit, or make it write more than JavaScript. */
const EMIT_ONLY_JAVASCRIPT: ts.CompilerOptions = {
  noEmit: false,
  noEmitOnError: false,
  emitDeclarationOnly: false,
  outFile: undefined,
  declaration: false,
  declarationMap: false,
  composite: false,
  incremental: false,
  sourceMap: false,
  inlineSourceMap: false,
  suppressOutputPathCheck: true,
};

/**
 * A project's files with their types, as tsc sees them. Nothing is type-checked, but building it
 * still takes seconds, so it is used only for the files that `inspect` cannot settle.
 */
export class WholeProgram {
  private readonly program: ts.Program;

  /**
   * With `inlinesConstEnums`, const enums are inlined even if the project has `isolatedModules`.
   */
  constructor(
    roots: string[],
    project: ProjectOptions,
    inlinesConstEnums: boolean,
    files: FileReader,
  ) {
    const resolver = new ModuleResolver(project, files);
    const emitOptions = tscOptions(project);
    const options: ts.CompilerOptions = {
      ...resolver.options,
      ...EMIT_ONLY_JAVASCRIPT,
      noCheck: true,
      allowNonTsExtensions: true,
      ignoreDeprecations: '6.0',
      strictNullChecks: emitOptions.strictNullChecks,
      preserveConstEnums: emitOptions.preserveConstEnums || emitOptions.isolatedModules,
      isolatedModules: !inlinesConstEnums,
      verbatimModuleSyntax: false,
      jsx: emitOptions.jsx ?? ts.JsxEmit.ReactJSX,
    };
    this.program = ts.createProgram(roots, options, compilerHost(options, resolver, files));
  }

  /** The program's text of a file, unless the program lacks the file or would not emit it. */
  textOf(path: string): string | undefined {
    const file = this.program.getSourceFile(path);
    return file && !this.program.isSourceFileFromExternalLibrary(file) ? file.text : undefined;
  }

  resolverResultsFor(path: string): ResolverResults {
    return recordResolverResults(this.program, this.program.getSourceFile(path)!);
  }
}

function compilerHost(
  options: ts.CompilerOptions,
  resolver: ModuleResolver,
  files: FileReader,
): ts.CompilerHost {
  return {
    ...ts.createCompilerHost(options),
    jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeInfo,
    readFile: (path) => files.readFile(path),
    fileExists: (path) => files.fileExists(path),
    directoryExists: (path) => files.directoryExists(path),
    getDirectories: (path) => files.getDirectories(path),
    realpath: (path) => files.realpath(path),
    getSourceFile(path, parseOptions) {
      const text = files.readFile(path);
      return text === undefined ? undefined : ts.createSourceFile(path, text, parseOptions);
    },
    resolveModuleNameLiterals: (literals, importer, _redirect, _options, file) =>
      literals.map((literal) => {
        const mode = ts.getModeForUsageLocation(file, literal, options);
        return { resolvedModule: resolver.resolve(literal.text, importer, mode) };
      }),
  };
}
