// Wraps TypeScript's language service, for the types in a file and the errors that an edit causes.
import { basename } from 'node:path';
import ts from 'typescript';
import { API_MODULE } from '../../common/model/site';
import { isTypeScriptPath } from '../../recording/transform/source-kind';
import { ImportGraph, withForwardSlashes, readConfig } from './project-config';

/** For a file that has no tsconfig. They are close to what VS Code assumes for such a file. */
const DEFAULT_OPTIONS: ts.CompilerOptions = {
  strict: true,
  target: ts.ScriptTarget.ESNext,
  module: ts.ModuleKind.Preserve,
  jsx: ts.JsxEmit.Preserve,
  allowImportingTsExtensions: true,
};

/** "Parameter implicitly has an 'any' type", as an error and as a suggestion. */
const IMPLICIT_ANY_CODES = [7006, 7019, 7044, 7047];

/** The editor's text of the files that may differ from the disk, keyed by path. */
export type UnsavedTexts = Record<string, string>;

/** Tries out edited versions of one file. */
export interface EditChecker {
  /** The first compile error that the text `edited` has, or causes, and the original does not. */
  newErrorIn(edited: string): string | undefined;
  /** Set once an edit has changed the file's exports, if there were too many importers to check. */
  hasUncheckedImporters: boolean;
}

interface CompileError {
  code: number;
  message: string;
}

/** Works on one file at a time, under that file's tsconfig and with the editor's unsaved text. */
export class TypeService {
  options = DEFAULT_OPTIONS;
  /** The program's root files. The first is the open file. */
  private roots: string[] = [];
  private config: ts.ParsedCommandLine | undefined;
  private readonly importGraph = new ImportGraph();
  /** The texts that override the disk, keyed by path. */
  private readonly texts = new Map<string, { text: string; version: number }>();
  private lastVersion = 0;
  private readonly service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
    getCompilationSettings: () => this.options,
    getScriptFileNames: () => this.roots,
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    getScriptVersion: (path) =>
      String(this.texts.get(path)?.version ?? ts.sys.getModifiedTime?.(path)?.getTime()),
    getScriptSnapshot: (path) => {
      const text = this.texts.get(path)?.text ?? ts.sys.readFile(path);
      return text === undefined ? undefined : ts.ScriptSnapshot.fromString(text);
    },
  });

  /** Makes `path` the file that the other methods work on. `unsaved` must include its text. */
  open(path: string, unsaved: UnsavedTexts): { file: ts.SourceFile; checker: ts.TypeChecker } {
    const config = readConfig(path);
    this.config = config;
    // Imports bring in the other files. Loading the whole project would make the first request
    // slow.
    const ambient = config?.fileNames.filter((name) => name.endsWith('.d.ts')) ?? [];
    this.roots = [withForwardSlashes(path), ...ambient];
    this.options = { types: ['*'], ...(config?.options ?? DEFAULT_OPTIONS), noEmit: true };
    if (!isTypeScriptPath(path)) this.options.allowJs = true;
    const wanted = new Map(
      Object.entries(unsaved).map(([name, text]) => [withForwardSlashes(name), text]),
    );
    for (const name of this.texts.keys()) {
      if (!wanted.has(name)) this.texts.delete(name);
    }
    for (const [name, text] of wanted) this.setText(name, text);
    const program = this.service.getProgram()!;
    return { file: program.getSourceFile(this.path)!, checker: program.getTypeChecker() };
  }

  /** The edits of TypeScript's quick fix "Infer parameter types from usage". */
  inferFromUsage({ name }: ts.ParameterDeclaration): readonly ts.TextChange[] {
    const { path, service } = this;
    const fixes = service.getCodeFixesAtPosition(
      path,
      name.getStart(),
      name.end,
      IMPLICIT_ANY_CODES,
      /* formatOptions */ {},
      /* preferences */ {},
    );
    return fixes.find(({ fixName }) => fixName === 'inferFromUsage')?.changes[0]?.textChanges ?? [];
  }

  canResolve(specifier: string): boolean {
    const { resolvedModule } = ts.resolveModuleName(specifier, this.path, this.options, ts.sys);
    return resolvedModule !== undefined;
  }

  /** If an edit changes the types that the open file exports, its nearest importers are checked. */
  editChecker({ maxImporters }: { maxImporters: number }): EditChecker {
    const { path } = this;
    const originalText = this.texts.get(path)!.text;
    const originalErrors = new Map([[path, this.errorsIn(path)]]);
    const originalDeclarations = this.declarationOutput();
    const newErrorOf = (file: string): string | undefined =>
      firstNewError(originalErrors.get(file)!, this.errorsIn(file));

    let importers: string[] | undefined;
    /** Adds the importers to the program, and notes the errors that they have without any edit. */
    const loadImporters = (): string[] => {
      const all = this.config ? this.importGraph.importersOf(path, this.config) : [];
      checker.hasUncheckedImporters = all.length > maxImporters;
      const nearest = all.slice(0, maxImporters);
      this.roots = [...new Set([...this.roots, ...nearest])];
      this.setText(path, originalText);
      for (const file of nearest) originalErrors.set(file, this.errorsIn(file));
      return nearest;
    };
    const checker: EditChecker = {
      hasUncheckedImporters: false,
      newErrorIn: (edited) => {
        this.setText(path, edited);
        const ownError = newErrorOf(path);
        if (ownError) return ownError;
        if (importers?.length === 0 || this.declarationOutput() === originalDeclarations) {
          return undefined;
        }
        importers ??= loadImporters();
        this.setText(path, edited);
        for (const file of importers) {
          const error = newErrorOf(file);
          if (error) return `${basename(file)}: ${error}`;
        }
        return undefined;
      },
    };
    return checker;
  }

  private get path(): string {
    return this.roots[0]!;
  }

  /** The `.d.ts` text of the open file, which is all that its importers can depend on. */
  private declarationOutput(): string | undefined {
    const output = this.service.getEmitOutput(
      this.path,
      /* emitOnlyDtsFiles */ true,
      /* forceDtsEmit */ true,
    );
    return output.outputFiles.at(-1)?.text;
  }

  /** A missing `typetrace` is no error here, since a traced run provides the package. */
  private errorsIn(path: string): CompileError[] {
    const { service } = this;
    return [...service.getSyntacticDiagnostics(path), ...service.getSemanticDiagnostics(path)]
      .map(({ code, messageText }) => ({
        code,
        message: ts.flattenDiagnosticMessageText(messageText, '\n').split('\n')[0]!,
      }))
      .filter(({ message }) => !message.startsWith(`Cannot find module '${API_MODULE}'`));
  }

  private setText(path: string, text: string): void {
    if (this.texts.get(path)?.text === text) return;
    this.lastVersion++;
    this.texts.set(path, { text, version: this.lastVersion });
  }
}

/**
 * Compares codes only, because the message of an old error changes with the types that it names.
 */
function firstNewError(before: CompileError[], after: CompileError[]): string | undefined {
  const unmatchedCodes = before.map(({ code }) => code);
  for (const { code, message } of after) {
    const index = unmatchedCodes.indexOf(code);
    if (index < 0) return message;
    unmatchedCodes.splice(index, 1);
  }
  return undefined;
}
