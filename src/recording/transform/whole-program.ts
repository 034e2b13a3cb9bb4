import ts from 'typescript';
import { recordAnswers, type Answers } from './emit/resolver-results';
import type { FileReader, ProjectOptions } from './compiled';
import { ModuleResolver } from './imports/module-resolver';
import { tscOptions } from './emit/tsc-options';

/** What would stop an emit, or make it write more than the JavaScript. */
const ONLY_JAVASCRIPT: ts.CompilerOptions = {
  ...{ noEmit: false, noEmitOnError: false, emitDeclarationOnly: false, outFile: undefined },
  ...{ declaration: false, declarationMap: false, composite: false, incremental: false },
  ...{ sourceMap: false, inlineSourceMap: false, suppressOutputPathCheck: true },
};

/** A project's files with their types, as tsc sees them. Nothing is type-checked. */
export class WholeProgram {
  private readonly program: ts.Program;

  /** `inlines` has const enums inlined even under `isolatedModules`. */
  constructor(roots: string[], project: ProjectOptions, inlines: boolean, files: FileReader) {
    const resolver = new ModuleResolver(project, files);
    const emitted = tscOptions(project);
    const options: ts.CompilerOptions = {
      ...resolver.options,
      ...ONLY_JAVASCRIPT,
      ...{ noCheck: true, allowNonTsExtensions: true, ignoreDeprecations: '6.0' },
      strictNullChecks: emitted.strictNullChecks,
      preserveConstEnums: emitted.preserveConstEnums || emitted.isolatedModules,
      isolatedModules: !inlines,
      verbatimModuleSyntax: false,
      jsx: emitted.jsx ?? ts.JsxEmit.ReactJSX,
    };
    this.program = ts.createProgram(roots, options, hostFor(options, resolver, files));
  }

  /** The text that the program has for the file, if it would emit that file. */
  textOf(path: string): string | undefined {
    const file = this.program.getSourceFile(path);
    return file && !this.program.isSourceFileFromExternalLibrary(file) ? file.text : undefined;
  }

  answersFor(path: string): Answers {
    return recordAnswers(this.program, this.program.getSourceFile(path)!);
  }
}

function hostFor(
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
    getSourceFile(path, how) {
      const text = files.readFile(path);
      return text === undefined ? undefined : ts.createSourceFile(path, text, how);
    },
    resolveModuleNameLiterals: (literals, importer, _redirect, _options, file) =>
      literals.map((literal) => {
        const mode = ts.getModeForUsageLocation(file, literal, options);
        return { resolvedModule: resolver.resolve(literal.text, importer, mode) };
      }),
  };
}
