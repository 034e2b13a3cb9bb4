// The state of a class that only its own code can read: `#x`, and what is behind `accessor x`.
import ts from 'typescript';
import { labelOf } from './names';
import { hasModifier } from './nodes';

export function isStatic(member: ts.Node): boolean {
  return hasModifier(member, ts.SyntaxKind.StaticKeyword);
}

export function isPrivateField(node: ts.Node): node is ts.PropertyDeclaration {
  if (!ts.isPropertyDeclaration(node) || hasModifier(node, ts.SyntaxKind.AbstractKeyword)) {
    return false;
  }
  return ts.isPrivateIdentifier(node.name) || ts.isAutoAccessorPropertyDeclaration(node);
}

/** The private fields of either the class's instances, or the class itself. */
export function privateFieldsOf(
  node: ts.ClassLikeDeclaration,
  { areStatic }: { areStatic: boolean },
): ts.PropertyDeclaration[] {
  return node.members.filter(isPrivateField).filter((field) => isStatic(field) === areStatic);
}

/** A decorator may replace an accessor's getter, and a subclass may override a public one. */
export function isReadWithoutCode(field: ts.PropertyDeclaration): boolean {
  const isDecorated = ts.getDecorators(field) !== undefined;
  const isAccessor = hasModifier(field, ts.SyntaxKind.AccessorKeyword);
  return ts.isPrivateIdentifier(field.name) && !(isAccessor && isDecorated);
}

/** The field's name, as the code of a string. */
export function quotedName(field: ts.PropertyDeclaration): string {
  return JSON.stringify(labelOf(field.name));
}

/** The private field that `node` stands for, if it is that field, its name or a modifier of it. */
export function fieldDeclaredAt(node: ts.Node): ts.PropertyDeclaration | undefined {
  const field = ts.isPrivateIdentifier(node) || ts.isModifier(node) ? node.parent : node;
  if (isPrivateField(field)) return field;
  const { parent } = node;
  return parent && isPrivateField(parent) && parent.name === node ? parent : undefined;
}
