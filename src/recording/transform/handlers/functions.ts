// Decides whether a function's calls are recorded, and gives each body a `Frame` of its own.
// function-body.ts shows the code that a body gets.
import ts from 'typescript';
import { ANONYMOUS_NAME, type SiteIndex } from '../../../common/model/site';
import { isVoid, returnAnnotationOf } from '../syntax/annotations';
import { boundNames, functionName, nameNodeOf } from '../syntax/names';
import { containsCall, isAsync, isDirective, isFunctionNode } from '../syntax/nodes';
import type { FunctionNode } from '../syntax/nodes';
import { namesReturnedBy } from '../syntax/value-names';
import { insideScope, type WalkContext } from '../walk/context';
import { Frame } from '../walk/frame';
import { OUTERMOST_SLOT } from '../walk/ids';
import type { Walk } from '../walk/walk';
import { visitBody } from './function-body';
import { containsRecordingLog } from './logs';
import { exposeLoweredFields } from './lowered-fields';
import { recordReceiver } from './receivers';
import { recordVariables } from './variables';

export function visitFunction(
  walk: Walk,
  fn: ts.FunctionLikeDeclaration,
  context: WalkContext,
): void {
  context.frame.noteFunction(fn);
  // An overload or an abstract method has no body.
  if (!isFunctionNode(fn)) return walk.visitChildren(fn, context);
  if (isAsmModule(fn)) return;
  exposeLoweredFields(walk, fn);
  const inHead = { ...context, isMarkerTarget: false, isOutsideBody: true };
  fn.forEachChild((child) => {
    if (child !== fn.body) walk.visit(child, inHead);
  });

  const source = walk.sourceOf(fn);
  const name = source && functionName(source);
  const frame = new Frame(walk.prefix, context.frame.depth + 1, fn);
  for (const parameter of fn.parameters) {
    for (const { text } of boundNames(parameter.name)) frame.hoistedNames.add(text);
  }
  const inBody: WalkContext = {
    ...inHead,
    frame,
    slot: OUTERMOST_SLOT,
    enclosingName: name ?? context.enclosingName,
    isOutsideBody: false,
  };
  const logScope = source && walk.logCallbacks.get(source);
  if (source && isRecordedAsCall(walk, source, context)) {
    visitRecordedCall(walk, fn, source, name ?? ANONYMOUS_NAME, inBody);
  } else if (logScope !== undefined) {
    visitLogCallback(walk, fn, logScope, inBody);
  } else {
    visitBody(walk, fn.body, inBody);
  }
}

/** The engine validates an asm.js module, and prints a warning if any code is added to it. */
function isAsmModule({ body }: FunctionNode): boolean {
  const first = ts.isBlock(body) ? body.statements[0] : undefined;
  return first !== undefined && isDirective(first) && /^.use asm/.test(first.getText());
}

function isRecordedAsCall(walk: Walk, source: FunctionNode, context: WalkContext): boolean {
  if (!walk.isOn(context)) return false;
  const { mode, all } = context.marker!;
  const isAskedFor = context.isMarkerTarget || returnAnnotationOf(source) !== undefined;
  if (mode === 'diagn') {
    const inBody = { ...context, isMarkerTarget: false };
    return isAskedFor && containsRecordingLog(walk, source.body, inBody);
  }
  // A log's callback runs in the log's scope, so `track` and `all` do not give it a second one.
  if (walk.logCallbacks.has(source)) return isAskedFor;
  return isAskedFor || mode === 'track' || (all === true && functionName(source) !== undefined);
}

function visitRecordedCall(
  walk: Walk,
  fn: FunctionNode,
  source: FunctionNode,
  name: string,
  inBody: WalkContext,
): void {
  const { frame } = inBody;
  const site = addFunctionSite(walk, source, name, inBody);
  frame.stateMachine = walk.pairing?.stateMachines.get(fn);
  // Such a function returns its state machine. The result comes from the machine's last step.
  if (frame.stateMachine) frame.instrumentsReturns = false;
  const inCall = insideScope(inBody, walk.newVariable());
  const receiver = recordReceiver(walk, fn, source, inCall);
  const records = source.parameters.map((parameter) => recordVariables(walk, parameter, inCall));
  visitBody(walk, fn.body, inCall, {
    scopeDeclarator: `${inCall.scopeVariable}=${frame.call('open', site)}`,
    recordParameters: receiver + walk.insertAfterPrologue(fn, records.join('')),
  });
}

/** The callback of `log.entry` or `log.block` puts its own logs under that log's scope. */
function visitLogCallback(
  walk: Walk,
  fn: FunctionNode,
  logScope: SiteIndex,
  inBody: WalkContext,
): void {
  const { frame } = inBody;
  frame.needsActivation = true;
  frame.isGated = false;
  const scopeVariable = walk.newVariable();
  const scopeDeclarator = `${scopeVariable}=${frame.call('adopt', logScope)}`;
  visitBody(walk, fn.body, { ...inBody, scopeVariable }, { scopeDeclarator });
}

/** Adds the site for the function's calls, and notes on the frame how to record its result. */
function addFunctionSite(
  walk: Walk,
  source: FunctionNode,
  name: string,
  context: WalkContext,
): SiteIndex {
  const { frame } = context;
  const type = returnAnnotationOf(source);
  const isGenerator = source.asteriskToken !== undefined;
  const returnsPromise = isAsync(source) && !isGenerator;
  const offsets = { start: (nameNodeOf(source) ?? source).getStart(), end: source.end };
  // `undefined` in place of `false` keeps a flag out of the table of sites.
  const site = walk.addSite('function', name, offsets, context, {
    type,
    otherNames: namesReturnedBy(source),
    async: returnsPromise || undefined,
    hasCallsInParameters: (returnsPromise && source.parameters.some(containsCall)) || undefined,
  });
  const hasResult =
    !ts.isConstructorDeclaration(source) && !ts.isSetAccessor(source) && !(type && isVoid(type));
  if (hasResult && walk.recordsName(context, name, type !== undefined)) {
    frame.resultSite = site;
    frame.recordsUndefined = type !== undefined && !isGenerator;
    frame.recordsYields = isGenerator;
  }
  frame.instrumentsReturns = frame.resultSite !== undefined || returnsPromise;
  return site;
}
