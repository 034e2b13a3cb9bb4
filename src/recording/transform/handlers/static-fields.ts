// Lets a static method read the private static fields of its class. For an older target, a compiler
// keeps each of them in a variable, which holds a box or a `WeakMap`:
//
//   _A_x = { value: 1 };                      tsc
//   var _x = { _: 1 };                        Babel
//   var _x = { writable: true, value: 1 };    SWC
//   __privateAdd(_A, _x, 1);                  esbuild
import ts from 'typescript';
import { descendants, isPlainAssignment } from '../syntax/nodes';
import { isPrivateField, privateFieldsOf, quotedName } from '../syntax/private-members';
import type { Walk } from '../walk/walk';
import { asFieldSetup, isBoxOf } from './lowered-fields';
import { isSwitchedOff, pairFields, readStatement, sourceFieldOf } from './private-fields';

/** Compiled code that gives a static field its first value. */
interface StaticSetup {
  node: ts.Node;
  variable: string;
  isBoxed: boolean;
}

/** Compiled code that has the form of a set-up. */
interface Candidate {
  variable: string;
  value: ts.Expression | undefined;
}

type StaticSetups = Map<ts.PropertyDeclaration, StaticSetup>;

/** Finding the set-ups takes a pass over the whole file, which its static methods share. */
const setupsByWalk = new WeakMap<Walk, StaticSetups>();

/** The code of the runtime's `StaticReader`. It must be put inside `method`. */
export function staticFieldReader(
  walk: Walk,
  method: ts.Node,
  sourceClass: ts.ClassLikeDeclaration,
): string | undefined {
  const wanted = privateFieldsOf(sourceClass, { areStatic: true });
  if (wanted.length === 0) return undefined;
  const node = ts.findAncestor(method, ts.isClassLike);
  const pairs = pairFields(walk, node ? privateFieldsOf(node, { areStatic: true }) : []);
  const { prefix } = walk;
  const statements = wanted.map((source) => {
    const isLowered = !pairs.has(source) && !isSwitchedOff(walk, source);
    const setup = isLowered ? setupsOf(walk, method, source).get(source) : undefined;
    if (!setup || isShadowedIn(method, setup)) return readStatement(walk, source, pairs);
    return `${prefix}lowered(${quotedName(source)},${setup.variable},${setup.isBoxed});`;
  });
  return `function(${prefix}o,${prefix}add,${prefix}lowered){${statements.join('')}}`;
}

/** The two nodes are any of the compiled file and of its source. */
function setupsOf(walk: Walk, compiled: ts.Node, source: ts.Node): StaticSetups {
  let setups = setupsByWalk.get(walk);
  if (setups) return setups;
  setups = new Map();
  const fields = [...descendants(source.getSourceFile())].filter(isPrivateField);
  // A set-up is met before any code in the field's initializer that only looks like one.
  for (const node of descendants(compiled.getSourceFile())) {
    const candidate = asStaticSetup(node);
    if (!candidate) continue;
    const field = ts.isCallExpression(node)
      ? sourceFieldOf(walk, node)
      : (babelFieldOf(walk, candidate, fields) ?? onlyFieldIn(walk, node));
    if (!field || setups.has(field)) continue;
    const isBoxed = isBoxOf(field, candidate.value);
    if (isBoxed || ts.isCallExpression(node)) {
      setups.set(field, { node, variable: candidate.variable, isBoxed });
    }
  }
  setupsByWalk.set(walk, setups);
  return setups;
}

function asStaticSetup(node: ts.Node): Candidate | undefined {
  if (ts.isCallExpression(node)) {
    const [setup] = asFieldSetup(node);
    return setup && { variable: setup.map, value: setup.value };
  }
  const [name, value] = isPlainAssignment(node)
    ? [node.left, node.right]
    : ts.isVariableDeclaration(node)
      ? [node.name, node.initializer]
      : [];
  const mayBeBox = name && value && ts.isIdentifier(name) && ts.isObjectLiteralExpression(value);
  return mayBeBox ? { variable: name.text, value } : undefined;
}

/**
 * Babel maps only the value in a box to the source, and a field need not have one. But it calls the
 * box after the field, as `_count` or `_count2`, which is enough if only one field has that name.
 */
function babelFieldOf(
  walk: Walk,
  { variable, value: box }: Candidate,
  fields: ts.PropertyDeclaration[],
): ts.PropertyDeclaration | undefined {
  const contents = box && ts.isObjectLiteralExpression(box) ? box.properties[0] : undefined;
  if (!contents || !ts.isPropertyAssignment(contents) || contents.name.getText() !== '_') return;
  const stemOf = (name: string): string => name.replace(/^#?_*|\d+$/g, '');
  const named = fields.filter(({ name }) => stemOf(name.getText()) === stemOf(variable));
  if (named.length === 1) return variable.startsWith('_') ? named[0] : undefined;
  const mapped = onlyFieldIn(walk, contents.initializer);
  return named.find((field) => field === mapped);
}

/** The private field that all of some compiled code comes from. */
function onlyFieldIn(walk: Walk, compiled: ts.Node): ts.PropertyDeclaration | undefined {
  const origins = walk.pairing?.originsOf(compiled) ?? [];
  const [first, ...rest] = origins.map((origin) => ts.findAncestor(origin, isPrivateField));
  return rest.every((field) => field === first) ? first : undefined;
}

/** With short names, a method that does not use the variable may have another of that name. */
function isShadowedIn(method: ts.Node, { node: setup, variable }: StaticSetup): boolean {
  const holdsSetup = ({ pos, end }: ts.Node): boolean => pos <= setup.pos && setup.end <= end;
  const outermost = ts.findAncestor(method, ({ parent }) => holdsSetup(parent))!;
  return [...descendants(outermost)].some((node) => {
    const { name } = node as ts.NamedDeclaration;
    const isMember = ts.isPropertyAccessExpression(node) || ts.isObjectLiteralElement(node);
    return !isMember && name !== undefined && ts.isIdentifier(name) && name.text === variable;
  });
}
