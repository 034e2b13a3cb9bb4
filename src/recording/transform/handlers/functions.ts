// Function bodies are instrumented in place. Nothing is wrapped, so `this`, `arguments`, `name`,
// `length` and the timing of parameters' defaults stay as they are.
import ts from 'typescript';
import { isVoid, returnAnnotationOf } from '../syntax/annotations';
import { Frame } from '../walk/frame';
import { hasLiveLog } from './logs';
import { isDirective } from '../markers/find-markers';
import {
  boundNames,
  functionName,
  hasCall,
  isAsync,
  nameNodeOf,
  type FunctionNode,
} from '../syntax/nodes';
import { recordNames } from './variables';
import type { Place, Walk } from '../walk/walk';

function isScope(walk: Walk, fn: FunctionNode, place: Place): boolean {
  if (!walk.isOn(place)) return false;
  const { mode, all } = place.region!;
  const isChosen = place.isMarked || returnAnnotationOf(fn) !== undefined;
  if (mode === 'diagn') return isChosen && hasLiveLog(walk, fn.body, { ...place, isMarked: false });
  if (walk.callbacks.has(fn)) return isChosen;
  return isChosen || mode === 'track' || (all === true && functionName(fn) !== undefined);
}

/** The engine checks the form of such a function, and warns of any code that is added to it. */
function isAsmModule({ body }: FunctionNode): boolean {
  const first = ts.isBlock(body) ? body.statements[0] : undefined;
  return first !== undefined && isDirective(first) && /^.use asm/.test(first.getText());
}

export function visitFunction(walk: Walk, fn: FunctionNode, around: Place): void {
  if (isAsmModule(fn)) return;
  const outside = { ...around, isMarked: false, isDetached: true };
  fn.forEachChild((child) => void (child === fn.body || walk.visit(child, outside)));

  const source = walk.sourceOf(fn);
  const name = source && functionName(source);
  const frame = new Frame(walk.prefix, around.frame.depth + 1, fn);
  const owner = name ?? around.owner;
  let place: Place = { ...outside, frame, slot: 0, owner, isDetached: false };
  let opening = '';
  const adopted = source && walk.callbacks.get(source);
  if (source && isScope(walk, source, around)) {
    const site = addFunctionSite(walk, source, name ?? '(anonymous)', place);
    frame.machine = walk.pairing?.machines.get(fn);
    if (frame.machine) frame.watchesReturns = false;
    place = walk.inside(place, walk.newVariable());
    opening = `,${place.lexical}=${frame.call('open', site)}`;
  } else if (adopted !== undefined) {
    place = { ...place, lexical: walk.newVariable() };
    opening = `,${place.lexical}=${frame.call('adopt', adopted)}`;
    frame.isUsed = true;
    frame.isGated = false;
  }
  const names = fn.parameters.flatMap((parameter) => boundNames(parameter.name));
  for (const { text } of names) frame.hoistedNames.add(text);
  const hasValues = source && opening !== '' && frame.hasScopes;
  const values = hasValues ? source.parameters.map((one) => recordNames(walk, one, place)) : [];
  instrumentBody(walk, fn.body, place, opening, walk.afterPrologue(fn, values.join('')));
}

export function visitStaticBlock(
  walk: Walk,
  node: ts.ClassStaticBlockDeclaration,
  at: Place,
): void {
  const frame = new Frame(walk.prefix, at.frame.depth + 1);
  instrumentBody(walk, node.body, { ...at, frame, slot: 0, isDetached: false }, '', '');
}

function addFunctionSite(walk: Walk, fn: FunctionNode, name: string, place: Place): number {
  const type = returnAnnotationOf(fn);
  const isGenerator = fn.asteriskToken !== undefined;
  const async = (isAsync(fn) && !isGenerator) || undefined;
  const span = { start: (nameNodeOf(fn) ?? fn).getStart(), end: fn.end };
  const hasCallsInParameters = (async && fn.parameters.some(hasCall)) || undefined;
  const site = walk.site('function', name, span, place, { type, async, hasCallsInParameters });
  const canReturn = !ts.isConstructorDeclaration(fn) && !ts.isSetAccessor(fn);
  const { frame } = place;
  if (canReturn && walk.wantsName(place, name, type !== undefined) && !(type && isVoid(type))) {
    frame.resultSite = site;
    frame.recordsUndefined = type !== undefined && !isGenerator;
    frame.recordsYields = isGenerator;
  }
  frame.watchesReturns = frame.resultSite !== undefined || async === true;
  return site;
}

function instrumentBody(
  walk: Walk,
  body: ts.ConciseBody,
  place: Place,
  opening: string,
  parameters: string,
): void {
  const { edits } = walk;
  const { frame } = place;
  walk.visit(body, place);
  if (!frame.isUsed) return;

  const gate = frame.isGated ? frame.sites[0] : undefined;
  if (gate !== undefined) walk.sites[gate]!.gates = frame.sites;
  const declarations = `const ${frame.self}=${frame.start(gate)}${opening};`;
  const enter = frame.hasScopes ? `let ${frame.temp};try{${parameters}` : '';
  // A state machine has yet to run when its function returns. Its last step ends the call.
  const last = frame.call(frame.machine ? 'pauses' : 'end');
  const exit = frame.hasScopes ? `${frame.handlers(0, last)}}` : '';
  if (frame.machine) edits.wrap(frame.machine, ...stepping(frame, frame.machine));
  if (!ts.isBlock(body)) {
    if (frame.watchesReturns) edits.wrap(body, ...returning(frame, body));
    edits.wrap(body, `{${declarations}${enter}return(`, `)}${exit}`);
    return;
  }
  const hoisting = frame.hasScopes ? hoistClashingFunctions(walk, body, frame) : '';
  const firstCode = body.statements.findIndex((statement) => !isDirective(statement));
  const lastDirective = body.statements.slice(0, firstCode < 0 ? undefined : firstCode).at(-1);
  const start = lastDirective?.end ?? body.getStart() + 1;
  edits.after(start, `${lastDirective ? ';' : ''}${declarations}${enter}${hoisting}`);
  if (frame.watchesReturns) edits.before(body.end - 1, `;${returningNothing(frame)}`);
  // The body's own brace closes our `try`, so a source map puts our rethrow there and not on the
  // last statement, which Node would quote for an uncaught exception.
  edits.after(body.end, exit);
}

function returning(frame: Frame, value: ts.Expression): [string, string] {
  return frame.passing(value, frame.call('returns', frame.temp, frame.resultSite));
}

function stepping(frame: Frame, machine: ts.Expression): [string, string] {
  const { temp, recordsUndefined, resultSite } = frame;
  const standIn = frame.call('steps', temp, String(recordsUndefined), resultSite);
  return frame.passing(machine, `${temp}=${standIn}??${temp}`);
}

function returningNothing(frame: Frame): string {
  return frame.call('returns', 'void 0', frame.recordsUndefined ? frame.resultSite : undefined);
}

export function visitReturn(walk: Walk, node: ts.ReturnStatement, place: Place): void {
  const { frame } = place;
  const { expression } = node;
  walk.visit(expression, place);
  if (!expression) {
    // It stays bare: in an async generator, `return undefined` takes one more microtask.
    if (frame.watchesReturns)
      walk.edits.wrap(node, `try{${returningNothing(frame)};`, '}finally{}');
    return;
  }
  if (frame.watchesReturns) walk.edits.wrap(expression, ...returning(frame, expression));
  if (frame.isAsyncGenerator) {
    // There `return` awaits its value.
    walk.edits.wrap(expression, ...frame.passing(expression, frame.call('pauses')), frame.ifScoped);
  }
}

/**
 * Inside our `try`, a body's functions become block-scoped, and then may not share a name with a
 * `var` or with each other. Such a one is turned into an assignment that runs first.
 */
function hoistClashingFunctions(walk: Walk, body: ts.Block, frame: Frame): string {
  const functions = body.statements.filter(ts.isFunctionDeclaration).filter((fn) => fn.body);
  const names = functions.map((fn) => fn.name?.text);
  let hoisting = '';
  for (const fn of functions) {
    const { name } = fn;
    const isRepeated = names.indexOf(name?.text) !== names.lastIndexOf(name?.text);
    if (!name || !(isRepeated || frame.hoistedNames.has(name.text))) continue;
    const assign = walk.newVariable();
    walk.edits.replace(name.getStart(), name.end, '');
    walk.edits.wrap(fn, `function ${assign}(){${name.text}=`, '}');
    hoisting += `var ${name.text};${assign}();`;
  }
  return hoisting;
}
