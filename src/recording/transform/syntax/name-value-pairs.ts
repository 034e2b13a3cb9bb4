// Finds the variable that holds the name of another's value, as `key` does for `value` in
// `for (const [key, value] of entries)`. That name is known only when the program runs.
import ts from 'typescript';

const HOLDS_VALUE = /^(v|val|value)$|[a-z]Value$/;
const HOLDS_NAME = /^(k|key|name|header|field|prop|property)$|[a-z](Name|Key)$/;

/** `variable` is a declared name, in a pattern or a list of parameters. */
export function nameHolderOf(variable: ts.Identifier): ts.Identifier | undefined {
  const declaration = variable.parent;
  const siblings = siblingsOf(declaration).map((sibling) =>
    ts.isOmittedExpression(sibling) || !ts.isIdentifier(sibling.name) ? undefined : sibling.name,
  );
  const isPair = ts.isArrayBindingPattern(declaration.parent) && siblings.length === 2;
  if (isPair && siblings[1] === variable) return siblings[0];
  if (!HOLDS_VALUE.test(variable.text)) return undefined;
  return siblings.find((sibling) => sibling && HOLDS_NAME.test(sibling.text));
}

function siblingsOf(
  declaration: ts.Node,
): readonly (ts.ParameterDeclaration | ts.ArrayBindingElement)[] {
  if (ts.isParameter(declaration)) return declaration.parent.parameters;
  return ts.isBindingElement(declaration) ? declaration.parent.elements : [];
}
