import * as vscode from 'vscode';
import type { Point, SourceRange } from '../common/model/location';

export function toEditorRange(range: SourceRange): vscode.Range {
  const position = (line: number, column: number): vscode.Position =>
    new vscode.Position(Math.max(0, line - 1), Math.max(0, column));
  return new vscode.Range(
    position(range.startLine, range.startColumn),
    position(range.endLine, range.endColumn),
  );
}

export function toPoint({ line, character }: vscode.Position): Point {
  return { line: line + 1, column: character };
}
