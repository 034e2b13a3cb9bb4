// Parameters, bindings and loop variables.
import ts from 'typescript';
import { annotationOf } from './annotations';
import { boundNames, hasModifier, isFunctionValue, labelOf } from './syntax';
import { placeAt } from './regions';
import { spanOf, subjectsOf, type Place, type Walk } from './walk';

type Declaration = ts.VariableDeclaration | ts.ParameterDeclaration;

function wantedNames(walk: Walk, node: Declaration, place: Place, always = false): ts.Identifier[] {
  const isAnnotated = always || annotationOf(node) !== undefined;
  return boundNames(node.name).filter((name) => walk.wantsName(place, name.text, isAnnotated));
}

/** Statements that record the names that `node` has already bound. */
export function recordNames(walk: Walk, node: Declaration, around: Place, always = false): string {
  const place = placeAt(walk, node, around);
  const type = ts.isIdentifier(node.name) ? annotationOf(node) : undefined;
  return wantedNames(walk, node, place, always)
    .map((name) => {
      const site = walk.site('parameter', name.text, spanOf(name), place, { type });
      return `${place.frame.call('value', site, name.text)};`;
    })
    .join('');
}

/**
 * A binding is a scope around its initializer, opened and closed by extra declarators. The
 * initializer stays as it is, and with it the engine's error messages and function names.
 */
export function visitDeclaration(walk: Walk, node: ts.VariableDeclaration, place: Place): void {
  const { parent, initializer } = node;
  const { frame } = place;
  if (!ts.isVariableDeclarationList(parent)) return walk.visitChildren(node, place);
  if ((parent.flags & ts.NodeFlags.BlockScoped) === 0) {
    for (const name of boundNames(node.name)) frame.hoistedNames.add(name.text);
  }
  const holder = parent.parent;
  const isRecordable =
    initializer &&
    !isFunctionValue(initializer) &&
    !ts.isForInStatement(holder) &&
    !walk.api.declares(node);
  const names = isRecordable ? wantedNames(walk, node, place) : [];
  if (names.length === 0) return walk.visitChildren(node, place);

  const subjects = [...subjectsOf(place), ...names.map((name) => name.text)];
  const extra = { subjects, type: annotationOf(node) };
  const scope = walk.site('binding', labelOf(node.name), spanOf(node.name), place, extra);
  const results = names.map((name) => {
    const site =
      name === node.name
        ? scope
        : walk.site('binding', name.text, spanOf(name), place, { subjects });
    return frame.call('bound', site, name.text);
  });
  walk.visitChildren(node, walk.inside(place));

  // An exported declaration must bind no new name; a `using` allows no pattern, and no value.
  const isExported = hasModifier(holder, ts.SyntaxKind.ExportKeyword);
  const declarator = (code: string): string =>
    isExported ? `{}=[${code}]` : `${walk.newVariable()}=void(${code})`;
  const opening = declarator(frame.call('open', scope));
  const closing = declarator([...results, frame.call('leave', place.slot)].join(','));
  walk.edits.wrap(node, `${opening},`, `,${closing}`);
}
