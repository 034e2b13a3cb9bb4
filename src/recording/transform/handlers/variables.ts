// Records variables. A binding is a scope around its initializer, opened and closed by two extra
// declarators:
//
//   const n: number = g();
//   const s1 = void (f?.open(0)), n: number = g(), s2 = void (f?.bound(0, n), f?.leave(slot));
//
// The initializer itself is not wrapped. That would change the engine's error messages, and the
// names that functions take from their variables.
import ts from 'typescript';
import type { SiteIndex } from '../../../common/model/site';
import { annotationOf } from '../syntax/annotations';
import { nameHolderOf } from '../syntax/name-value-pairs';
import { boundNames, labelOf } from '../syntax/names';
import { hasModifier, isFunctionValue, type VariableOrParameter } from '../syntax/nodes';
import { offsetsOf } from '../syntax/offsets';
import { otherNamesOf } from '../syntax/value-names';
import { filterSubjects, insideScope, type WalkContext } from '../walk/context';
import { contextOf } from '../walk/marker-range';
import type { Walk } from '../walk/walk';

/** The two expressions that open and close a binding's scope. */
export interface BindingScope {
  opening: string;
  closing: string;
}

export function visitVariable(
  walk: Walk,
  node: ts.VariableDeclaration,
  context: WalkContext,
): void {
  const list = node.parent;
  // The variable of a `catch` is in no list. The handler of the `try` records it.
  if (!ts.isVariableDeclarationList(list)) return walk.visitChildren(node, context);
  const isVar = (list.flags & ts.NodeFlags.BlockScoped) === 0;
  if (isVar) {
    for (const name of boundNames(node.name)) context.frame.hoistedNames.add(name.text);
  }
  const scope = bindingScope(walk, node, context);
  if (!scope) return walk.visitChildren(node, context);
  walk.visitChildren(node, insideScope(context));
  const { opening, closing } = asDeclarators(walk, list, scope);
  walk.edits.wrap(node, `${opening},`, `,${closing}`);
}

/** Adds the sites for a declaration in the source, unless none of its variables is recorded. */
export function bindingScope(
  walk: Walk,
  source: ts.VariableDeclaration,
  context: WalkContext,
): BindingScope | undefined {
  const { initializer } = source;
  const { frame } = context;
  if (!initializer || isFunctionValue(initializer)) return undefined;
  // Sloppy mode allows `for (var x = 1 in o)`, but no second declarator there.
  if (ts.isForInStatement(source.parent.parent)) return undefined;
  const type = annotationOf(source);
  const names = recordedNames(walk, source, context, type !== undefined);
  if (names.length === 0 || walk.api.isHeldBy(source)) return undefined;

  const subjects = [...filterSubjects(context), ...names.map((name) => name.text)];
  const label = labelOf(source.name);
  const details = { subjects, type, otherNames: otherNamesOf(source.name) };
  const scope = walk.addSite('binding', label, offsetsOf(source.name), context, details);
  const results = names.map((name) => {
    // A plain name is the result of the scope. Each name in a pattern has a site of its own.
    const site =
      name === source.name
        ? scope
        : walk.addSite('binding', name.text, offsetsOf(name), context, {
            subjects,
            otherNames: otherNamesOf(name),
          });
    return frame.call('bound', site, valueToRecord(walk, name, site));
  });
  return {
    opening: frame.call('open', scope),
    closing: [...results, frame.call('leave', context.slot)].join(','),
  };
}

/** Turns a scope's two expressions into declarators, so that they can stand in `list`. */
export function asDeclarators(
  walk: Walk,
  list: ts.VariableDeclarationList,
  { opening, closing }: BindingScope,
): BindingScope {
  // An exported list must not gain a name, so it gets an empty pattern. Any other list gets a
  // variable that is set to `undefined`, because `using` allows neither a pattern nor any value.
  const isExported = hasModifier(list.parent, ts.SyntaxKind.ExportKeyword);
  const declarator = (code: string): string =>
    isExported ? `{}=[${code}]` : `${walk.newVariable()}=void(${code})`;
  return { opening: declarator(opening), closing: declarator(closing) };
}

/**
 * The statements that record variables which already have their values: parameters, loop variables
 * and a caught error. `source` is their declaration in the source.
 */
export function recordVariables(
  walk: Walk,
  source: VariableOrParameter,
  outer: WalkContext,
  { evenUnannotated = false } = {},
): string {
  const context = contextOf(walk, source, outer);
  const annotation = annotationOf(source);
  // The annotation of a pattern is not the type of any one name in it.
  const type = ts.isIdentifier(source.name) ? annotation : undefined;
  const names = recordedNames(walk, source, context, evenUnannotated || annotation !== undefined);
  const statements = names.map((name) => {
    const isArgument = ts.isParameter(source) || undefined;
    const details = { type, isArgument, otherNames: otherNamesOf(name) };
    const site = walk.addSite('parameter', name.text, offsetsOf(name), context, details);
    return `${context.frame.call('value', site, valueToRecord(walk, name, site))};`;
  });
  return statements.join('');
}

/** For the `value` of `[key, value]`, the code first tells the runtime what `key` is. */
function valueToRecord(walk: Walk, variable: ts.Identifier, site: SiteIndex): string {
  const value = walk.variableRead(variable)!;
  const holder = nameHolderOf(variable);
  const name = holder && walk.variableRead(holder);
  return name ? `(${walk.prefix}().nameValue(${site},${name}),${value})` : value;
}

function recordedNames(
  walk: Walk,
  source: VariableOrParameter,
  context: WalkContext,
  isAnnotated: boolean,
): ts.Identifier[] {
  return boundNames(source.name).filter(
    (name) =>
      walk.recordsName(context, name.text, isAnnotated) && walk.variableRead(name) !== undefined,
  );
}
