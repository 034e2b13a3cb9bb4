// Records `this`. A method has it first, like a parameter. A constructor has it as its result, since
// at the start it is empty or, before `super()`, does not exist:
//
//   m() { … }              ->   f?.receiver(1, this); …
//   static m() { … }       ->   f?.receiver(1, $t().statics(this)); …
//   constructor() { … }    ->   try { … } finally { try { f?.returns(this, 1) } catch {} }
import ts from 'typescript';
import type { SiteIndex } from '../../../common/model/site';
import { receiverOf, returnsValue, usesThis, type Receiver } from '../syntax/methods';
import { descendants, isAsync, isFunctionNode, type FunctionNode } from '../syntax/nodes';
import { offsetsOf } from '../syntax/offsets';
import type { WalkContext } from '../walk/context';
import type { Walk } from '../walk/walk';
import { staticFieldReader } from './static-fields';

/** Returns the code for the start of the body. `context` is the one inside the call's scope. */
export function recordReceiver(
  walk: Walk,
  fn: FunctionNode,
  source: FunctionNode,
  context: WalkContext,
): string {
  const receiver = receiverOf(source);
  if (!receiver || !walk.recordsName(context, 'this', receiver.isDeclared)) return '';
  if (receiver.kind === 'new') return recordNewObject(walk, fn, source, receiver, context);
  let value = walk.pairing ? compiledThis(walk, fn, source) : 'this';
  if (value === undefined) return '';
  if (receiver.kind === 'class') {
    const reader = staticFieldReader(walk, fn, source.parent as ts.ClassLikeDeclaration);
    value = `${walk.prefix}().statics(${value}${reader ? `,${reader}` : ''})`;
  }
  return `${context.frame.call('receiver', addSite(walk, source, receiver, context), value)};`;
}

function recordNewObject(
  walk: Walk,
  fn: FunctionNode,
  source: FunctionNode,
  receiver: Receiver,
  context: WalkContext,
): string {
  const { frame } = context;
  const mayReturnAnother = returnsValue(source);
  // For ES5, a derived class's constructor is a function that returns what `super()` gave it.
  if (!ts.isConstructorDeclaration(fn) && isDerived(source.parent as ts.ClassLikeDeclaration)) {
    if (mayReturnAnother) return '';
    frame.resultSite = addSite(walk, source, receiver, context);
    frame.instrumentsReturns = true;
    return '';
  }
  const site = addSite(walk, source, receiver, context);
  const record = mayReturnAnother
    ? frame.call('receiver', site, 'this')
    : frame.call('returns', 'this', site);
  // Reading `this` throws if `super()` has not returned.
  walk.edits.before(fn.body.end - 1, `}finally{try{${record}}catch{}}`);
  return 'try{';
}

function addSite(
  walk: Walk,
  source: FunctionNode,
  { place, annotation }: Receiver,
  context: WalkContext,
): SiteIndex {
  const offsets = offsetsOf(place ?? source.getFirstToken() ?? source);
  // Programs rely on where `nan` throws, and it has never looked at `this`.
  return walk.addSite('receiver', 'this', offsets, context, { type: annotation, nan: undefined });
}

function isDerived({ heritageClauses }: ts.ClassLikeDeclaration): boolean {
  return heritageClauses?.some(({ token }) => token === ts.SyntaxKind.ExtendsKeyword) ?? false;
}

/** The compiled code that reads the source function's `this`, unless we cannot be sure of it. */
function compiledThis(walk: Walk, fn: FunctionNode, source: FunctionNode): string | undefined {
  if (ts.isArrowFunction(source)) {
    return ts.isArrowFunction(fn) && usesThis(fn) ? 'this' : thisOfArrow(fn, source);
  }
  // Babel turns a private accessor into a function that takes the instance first.
  if (ts.isAccessor(source) && fn.parameters.length > source.parameters.length) {
    return fn.parameters[0]!.name.getText();
  }
  const wrapperReturn = isAsync(source) && !isAsync(fn) ? returnThatRuns(walk, fn) : undefined;
  if (!wrapperReturn) return 'this';
  // Not every compiler passes `this` on from the plain wrapper to the async body.
  const variable = walk.newVariable();
  walk.edits.before(wrapperReturn.getStart(), `var ${variable}=this;`);
  return variable;
}

/** An arrow function that has become a plain one reads a variable such as `_this`. */
function thisOfArrow(fn: FunctionNode, source: FunctionNode): string | undefined {
  const aliases = [...descendants(fn.body)]
    .filter(ts.isIdentifier)
    .filter(({ text }) => /^_this_?\d*$/.test(text) && !source.getText().includes(text));
  const declared = aliases.filter(({ parent }) => ts.isVariableDeclaration(parent));
  const outer = aliases.find((alias) => !declared.some(({ text }) => text === alias.text));
  return outer?.text ?? (usesThis(fn) ? 'this' : undefined);
}

/** The statement `return helper(fn)`, or such as `return helper(fn).call(this)`, in a wrapper. */
function returnThatRuns(walk: Walk, fn: FunctionNode): ts.ReturnStatement | undefined {
  let node = fn.parent;
  while (
    ts.isCallExpression(node) ||
    ts.isPropertyAccessExpression(node) ||
    ts.isParenthesizedExpression(node)
  ) {
    node = node.parent;
  }
  if (!ts.isReturnStatement(node)) return undefined;
  const wrapper = node.parent.parent;
  return isFunctionNode(wrapper) && !walk.sourceOf(wrapper) ? node : undefined;
}
