import { dirname } from 'node:path';
import ts from 'typescript';

/** For files that no tsconfig is above; much what the editor assumes for them. */
const LOOSE_OPTIONS: ts.CompilerOptions = {
  strict: true,
  target: ts.ScriptTarget.ESNext,
  module: ts.ModuleKind.Preserve,
  jsx: ts.JsxEmit.Preserve,
  allowImportingTsExtensions: true,
};

/** Type information for one file at a time, under its tsconfig and with the editor's unsaved text. */
export class TypeService {
  private roots: string[] = [];
  private options = LOOSE_OPTIONS;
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
  focus(path: string, unsaved: Record<string, string>): void {
    const config = readConfig(path);
    // Imports bring in the rest; listing a whole project would only make the first answer slow.
    const ambient = config?.fileNames.filter((name) => name.endsWith('.d.ts')) ?? [];
    this.roots = [normal(path), ...ambient];
    this.options = { types: ['*'], ...(config?.options ?? LOOSE_OPTIONS), noEmit: true };
    const wanted = new Map(Object.entries(unsaved).map(([name, text]) => [normal(name), text]));
    for (const name of this.texts.keys()) if (!wanted.has(name)) this.texts.delete(name);
    for (const [name, text] of wanted) this.setText(name, text);
  }

  /** The file in focus, and its program's checker. */
  current(): { file: ts.SourceFile; checker: ts.TypeChecker } {
    const program = this.service.getProgram()!;
    return { file: program.getSourceFile(this.roots[0]!)!, checker: program.getTypeChecker() };
  }

  /** The first compile error that the file in focus would gain if its text were `edited`. */
  newErrorIn(edited: string): string | undefined {
    const path = this.roots[0]!;
    const original = this.current().file.text;
    const known = this.errors(path).map(({ code }) => code);
    this.setText(path, edited);
    try {
      // By code alone: the message of an old error can change with the type that it names.
      const added = this.errors(path).find(({ code }) => {
        const at = known.indexOf(code);
        return at < 0 || !known.splice(at, 1);
      });
      return added && ts.flattenDiagnosticMessageText(added.messageText, ' ');
    } finally {
      this.setText(path, original);
    }
  }

  private errors(path: string): ts.Diagnostic[] {
    const { service } = this;
    return [...service.getSyntacticDiagnostics(path), ...service.getSemanticDiagnostics(path)];
  }

  private setText(path: string, text: string): void {
    if (this.texts.get(path)?.text !== text)
      this.texts.set(path, { text, version: ++this.versions });
  }
}

function normal(path: string): string {
  return path.replaceAll('\\', process.platform === 'win32' ? '/' : '\\');
}

function readConfig(path: string): ts.ParsedCommandLine | undefined {
  const file = ts.findConfigFile(normal(dirname(path)), (name) => ts.sys.fileExists(name));
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: (): void => {} };
  return file ? ts.getParsedCommandLineOfConfigFile(file, undefined, host) : undefined;
}
