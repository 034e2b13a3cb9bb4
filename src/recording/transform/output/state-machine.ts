// For ES5, compilers turn the body of an async function or a generator into a state machine:
//
//   function () { var x; return __generator(this, function (_a) { switch (_a.label) { … } }); }
//
// The inner function is the step. It runs once for each stretch between two `await`s.
import ts from 'typescript';
import { isFunctionNode, type FunctionNode } from '../syntax/nodes';

/** The helpers of TypeScript, SWC and Babel that make a machine. */
const HELPER = /(__|_ts_)generator\b|regenerator.*\.w(rap)?\)?$/is;

export interface Machine {
  call: ts.CallExpression;
  step: FunctionNode;
}

/** The machine that `fn` returns, if it does. */
export function machineOf({ body }: FunctionNode): Machine | undefined {
  const call = ts.isBlock(body) ? body.statements.findLast(ts.isReturnStatement)?.expression : body;
  if (!call || !ts.isCallExpression(call)) return undefined;
  const step = call.arguments.find((argument) => ts.isFunctionExpression(argument));
  return step && HELPER.test(call.expression.getText()) ? { call, step } : undefined;
}

/** The function around `node`. A machine's step counts as a part of the function that makes it. */
export function ownerOf(node: ts.Node): FunctionNode | undefined {
  const fn = ts.findAncestor(node, isFunctionNode);
  const outer = fn && ts.findAncestor(fn.parent, isFunctionNode);
  return outer && machineOf(outer)?.step === fn ? outer : fn;
}

/** The `switch` that picks the stretch to run. A step with one stretch may have none. */
export function dispatchOf({ step }: Machine): ts.SwitchStatement | undefined {
  const state = step.parameters[0]?.name.getText();
  const search = (node: ts.Node): ts.SwitchStatement | undefined => {
    if (ts.isSwitchStatement(node))
      return node.expression.getText().startsWith(`${state}.`) ? node : undefined;
    const mayHoldIt = ts.isBlock(node) || ts.isIterationStatement(node, false);
    return mayHoldIt ? node.forEachChild(search) : undefined;
  };
  return search(step.body);
}

/** The statements that a call of `fn` runs first: those before its machine, then its first stretch. */
export function firstStatementsOf(fn: FunctionNode, machine: Machine): ts.Statement[] {
  const own = ts.isBlock(fn.body) ? fn.body.statements : [];
  const stretch = dispatchOf(machine)?.caseBlock.clauses[0] ?? (machine.step.body as ts.Block);
  return [...own.filter(({ end }) => end <= machine.call.pos), ...stretch.statements];
}
