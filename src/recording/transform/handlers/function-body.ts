// Instruments a body in place:
//
//   function double(n: number): number { return 2 * n; }
//
//   function double(n: number): number {
//     const f = $t().start(0), s = f?.open(0); let v;
//     try { f?.value(1, n); return (v = (2 * n), f?.returns(v, 0), v); }
//     catch (e) { f?.threw(e, 0); throw e } finally { f?.end() }
//   }
//
// The real code adds no line breaks. The function is not wrapped in another, so `this`,
// `arguments`, `name`, `length` and the timing of its parameters' defaults stay as they are.
import ts from 'typescript';
import { isDirective, leadingStatements } from '../syntax/nodes';
import type { WalkContext } from '../walk/context';
import type { Frame } from '../walk/frame';
import { OUTERMOST_SLOT } from '../walk/ids';
import type { Walk } from '../walk/walk';
import { reportNoValue, reportValue } from './returns';

interface BodyStart {
  /** Such as `s = f?.open(0)`. */
  scopeDeclarator?: string;
  /** Such as `f?.value(1, n);`. */
  recordParameters?: string;
}

/** A body that turns out to have no sites is left as it is. */
export function visitBody(
  walk: Walk,
  body: ts.ConciseBody,
  context: WalkContext,
  { scopeDeclarator, recordParameters = '' }: BodyStart = {},
): void {
  const { edits } = walk;
  const { frame } = context;
  walk.visit(body, context);
  if (!frame.needsActivation) return;

  let opening = declareActivation(walk, frame, scopeDeclarator) + frame.temporaries.declaration;
  let closing = '';
  if (frame.hasScopes) {
    opening += `let ${frame.temp};try{${recordParameters}`;
    // A state machine has not run yet when its function returns. Its last step ends the call.
    const finalCall = frame.call(frame.stateMachine ? 'pauses' : 'end');
    closing = `${frame.catchAndFinally(OUTERMOST_SLOT, finalCall)}}`;
  }
  if (frame.stateMachine) watchSteps(walk, frame, frame.stateMachine);

  if (!ts.isBlock(body)) {
    if (frame.instrumentsReturns) reportValue(walk, frame, body);
    edits.wrap(body, `{${opening}return(`, `)}${closing}`);
    return;
  }
  if (frame.hasScopes) opening += hoistClashingFunctions(walk, body, frame);
  const lastDirective = leadingStatements(body.statements, isDirective).at(-1);
  if (lastDirective) edits.after(lastDirective.end, `;${opening}`);
  else edits.after(body.getStart() + 1, opening);
  if (frame.instrumentsReturns) edits.before(body.end - 1, `;${reportNoValue(frame)}`);
  // The body's own brace closes our `try`. A source map then places our rethrow at that brace, and
  // not at the last statement, which Node would wrongly quote for an uncaught exception.
  edits.after(body.end, closing);
}

function declareActivation(walk: Walk, frame: Frame, scopeDeclarator: string | undefined): string {
  // The body's first site lists all its sites, for the runtime to see whether any of them is on.
  const gate = frame.isGated ? frame.sites[0] : undefined;
  if (gate !== undefined) walk.sites[gate]!.gates = frame.sites;
  const activation = `${frame.activation}=${frame.newActivation(gate)}`;
  return scopeDeclarator ? `const ${activation},${scopeDeclarator};` : `const ${activation};`;
}

/** Swaps the state machine for the runtime's wrapper, which resumes the call for each step. */
function watchSteps(walk: Walk, frame: Frame, stateMachine: ts.Expression): void {
  const { temp, recordsUndefined, resultSite } = frame;
  const swap = `${temp}=${frame.call('steps', temp, recordsUndefined, resultSite)}??${temp}`;
  walk.edits.wrap(stateMachine, ...frame.tap(stateMachine, swap));
}

/**
 * Inside our `try`, the body's function declarations become block-scoped. They may then no longer
 * share a name with a `var`, a parameter or each other. Each function that does is rewritten:
 *
 *     function g() {}   ->   function s() { g = function () {} }
 *
 * Returns the code that must run first to stand in for the hoisting: `var g; s();`.
 */
function hoistClashingFunctions(walk: Walk, body: ts.Block, frame: Frame): string {
  const functions = body.statements.filter(ts.isFunctionDeclaration).filter((fn) => fn.body);
  const names = functions.map((fn) => fn.name?.text);
  let hoisting = '';
  for (const fn of functions) {
    const { name } = fn;
    if (!name) continue;
    const isDeclaredTwice = names.indexOf(name.text) !== names.lastIndexOf(name.text);
    if (!isDeclaredTwice && !frame.hoistedNames.has(name.text)) continue;
    const assigner = walk.newVariable();
    walk.edits.replace(name.getStart(), name.end, '');
    walk.edits.wrap(fn, `function ${assigner}(){${name.text}=`, '}');
    hoisting += `var ${name.text};${assigner}();`;
  }
  return hoisting;
}
