// Ties a call of the console to its line. The call itself stays as it is, and the runtime records
// what it prints. The link is made once the last argument has its value, since an argument may
// print too, and it is dropped after the call.
//
//   console.log(a, b)   ->   ($t().printed)(console.log(a, ($t().prints(site))(b)))
//
// This needs no activation. So a line is linked, and its arguments are redacted by their names, even
// where the level or a filter has switched its function off.
import ts from 'typescript';
import { nameReadBy } from '../syntax/names';
import { unwrap } from '../syntax/nodes';
import { offsetsOf } from '../syntax/offsets';
import type { WalkContext } from '../walk/context';
import type { Walk } from '../walk/walk';

const PRINTING_METHOD =
  /^(log|info|debug|warn|error|dir|dirxml|trace|assert|count|group|groupCollapsed|table|timeEnd|timeLog)$/;

export function isConsoleCall(call: ts.CallExpression): boolean {
  const { expression: callee, parent } = call;
  if (!ts.isPropertyAccessExpression(callee) || ts.isOptionalChain(call)) return false;
  const isConsole = ts.isIdentifier(callee.expression) && callee.expression.text === 'console';
  // If the program goes on to use the result, the `TypeError` that it gets quotes the call.
  const isResultUsed =
    (ts.isCallExpression(parent) ||
      ts.isPropertyAccessExpression(parent) ||
      ts.isElementAccessExpression(parent)) &&
    parent.expression === call;
  return isConsole && PRINTING_METHOD.test(callee.name.text) && !isResultUsed;
}

/** The names of an argument, with commas between. A text has those of the values that it is made of. */
function namesPrintedBy(argument: ts.Expression): string {
  const names: string[] = [];
  const pending = [argument];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const node = unwrap(next);
    if (ts.isTemplateExpression(node)) {
      pending.push(...node.templateSpans.map((span) => span.expression));
    } else if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.PlusToken) {
      pending.push(node.left, node.right);
    } else {
      names.push(nameReadBy(node));
    }
  }
  return [...new Set(names)].filter(Boolean).join(',');
}

/** Call this after the children of `call` have been visited. */
export function linkConsoleCall(
  walk: Walk,
  call: ts.CallExpression,
  source: ts.CallExpression,
  context: WalkContext,
): void {
  if (!walk.isOn(context) || !isConsoleCall(source) || !isConsoleCall(call)) return;
  const name = `console.${(source.expression as ts.PropertyAccessExpression).name.text}`;
  const argumentNames = source.arguments.map(namesPrintedBy);
  const inNoFrame = { ...context, isOutsideBody: true };
  const site = walk.addSite('output', name, offsetsOf(source), inNoFrame, {
    argumentNames: argumentNames.some(Boolean) ? argumentNames : undefined,
  });

  // A function that was turned into a string may run where there is no runtime.
  const { prefix, edits } = walk;
  const passThrough = (member: string): string =>
    `(typeof ${prefix}=="function"?${prefix}().${member}:v=>v)`;
  const link = passThrough(`prints(${site})`);
  const last = call.arguments.at(-1);
  if (last) edits.wrap(ts.isSpreadElement(last) ? last.expression : last, `${link}(`, ')');
  edits.wrap(call, `${passThrough('printed')}((${last ? '' : `${link}(),`}`, '))');
}
