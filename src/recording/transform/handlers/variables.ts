// Parameters, bindings and loop variables.
import ts from 'typescript';
import { annotationOf } from '../syntax/annotations';
import { boundNames, hasModifier, isFunctionValue, labelOf } from '../syntax/nodes';
import { placeAt } from '../walk/marker-range';
import { spanOf, subjectsOf, type Place, type Walk } from '../walk/walk';

type Declaration = ts.VariableDeclaration | ts.ParameterDeclaration;

function wantedNames(walk: Walk, node: Declaration, place: Place, always = false): ts.Identifier[] {
  const isAnnotated = always || annotationOf(node) !== undefined;
  return boundNames(node.name).filter(
    (name) => walk.wantsName(place, name.text, isAnnotated) && walk.spellingOf(name) !== undefined,
  );
}

/** Statements that record the names that `node`, of the source, has already bound. */
export function recordNames(walk: Walk, node: Declaration, around: Place, always = false): string {
  const place = placeAt(walk, node, around);
  const type = ts.isIdentifier(node.name) ? annotationOf(node) : undefined;
  return wantedNames(walk, node, place, always)
    .map((name) => {
      const site = walk.site('parameter', name.text, spanOf(name), place, { type });
      return `${place.frame.call('value', site, walk.spellingOf(name))};`;
    })
    .join('');
}

/**
 * A binding is a scope around its initializer. Returns the expressions that open and close it, if
 * the source's declaration `node` is recorded.
 */
export function bindingScope(
  walk: Walk,
  node: ts.VariableDeclaration,
  place: Place,
): [string, string] | undefined {
  const { initializer } = node;
  const { frame } = place;
  const isRecordable =
    initializer && !isFunctionValue(initializer) && !ts.isForInStatement(node.parent.parent);
  const names = isRecordable ? wantedNames(walk, node, place) : [];
  if (names.length === 0 || walk.api.declares(node)) return undefined;

  const subjects = [...subjectsOf(place), ...names.map((name) => name.text)];
  const extra = { subjects, type: annotationOf(node) };
  const scope = walk.site('binding', labelOf(node.name), spanOf(node.name), place, extra);
  const results = names.map((name) => {
    const site =
      name === node.name
        ? scope
        : walk.site('binding', name.text, spanOf(name), place, { subjects });
    return frame.call('bound', site, walk.spellingOf(name));
  });
  return [frame.call('open', scope), [...results, frame.call('leave', place.slot)].join(',')];
}

/** A declarator for `list` that only runs `code`. */
export function declaratorFor(walk: Walk, list: ts.Node, code: string): string {
  // An exported declaration must bind no new name; a `using` allows no pattern, and no value.
  const isExported = hasModifier(list.parent, ts.SyntaxKind.ExportKeyword);
  return isExported ? `{}=[${code}]` : `${walk.newVariable()}=void(${code})`;
}

/**
 * Extra declarators open and close the scope. The initializer stays as it is, and with it the
 * engine's error messages and function names.
 */
export function visitDeclaration(walk: Walk, node: ts.VariableDeclaration, place: Place): void {
  const list = node.parent;
  if (!ts.isVariableDeclarationList(list)) return walk.visitChildren(node, place);
  if ((list.flags & ts.NodeFlags.BlockScoped) === 0) {
    for (const name of boundNames(node.name)) place.frame.hoistedNames.add(name.text);
  }
  const scope = bindingScope(walk, node, place);
  if (!scope) return walk.visitChildren(node, place);
  walk.visitChildren(node, walk.inside(place));
  const [opening, closing] = scope.map((code) => declaratorFor(walk, list, code));
  walk.edits.wrap(node, `${opening},`, `,${closing}`);
}
