// Lets the runtime read the private fields of every class in a file that has trace code:
//
//   class A {                class A {
//     #x = 1;          ->      #s1(o, add) { #x in o && add("#x", o.#x); }
//   }                          #s2 = $t().privateFields(this, this.#s1);
//                              #x = 1;
//                            }
//
// Private members cannot be seen from outside. A static block would run less often, but it changes
// how compilers name and decorate the class, and adds a function to V8's coverage. The reader is a
// method because a closure could keep the first instance alive.
//
// lowered-fields.ts is for fields that the project's compiler has turned into `WeakMap`s, and
// static-fields.ts for those of the class itself.
import ts from 'typescript';
import { fieldDeclaredAt, isReadWithoutCode } from '../syntax/private-members';
import { privateFieldsOf, quotedName } from '../syntax/private-members';
import type { Walk } from '../walk/walk';

/** Maps a field in the source to its declaration in the code that is being walked. */
type FieldPairs = Map<ts.PropertyDeclaration, ts.PropertyDeclaration>;

export function exposePrivateFields(walk: Walk, node: ts.ClassLikeDeclaration): void {
  const pairs = pairFields(walk, privateFieldsOf(node, { areStatic: false }));
  const [first] = pairs;
  if (!first) return;
  const [source, field] = first;
  const wanted = privateFieldsOf(source.parent, { areStatic: false });
  if (wanted.every((each) => isSwitchedOff(walk, each))) return;
  const reader = `#${walk.newVariable()}`;
  const announcement = callFile(walk, `privateFields(this,this.${reader})`);
  const body = wanted.map((each) => readStatement(walk, each, pairs)).join('');
  const members = `${reader}(${walk.prefix}o,${walk.prefix}add){${body}}#${walk.newVariable()}=${announcement};`;
  walk.edits.before(field.getStart(), members, () => walk.sites.length > 0);
}

/** A call of a method of the `TracedFile`. It is skipped in a class whose text runs elsewhere. */
export function callFile({ prefix }: Walk, call: string): string {
  return `typeof ${prefix}=="function"&&${prefix}().${call}`;
}

/** Whether the innermost marker around a field in the source is `off`. */
export function isSwitchedOff({ markers }: Walk, field: ts.Node): boolean {
  const marked = ts.findAncestor(field, (node) => markers.byNode.has(node));
  return (marked ? markers.byNode.get(marked) : markers.file)?.mode === 'off';
}

/** The source's private field that some compiled code declares or initialises. */
export function sourceFieldOf(walk: Walk, compiled: ts.Node): ts.PropertyDeclaration | undefined {
  const origins = walk.pairing?.originsOf(compiled) ?? [];
  return origins.map(fieldDeclaredAt).find((field) => field !== undefined);
}

/** A compiler may rename the fields, and add some of its own. */
export function pairFields(walk: Walk, fields: ts.PropertyDeclaration[]): FieldPairs {
  const pairs: FieldPairs = new Map();
  for (const field of fields) {
    const source = walk.pairing ? sourceFieldOf(walk, field.name) : field;
    if (source && !pairs.has(source)) pairs.set(source, field);
  }
  return pairs;
}

/** The part of a reader's body that reports one field, or else that it cannot be read. */
export function readStatement(
  walk: Walk,
  source: ts.PropertyDeclaration,
  pairs: FieldPairs,
): string {
  const [object, add] = [`${walk.prefix}o`, `${walk.prefix}add`];
  const field = pairs.get(source);
  if (!field || !isReadWithoutCode(field) || isSwitchedOff(walk, source)) {
    return `${add}(${quotedName(source)},void 0,true);`;
  }
  const name = field.name.getText();
  return `${name} in ${object}&&${add}(${quotedName(source)},${object}.${name});`;
}
