// Proposes types for a variable, parameter or result that has no annotation.
import ts from 'typescript';
import { parse } from '../../recording/transform/parse';
import { descendants } from '../../recording/transform/syntax/nodes';
import { applyEdits } from '../text-edits';
import { TypePrinter, type PrintedType, type PrintResult } from './type-printer';
import type { TypeService } from './type-service';
import { targetsIn, type TypeTarget } from './type-targets';

const { Any, EnumLiteral, Literal, Never, UniqueESSymbol } = ts.TypeFlags;

export class InferredTypes {
  private readonly printer: TypePrinter;

  constructor(
    private readonly service: TypeService,
    private readonly file: ts.SourceFile,
    private readonly checker: ts.TypeChecker,
  ) {
    this.printer = new TypePrinter(file, checker);
  }

  /** The types to try, best first. There is always at least one result. */
  of(target: TypeTarget): PrintResult[] {
    if (target.kind === 'result') return [this.printer.printReturnType(target.node)];
    return target.kind === 'binding' ? this.ofBinding(target.node) : this.ofParameter(target.node);
  }

  private ofParameter(node: ts.ParameterDeclaration): PrintResult[] {
    const type = this.checker.getTypeAtLocation(ts.isIdentifier(node.name) ? node.name : node);
    // An untyped rest parameter is an `any[]`.
    const mayBeImplicitAny = type.flags & Any || node.dotDotDotToken;
    const fromUsage = mayBeImplicitAny ? this.fromUsage(node) : [];
    return [...fromUsage, this.printer.printUnion([type], node.parent)];
  }

  /** Applies TypeScript's quick fix "infer from usage" to a copy, and reads the type from that. */
  private fromUsage(node: ts.ParameterDeclaration): PrintedType[] {
    const { file } = this;
    if (ts.isExpression(node.parent) && this.checker.getContextualType(node.parent)) return [];
    const edits = this.service.inferFromUsage(node).map(({ span, newText }) => ({
      start: span.start,
      end: span.start + span.length,
      text: newText,
    }));
    if (edits.length === 0 || node.initializer) return [];
    const index = targetsIn(file).findIndex((target) => target.node === node);
    const fixed = parse(file.fileName, applyEdits(file.text, edits));
    const type = targetsIn(fixed)[index]?.annotation;
    return type ? [{ text: type.getText().replace(/\s*\n[\s*]*/g, ' '), imports: [] }] : [];
  }

  private ofBinding(node: ts.VariableDeclaration): PrintResult[] {
    const { checker, printer } = this;
    const print = (type: ts.Type): PrintResult => printer.printUnion([type], node);
    if (!ts.isIdentifier(node.name)) {
      const exact = checker.getTypeAtLocation(node.initializer!);
      return [checker.getWidenedType(exact), exact].map(print);
    }
    const exact = checker.getTypeAtLocation(node.name);
    if (exact.flags & UniqueESSymbol && exact.symbol.valueDeclaration === node) {
      return [{ text: 'unique symbol', imports: [] }];
    }
    const evolved = this.evolvedTypes(node, exact);
    if (evolved) return [printer.printUnion(evolved, node)];
    const wide = checker.getBaseTypeOfLiteralType(exact);
    // `number` reads better than `1`, but code outside the project may rely on an export's literal.
    const isExported = ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Export;
    const prefersWide = exact.flags & (Literal | EnumLiteral) && !isExported;
    return [...new Set(prefersWide ? [wide, exact] : [exact, wide])].map(print);
  }

  /**
   * A variable that starts as `[]`, `null` or `undefined` gets its type from what is put into it
   * later. Returns the members of that union, or `undefined` for any other variable.
   */
  private evolvedTypes(node: ts.VariableDeclaration, declared: ts.Type): ts.Type[] | undefined {
    const { checker } = this;
    const initializer = node.initializer!;
    const isEmptyArray = /^\[\s*\]$/.test(initializer.getText());
    const isNullish = declared.flags & Any && /^(null|undefined)$/.test(initializer.getText());
    if (!isEmptyArray && !isNullish) return undefined;
    const symbol = checker.getSymbolAtLocation(node.name);
    const container = ts.findAncestor(node, ts.isFunctionLike) ?? this.file;
    const uses = [...descendants(container)].filter(
      (use) => ts.isIdentifier(use) && use.text === symbol?.name && use !== node.name,
    );
    if (isEmptyArray) {
      const hasElementType = (type: ts.Type): boolean =>
        checker.isArrayType(type) && !(type.getNumberIndexType()!.flags & (Any | Never));
      const finalType = uses.map((use) => checker.getTypeAtLocation(use)).findLast(hasElementType);
      return finalType && [finalType];
    }
    const assignedValues = uses.flatMap((use) => {
      const value = valueAssignedTo(use);
      return value && checker.getSymbolAtLocation(use) === symbol ? value : [];
    });
    const types = [...assignedValues, initializer].map((value) =>
      checker.getBaseTypeOfLiteralType(checker.getTypeAtLocation(value)),
    );
    return [...new Set(types)];
  }
}

/** The `value` in `name = value`, `name ??= value` or `name ||= value`. */
function valueAssignedTo(name: ts.Node): ts.Expression | undefined {
  const { parent } = name;
  if (!ts.isBinaryExpression(parent) || parent.left !== name) return undefined;
  return ['=', '??=', '||='].includes(parent.operatorToken.getText()) ? parent.right : undefined;
}
