// A branch is named after its condition and outcome:
//
//   if (a) x();          if (a): true
//   else if (b) y();     else if (b): true
//   else z();            else if (b): false
//
// The branches of `a ? x : b ? y : z` have the same names.
import ts from 'typescript';
import { abbreviate } from '../../../common/model/text';
import { labelOf } from './names';

const MAX_CONDITION_LENGTH = 60;
const MAX_CASE_LENGTH = 40;

export interface BranchName {
  name: string;
  /** What the include and exclude filters call the branch. Users' patterns rely on these names. */
  filterName: string;
}

type Choice = ts.IfStatement | ts.ConditionalExpression;

export const CATCH_NAME: BranchName = { name: 'catch', filterName: 'catch' };

export function outcomeName(choice: Choice, outcome: boolean): BranchName {
  const keyword = continuesChain(choice) ? 'else if' : 'if';
  const condition = ts.isIfStatement(choice) ? choice.expression : choice.condition;
  return {
    name: `${keyword} (${conditionText(condition)}): ${outcome}`,
    filterName: outcome ? 'then' : 'else',
  };
}

/** Such as `switch (n): case 1, case 2`, for clauses that share their statements. */
export function clausesName(
  statement: ts.SwitchStatement,
  clauses: ts.CaseOrDefaultClause[],
): BranchName {
  const labels = clauses.map((clause) =>
    ts.isCaseClause(clause) ? `case ${labelOf(clause.expression, MAX_CASE_LENGTH)}` : 'default',
  );
  const filterName = labels.join(', ');
  return { name: `switch (${conditionText(statement.expression)}): ${filterName}`, filterName };
}

function continuesChain(choice: Choice): boolean {
  const { parent } = choice;
  if (ts.isIfStatement(parent)) return parent.elseStatement === choice;
  return ts.isConditionalExpression(parent) && parent.whenFalse === choice;
}

/** One short line. It has no comments, since a `//` would seem to comment out all that follows. */
function conditionText(condition: ts.Expression): string {
  if (ts.isParenthesizedExpression(condition)) return conditionText(condition.expression);
  let text = '';
  const pending: ts.Node[] = [condition];
  while (pending.length > 0 && text.length <= MAX_CONDITION_LENGTH) {
    const node = pending.pop()!;
    if (ts.isJSDoc(node)) continue;
    if (ts.isToken(node)) {
      const isSpaced = text !== '' && node.getStart() > node.pos;
      text += (isSpaced ? ' ' : '') + node.getText().replace(/\s*\n\s*/g, ' ');
    } else {
      for (const child of [...node.getChildren()].reverse()) pending.push(child);
    }
  }
  return abbreviate(text, MAX_CONDITION_LENGTH);
}
