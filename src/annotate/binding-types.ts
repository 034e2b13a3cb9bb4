import ts from 'typescript';
import { abbreviate } from '../model/text';
import type { TypeService } from './type-service';

/** Offsets are into the text that was asked about. */
export interface TextEdit {
  start: number;
  end: number;
  text: string;
}

export type AnnotationAction = { title: string } & ({ edit: TextEdit } | { whyNot: string });

const { NoTruncation, UseAliasDefinedOutsideCurrentScope, UseFullyQualifiedType } =
  ts.TypeFormatFlags;

/** Adds the inferred type of the binding at `offset`, or removes its annotation. */
export function bindingAction(
  types: TypeService,
  path: string,
  unsaved: Record<string, string>,
  offset: number,
): AnnotationAction | undefined {
  // Parsing alone settles most requests, which come with every move of the cursor.
  const parsed = ts.createSourceFile(path, unsaved[path] ?? '', ts.ScriptTarget.Latest, true);
  if (!bindingAt(parsed, offset)) return undefined;
  types.focus(path, unsaved);
  const { file, checker } = types.current();
  const binding = bindingAt(file, offset)!;
  const name = abbreviate(binding.name.getText().replace(/\s+/g, ' '), 40);
  const at = binding.name.end;
  if (binding.type) {
    const edit = { start: at, end: binding.type.end, text: '' };
    return firstSound(types, file, [{ title: `Remove the type annotation of ${name}`, edit }]);
  }
  const offers = spellings(checker, binding).map((type) => ({
    title: `Add type annotation ${name}: ${abbreviate(type, 60)}`,
    edit: { start: at, end: at, text: `: ${type}` },
  }));
  return firstSound(types, file, offers);
}

function firstSound(
  types: TypeService,
  { text }: ts.SourceFile,
  offers: { title: string; edit: TextEdit }[],
): AnnotationAction | undefined {
  let refusal: AnnotationAction | undefined;
  for (const offer of offers) {
    const { edit } = offer;
    const error = types.newErrorIn(text.slice(0, edit.start) + edit.text + text.slice(edit.end));
    if (!error) return offer;
    refusal ??= { title: offer.title, whyNot: `It would not compile: ${error}` };
  }
  return refusal;
}

/** The ways to write the type, the most readable first. */
function spellings(checker: ts.TypeChecker, binding: ts.VariableDeclaration): string[] {
  const isPlain = ts.isIdentifier(binding.name);
  const exact = checker.getTypeAtLocation(isPlain ? binding.name : binding.initializer!);
  const isLiteral = (exact.flags & (ts.TypeFlags.Literal | ts.TypeFlags.EnumLiteral)) !== 0;
  // Other files may depend on the literal type of an export, and only this one is checked.
  const isExported = (ts.getCombinedModifierFlags(binding) & ts.ModifierFlags.Export) !== 0;
  const wide = isLiteral && !isExported ? checker.getBaseTypeOfLiteralType(exact) : exact;
  const texts = [UseAliasDefinedOutsideCurrentScope, UseFullyQualifiedType].flatMap((flag) =>
    [wide, exact].map((type) => checker.typeToString(type, binding, NoTruncation | flag)),
  );
  return [...new Set(texts)];
}

/** The declaration whose keyword, name or annotation is at `offset`, if it has a value. */
function bindingAt(file: ts.SourceFile, offset: number): ts.VariableDeclaration | undefined {
  let found: ts.VariableDeclaration | undefined;
  const visit = (node: ts.Node): void => {
    if (offset < node.pos || offset > node.end) return;
    if (ts.isVariableDeclarationList(node)) {
      found =
        node.declarations.find((one, i) => {
          const start = (i === 0 ? node : one).getStart();
          return one.initializer && start <= offset && offset <= (one.type ?? one.name).end;
        }) ?? found;
    }
    node.forEachChild(visit);
  };
  visit(file);
  return found;
}
