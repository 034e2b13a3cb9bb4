import ts from 'typescript';
import { firstWhere } from '../../common/model/binary-search';
import type { SourceRange } from '../../common/model/location';
import { LINE_END } from '../../common/model/text';
import { OCTAL_ERRORS, parseSloppy } from './syntax/sloppy-mode';
import { hasNoEnding, isTypeScriptPath } from './source-kind';

export function parse(path: string, text: string): ts.SourceFile {
  // JSDoc is parsed only in JavaScript, where it has the types.
  const jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeInfo;
  const options = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode };
  // TypeScript takes a file with no ending for its own, but such an executable is JavaScript.
  const kind = hasNoEnding(path) ? ts.ScriptKind.JS : undefined;
  const create = (given: string): ts.SourceFile =>
    ts.createSourceFile(path, given, options, true, kind);
  return isTypeScriptPath(path) ? create(text) : parseSloppy(text, create);
}

/** A program of one file, which is enough to tell what each name refers to. */
export function programOf(file: ts.SourceFile): ts.Program {
  return oneFileProgram(file.fileName, {}, () => file);
}

export function oneFileProgram(
  path: string,
  options: ts.CompilerOptions,
  create: (how: ts.CreateSourceFileOptions) => ts.SourceFile,
): ts.Program {
  const host: ts.CompilerHost = {
    getSourceFile: (_, how) => create(how as ts.CreateSourceFileOptions),
    fileExists: (name) => name === path,
    readFile: () => undefined,
    writeFile: () => {},
    getDefaultLibFileName: () => 'lib.d.ts',
    getCurrentDirectory: () => '/',
    getCanonicalFileName: (name) => name,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => '\n',
  };
  const alone = { noLib: true, noResolve: true, types: [] };
  const anyEnding = { allowJs: true, allowNonTsExtensions: true };
  return ts.createProgram([path], { ...options, ...alone, ...anyEnding }, host);
}

/** The parser's errors. The public way to them builds a program, which costs more than parsing. */
export function syntaxErrorsOf(file: ts.SourceFile): readonly ts.DiagnosticWithLocation[] {
  const all = (file as { parseDiagnostics?: ts.DiagnosticWithLocation[] }).parseDiagnostics ?? [];
  return isTypeScriptPath(file.fileName) ? all : all.filter(({ code }) => !OCTAL_ERRORS.has(code));
}

/** Turns offsets into an editor's lines and columns. TypeScript also ends lines at U+2028. */
export class Lines {
  private readonly starts = [0];

  constructor(text: string) {
    for (const end of text.matchAll(LINE_END)) this.starts.push(end.index + end[0].length);
  }

  range(start: number, end: number): SourceRange {
    const [first, last] = [this.lineAt(start), this.lineAt(end)];
    return {
      startLine: first + 1,
      startColumn: start - this.starts[first]!,
      endLine: last + 1,
      endColumn: end - this.starts[last]!,
    };
  }

  private lineAt(offset: number): number {
    const { starts } = this;
    return firstWhere(starts.length, (line) => starts[line]! > offset) - 1;
  }
}
