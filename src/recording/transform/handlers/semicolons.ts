// In code without semicolons, a parenthesis that we add could turn two statements into one call.
// These edits keep them apart:
//
//   a = b          a = b
//   yield     ->   0,(f?.pauses(), v = (yield), f?.resumes(), v);
import ts from 'typescript';
import type { WalkContext } from '../walk/context';
import type { Walk } from '../walk/walk';

/** For the statements and class fields that end with a semicolon, written or not. */
export function visitStatement(walk: Walk, node: ts.Node, context: WalkContext): void {
  walk.visitChildren(node, context);
  keepStatementApart(walk, node);
}

/** Call this after all the other edits to the statement. */
export function keepStatementApart({ edits }: Walk, statement: ts.Node): void {
  if (ts.isExpressionStatement(statement) && edits.opensParenthesisAt(statement.getStart())) {
    edits.before(statement.getStart(), '0,');
  }
  const hasSemicolon = statement.getSourceFile().text[statement.end - 1] === ';';
  if (!hasSemicolon && edits.endsAt(statement.end)) edits.after(statement.end, ';');
}
