// The names and labels under which functions, variables and expressions appear in a trace.
import ts from 'typescript';
import { abbreviate } from '../../../common/model/text';
import { MAX_NAME_LENGTH } from '../../../common/secrets/secret-names';
import { isPlainAssignment, isWrapper, type FunctionNode } from './nodes';
import { mayBeSecret, namesOfArgument } from './value-names';

/** The variables that a name or a destructuring pattern binds: `a` and `c` for `{ a, b: [c] }`. */
export function boundNames(name: ts.BindingName): ts.Identifier[] {
  if (ts.isIdentifier(name)) return name.text === 'this' ? [] : [name];
  return name.elements.flatMap((part) => (ts.isBindingElement(part) ? boundNames(part.name) : []));
}

/** Whether `node` is the `name` of its parent, as `a` is in `const a`, `{ a: 1 }` and `x.a`. */
export function isNameOfParent(node: ts.Node): boolean {
  return (node.parent as ts.NamedDeclaration).name === node;
}

/** A node's source text as one short line. */
export function labelOf(node: ts.Node, maxLength = 60): string {
  // A huge node is cut first, with room to spare for the white space that will collapse.
  const beginning = node.getText().slice(0, 20 * maxLength);
  return abbreviate(beginning.replace(/\s+/g, ' '), maxLength);
}

/** The name of a function or class: its own, or else the name that it is assigned to. */
export function nameNodeOf(node: ts.Node): ts.Node | undefined {
  const ownName = (node as ts.NamedDeclaration).name;
  if (ownName) return ownName;
  let { parent } = node;
  while (isWrapper(parent)) parent = parent.parent;
  if (isPlainAssignment(parent)) {
    const { left } = parent;
    if (ts.isPropertyAccessExpression(left)) return left.name;
    return ts.isIdentifier(left) ? left : undefined;
  }
  return ts.isExpression(node) && ts.hasOnlyExpressionInitializer(parent) ? parent.name : undefined;
}

/** `name` or `Class.name`. An anonymous function has none. */
export function functionName(fn: FunctionNode): string | undefined {
  const nameNode = nameNodeOf(fn);
  const name = nameNode ? textOfName(nameNode) : impliedName(fn);
  if (!name) return undefined;
  const member = nameNode?.parent ?? fn;
  const className = ts.isClassLike(member.parent) ? nameNodeOf(member.parent) : undefined;
  return className ? `${textOfName(className)}.${name}` : name;
}

function impliedName(fn: FunctionNode): string | undefined {
  if (ts.isConstructorDeclaration(fn)) return 'constructor';
  const isDefaultExport = ts.isExportAssignment(fn.parent) || ts.isFunctionDeclaration(fn);
  return isDefaultExport ? 'default' : undefined;
}

function textOfName(name: ts.Node): string {
  return ts.isStringLiteralLike(name) || ts.isMemberName(name) ? name.text : labelOf(name);
}

/** The names of a log's argument, such as `user.token`, with commas between. It may have none. */
export function nameReadBy(argument: ts.Expression): string {
  return joinNames(namesOfArgument(argument));
}

/**
 * `nameReadBy` for each argument, unless none has a name. From a spread on, positions are not known,
 * so the last item has the names of all the remaining arguments.
 */
export function argumentNamesOf(args: readonly ts.Expression[]): string[] | undefined {
  const spread = args.findIndex(ts.isSpreadElement);
  const names = (spread < 0 ? args : args.slice(0, spread)).map(nameReadBy);
  if (spread >= 0) names.push(joinNames(args.slice(spread).flatMap(namesOfArgument)));
  return names.some(Boolean) ? names : undefined;
}

/** The runtime takes a long text for data, so only the names that are likely to matter stay in one. */
function joinNames(names: string[]): string {
  const unique = [...new Set(names)];
  const all = unique.join(',');
  if (all.length <= MAX_NAME_LENGTH) return all;
  return unique.filter(mayBeSecret).join(',').slice(0, MAX_NAME_LENGTH);
}
