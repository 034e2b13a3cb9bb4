import { basename } from 'node:path';
import ts from 'typescript';
import { API_MODULE } from '../../common/model/site';
import { isTypeScriptPath } from '../../recording/transform/source-kind';
import { ImportGraph, normal, readConfig } from './project-config';

/** For files that no tsconfig is above; much what the editor assumes for them. */
const LOOSE_OPTIONS: ts.CompilerOptions = {
  strict: true,
  target: ts.ScriptTarget.ESNext,
  module: ts.ModuleKind.Preserve,
  jsx: ts.JsxEmit.Preserve,
  allowImportingTsExtensions: true,
};

/** "Parameter implicitly has an 'any' type", as an error and as a suggestion. */
const IMPLICIT_ANY = [7006, 7019, 7044, 7047];

/** Tries other texts for one file. */
export interface Judge {
  /** The first compile error that `edited` would bring. */
  newErrorIn(edited: string): string | undefined;
  /** Set once an edit has changed what the file exports, and some importers were not checked. */
  isIncomplete: boolean;
}

/** Type information for one file at a time, under its tsconfig and with the editor's unsaved text. */
export class TypeService {
  options = LOOSE_OPTIONS;
  private roots: string[] = [];
  private config: ts.ParsedCommandLine | undefined;
  private readonly imports = new ImportGraph();
  private readonly texts = new Map<string, { text: string; version: number }>();
  private versions = 0;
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

  /** Turns to `path`. `unsaved` holds the files whose text is not that on the disk. */
  focus(
    path: string,
    unsaved: Record<string, string>,
  ): { file: ts.SourceFile; checker: ts.TypeChecker } {
    const config = (this.config = readConfig(path));
    // Imports bring in the rest; listing a whole project would only make the first answer slow.
    const ambient = config?.fileNames.filter((name) => name.endsWith('.d.ts')) ?? [];
    this.roots = [normal(path), ...ambient];
    this.options = { types: ['*'], ...(config?.options ?? LOOSE_OPTIONS), noEmit: true };
    if (!isTypeScriptPath(path)) this.options.allowJs = true;
    const wanted = new Map(Object.entries(unsaved).map(([name, text]) => [normal(name), text]));
    for (const name of this.texts.keys()) if (!wanted.has(name)) this.texts.delete(name);
    for (const [name, text] of wanted) this.setText(name, text);
    const program = this.service.getProgram()!;
    return { file: program.getSourceFile(this.path)!, checker: program.getTypeChecker() };
  }

  /** The edits by which TypeScript would type a parameter's function from how it is used. */
  inferFromUsage({ name }: ts.ParameterDeclaration): readonly ts.TextChange[] {
    const { path, service } = this;
    const fixes = service.getCodeFixesAtPosition(
      path,
      name.getStart(),
      name.end,
      IMPLICIT_ANY,
      {},
      {},
    );
    return fixes.find(({ fixName }) => fixName === 'inferFromUsage')?.changes[0]?.textChanges ?? [];
  }

  resolves(specifier: string): boolean {
    return !!ts.resolveModuleName(specifier, this.path, this.options, ts.sys).resolvedModule;
  }

  /** For the file in focus. If an edit changes what it exports, its nearest importers are checked. */
  judge(maxImporters: number): Judge {
    const { path } = this;
    const original = this.texts.get(path)!.text;
    const known = new Map([[path, this.errors(path)]]);
    const declarations = this.declarations();
    let importers: string[] | undefined;
    const findImporters = (): string[] => {
      const all = this.config ? this.imports.importersOf(path, this.config) : [];
      judge.isIncomplete = all.length > maxImporters;
      const nearest = all.slice(0, maxImporters);
      this.roots = [...new Set([...this.roots, ...nearest])];
      this.setText(path, original);
      for (const file of nearest) known.set(file, this.errors(file));
      return nearest;
    };
    const judge: Judge = {
      isIncomplete: false,
      newErrorIn: (edited) => {
        this.setText(path, edited);
        const own = firstNew(known.get(path)!, this.errors(path));
        if (own || importers?.length === 0 || this.declarations() === declarations) return own;
        importers ??= findImporters();
        this.setText(path, edited);
        for (const file of importers) {
          const error = firstNew(known.get(file)!, this.errors(file));
          if (error) return `${basename(file)}: ${error}`;
        }
        return undefined;
      },
    };
    return judge;
  }

  private get path(): string {
    return this.roots[0]!;
  }

  private declarations(): string | undefined {
    return this.service.getEmitOutput(this.path, true, true).outputFiles.at(-1)?.text;
  }

  private errors(path: string): { code: number; message: string }[] {
    const { service } = this;
    return [...service.getSyntacticDiagnostics(path), ...service.getSemanticDiagnostics(path)]
      .map(({ code, messageText }) => ({
        code,
        message: ts.flattenDiagnosticMessageText(messageText, '\n').split('\n')[0]!,
      }))
      .filter(({ message }) => !message.startsWith(`Cannot find module '${API_MODULE}'`));
  }

  private setText(path: string, text: string): void {
    if (this.texts.get(path)?.text !== text)
      this.texts.set(path, { text, version: ++this.versions });
  }
}

/** By code alone: the message of an old error can change with the type that it names. */
function firstNew(
  before: { code: number }[],
  after: { code: number; message: string }[],
): string | undefined {
  const known = before.map(({ code }) => code);
  return after.find(({ code }) => !known.includes(code) || !known.splice(known.indexOf(code), 1))
    ?.message;
}
