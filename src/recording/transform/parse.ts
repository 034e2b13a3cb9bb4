// Parsing with TypeScript, and turning offsets into lines and columns.
import ts from 'typescript';
import { firstWhere } from '../../common/model/binary-search';
import type { SourceRange } from '../../common/model/location';
import { LINE_END } from '../../common/model/text';
import { hasNoExtension, isTypeScriptPath } from './source-kind';
import { OCTAL_ERROR_CODES, parseSloppy } from './syntax/sloppy-mode';

export function parse(path: string, text: string): ts.SourceFile {
  const options = {
    languageVersion: ts.ScriptTarget.Latest,
    // This parses JSDoc only in JavaScript, where it holds the types.
    jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeInfo,
  };
  // The parser would take a file with no extension for TypeScript, but Node runs it as JavaScript.
  const scriptKind = hasNoExtension(path) ? ts.ScriptKind.JS : undefined;
  const parseText = (content: string): ts.SourceFile =>
    ts.createSourceFile(path, content, options, /* setParentNodes */ true, scriptKind);
  return isTypeScriptPath(path) ? parseText(text) : parseSloppy(text, parseText);
}

/** A program that has one file and reads no other: no imports, and none of the standard library. */
export function oneFileProgram(
  path: string,
  options: ts.CompilerOptions,
  getFile: (parseOptions: ts.CreateSourceFileOptions) => ts.SourceFile,
): ts.Program {
  const host: ts.CompilerHost = {
    getSourceFile: (_, parseOptions) => getFile(parseOptions as ts.CreateSourceFileOptions),
    fileExists: (name) => name === path,
    readFile: () => undefined,
    writeFile: () => {},
    getDefaultLibFileName: () => 'lib.d.ts',
    getCurrentDirectory: () => '/',
    getCanonicalFileName: (name) => name,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => '\n',
  };
  const noOtherFiles = { noLib: true, noResolve: true, types: [] };
  const anyExtension = { allowJs: true, allowNonTsExtensions: true };
  return ts.createProgram([path], { ...options, ...noOtherFiles, ...anyExtension }, host);
}

/** Reads a private field, since the public API builds a program, which costs more than parsing. */
export function syntaxErrorsOf(file: ts.SourceFile): readonly ts.DiagnosticWithLocation[] {
  const errors =
    (file as { parseDiagnostics?: ts.DiagnosticWithLocation[] }).parseDiagnostics ?? [];
  if (isTypeScriptPath(file.fileName)) return errors;
  return errors.filter(({ code }) => !OCTAL_ERROR_CODES.has(code));
}

/**
 * Turns offsets into lines and columns as an editor counts them. TypeScript's own line numbers
 * would not do, because it also ends a line at U+2028.
 */
export class Lines {
  private readonly starts = [0];

  constructor(text: string) {
    for (const end of text.matchAll(LINE_END)) this.starts.push(end.index + end[0].length);
  }

  range(start: number, end: number): SourceRange {
    const first = this.lineIndexAt(start);
    const last = this.lineIndexAt(end);
    return {
      startLine: first + 1,
      startColumn: start - this.starts[first]!,
      endLine: last + 1,
      endColumn: end - this.starts[last]!,
    };
  }

  private lineIndexAt(offset: number): number {
    const { starts } = this;
    return firstWhere(starts.length, (line) => starts[line]! > offset) - 1;
  }
}
