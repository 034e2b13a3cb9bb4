// For ES5, compilers turn the body of an async function or a generator into a state machine:
//
//   function () { var x; return __generator(this, function (_a) { switch (_a.label) { … } }); }
//
// The inner function is the *step*. It is called again after each `await`, and its `switch` picks
// the part of the body to run.
import ts from 'typescript';
import { isFunctionNode, type FunctionNode } from '../syntax/nodes';

/** The helpers with which TypeScript, SWC and Babel create a state machine. */
const HELPER = /(__|_ts_)generator\b|regenerator.*\.w(rap)?\)?$/is;

export interface StateMachine {
  /** The call of the helper. */
  call: ts.CallExpression;
  step: FunctionNode;
}

/** The state machine that a function returns, if it returns one. */
export function stateMachineOf({ body }: FunctionNode): StateMachine | undefined {
  const call = ts.isBlock(body) ? body.statements.findLast(ts.isReturnStatement)?.expression : body;
  if (!call || !ts.isCallExpression(call)) return undefined;
  const step = call.arguments.find((argument) => ts.isFunctionExpression(argument));
  return step && HELPER.test(call.expression.getText()) ? { call, step } : undefined;
}

/** The function around `node`. A step counts as part of the function that creates its machine. */
export function enclosingFunction(node: ts.Node): FunctionNode | undefined {
  const fn = ts.findAncestor(node, isFunctionNode);
  const outer = fn && ts.findAncestor(fn.parent, isFunctionNode);
  return outer && stateMachineOf(outer)?.step === fn ? outer : fn;
}

/** The step's `switch` on the state. A body with no `await` may have none. */
export function stateSwitchOf({ step }: StateMachine): ts.SwitchStatement | undefined {
  const state = step.parameters[0]?.name.getText();
  const search = (node: ts.Node): ts.SwitchStatement | undefined => {
    if (ts.isSwitchStatement(node)) {
      return node.expression.getText().startsWith(`${state}.`) ? node : undefined;
    }
    const mayContainIt = ts.isBlock(node) || ts.isIterationStatement(node, false);
    return mayContainIt ? node.forEachChild(search) : undefined;
  };
  return search(step.body);
}

/** The statements that a call runs first: those before the machine, then its first state's. */
export function firstStatementsOf(fn: FunctionNode, machine: StateMachine): ts.Statement[] {
  const ownStatements = ts.isBlock(fn.body) ? fn.body.statements : [];
  const beforeMachine = ownStatements.filter(({ end }) => end <= machine.call.pos);
  const firstState =
    stateSwitchOf(machine)?.caseBlock.clauses[0] ?? (machine.step.body as ts.Block);
  return [...beforeMachine, ...firstState.statements];
}
