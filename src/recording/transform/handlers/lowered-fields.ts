// For an older target, a compiler keeps each private field in a `WeakMap`, which the constructor
// fills. We hand those maps to the runtime just before that:
//
//   _A_x.set(this, 1);                                                    tsc
//   _classPrivateFieldInitSpec(this, _x, 1);                              Babel
//   _class_private_field_init(this, _x, { writable: true, value: 1 });    SWC
//   __privateAdd(this, _x, 1);                                            esbuild
//
//   ->   $t().loweredFields(this, _x, [["#x", _x, false]]), __privateAdd(this, _x, 1);
//
// The helpers may have been renamed, so such a call is known by its shape and by the source map.
import ts from 'typescript';
import { isCommaExpression, unwrap, type FunctionNode } from '../syntax/nodes';
import { isStatic, privateFieldsOf, quotedName } from '../syntax/private-members';
import type { Walk } from '../walk/walk';
import { callFile, isSwitchedOff, sourceFieldOf } from './private-fields';

const BOX_KEYS: unknown[] = ['value', '_'];

/** A call that may give an instance one of its private fields. */
interface FieldSetup {
  call: ts.CallExpression;
  /** `this`, or the variable that stands for it. */
  instance: string;
  map: string;
  value: ts.Expression | undefined;
}

/** Does nothing unless `fn` is a compiled constructor that sets up such fields. */
export function exposeLoweredFields(walk: Walk, fn: FunctionNode): void {
  if (!walk.pairing || !ts.isBlock(fn.body)) return;
  const setups = new Map<ts.PropertyDeclaration, FieldSetup>();
  for (const statement of fn.body.statements.filter(ts.isExpressionStatement)) {
    for (const setup of operandsOf(statement.expression).flatMap(asFieldSetup)) {
      const field = sourceFieldOf(walk, setup.call);
      if (field && !isStatic(field) && !isSwitchedOff(walk, field)) setups.set(field, setup);
    }
  }
  const [first] = setups;
  if (!first) return;
  const [{ parent: sourceClass }, { call, instance, map }] = first;
  const rows = privateFieldsOf(sourceClass, { areStatic: false }).map((field) => {
    const setup = setups.get(field);
    const isBoxed = isBoxOf(field, setup?.value);
    return `[${quotedName(field)},${setup?.map ?? 'void 0'},${isBoxed}]`;
  });
  const announcement = callFile(walk, `loweredFields(${instance},${map},[${rows.join(',')}])`);
  walk.edits.before(call.getStart(), `${announcement},`, () => walk.sites.length > 0);
}

function operandsOf(expression: ts.Expression): ts.Expression[] {
  const operands = [];
  let rest = expression;
  for (; isCommaExpression(rest); rest = rest.left) operands.push(rest.right);
  return [rest, ...operands.reverse()];
}

/** Gives a list of one or none. */
export function asFieldSetup(call: ts.Expression): FieldSetup[] {
  if (!ts.isCallExpression(call)) return [];
  const { expression: callee } = call;
  const [target, ...rest] = call.arguments;
  const isMapSet = ts.isPropertyAccessExpression(callee) && callee.name.text === 'set';
  const [map, value] = isMapSet ? [callee.expression, ...rest] : rest;
  const instance = target && instanceIn(target);
  return instance && map && ts.isIdentifier(map) ? [{ call, instance, map: map.text, value }] : [];
}

/** For ES5, a derived class has `_this`, or `_assertThisInitialized(_this)`. */
function instanceIn(target: ts.Expression): string | undefined {
  const inner = ts.isCallExpression(target) ? target.arguments[0] : target;
  if (inner?.kind === ts.SyntaxKind.ThisKeyword) return 'this';
  return inner && ts.isIdentifier(inner) ? inner.text : undefined;
}

/** Whether the compiler has put the field's first `value` in a box, such as `{ value: 1 }`. */
export function isBoxOf(field: ts.PropertyDeclaration, value: ts.Expression | undefined): boolean {
  // The program's own value may look like a box too.
  return boxCount(value) > boxCount(field.initializer);
}

function boxCount(expression: ts.Expression | undefined): number {
  const literal = expression && unwrap(expression);
  if (!literal || !ts.isObjectLiteralExpression(literal)) return 0;
  const [contents, ...others] = literal.properties.filter(
    ({ name }) => name?.getText() !== 'writable',
  );
  if (!contents || others.length > 0 || !BOX_KEYS.includes(contents.name?.getText())) return 0;
  return 1 + (ts.isPropertyAssignment(contents) ? boxCount(contents.initializer) : 0);
}
