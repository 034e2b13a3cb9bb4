// The model counts lines from 1, and VS Code from 0. Both count columns from 0, in UTF-16 units.
import * as vscode from 'vscode';
import type { Point, SourceRange } from '../common/model/location';

export function toEditorRange(range: SourceRange): vscode.Range {
  return new vscode.Range(
    toPosition(range.startLine, range.startColumn),
    toPosition(range.endLine, range.endColumn),
  );
}

export function toPoint({ line, character }: vscode.Position): Point {
  return { line: line + 1, column: character };
}

/** The range between two offsets in the document's text. */
export function rangeBetween(
  document: vscode.TextDocument,
  startOffset: number,
  endOffset: number,
): vscode.Range {
  return new vscode.Range(document.positionAt(startOffset), document.positionAt(endOffset));
}

/** A trace may hold any numbers, and VS Code throws on a negative position. */
function toPosition(line: number, column: number): vscode.Position {
  return new vscode.Position(Math.max(0, line - 1), Math.max(0, column));
}
