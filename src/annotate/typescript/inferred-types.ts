// Which types a site could be given.
import ts from 'typescript';
import { parse } from '../../recording/transform/parse';
import { applyEdits } from '../text-edits';
import { descendants } from './nodes';
import { sitesIn, type TypeSite } from './type-targets';
import { Speller, type Spelling } from './type-printer';
import type { TypeService } from './type-service';

const { Any, EnumLiteral, Literal, Never, UniqueESSymbol } = ts.TypeFlags;

export class InferredTypes {
  private readonly speller: Speller;

  constructor(
    private readonly service: TypeService,
    private readonly file: ts.SourceFile,
    private readonly checker: ts.TypeChecker,
  ) {
    this.speller = new Speller(file, checker);
  }

  /** The best first. Each is a way to write one, or why there is none. */
  of(site: TypeSite): (Spelling | string)[] {
    if (site.kind === 'result') return [this.speller.result(site.node)];
    return site.kind === 'binding' ? this.ofBinding(site.node) : this.ofParameter(site.node);
  }

  private ofParameter(node: ts.ParameterDeclaration): (Spelling | string)[] {
    const { checker } = this;
    const type = checker.getTypeAtLocation(ts.isIdentifier(node.name) ? node.name : node);
    const isAny = type.flags & Any || node.dotDotDotToken;
    return [...(isAny ? this.fromUsage(node) : []), this.speller.union([type], node.parent)];
  }

  private fromUsage(node: ts.ParameterDeclaration): Spelling[] {
    const { file } = this;
    if (ts.isExpression(node.parent) && this.checker.getContextualType(node.parent)) return [];
    const edits = this.service.inferFromUsage(node).map(({ span, newText }) => ({
      start: span.start,
      end: span.start + span.length,
      text: newText,
    }));
    if (edits.length === 0 || node.initializer) return [];
    const index = sitesIn(file).findIndex((site) => site.node === node);
    const type = sitesIn(parse(file.fileName, applyEdits(file.text, edits)))[index]?.annotation;
    return type ? [{ text: type.getText().replace(/\s*\n[\s*]*/g, ' '), imports: [] }] : [];
  }

  private ofBinding(node: ts.VariableDeclaration): (Spelling | string)[] {
    const { checker, speller } = this;
    if (!ts.isIdentifier(node.name)) {
      const exact = checker.getTypeAtLocation(node.initializer!);
      return [checker.getWidenedType(exact), exact].map((type) => speller.union([type], node));
    }
    const exact = checker.getTypeAtLocation(node.name);
    if (exact.flags & UniqueESSymbol && exact.symbol.valueDeclaration === node) {
      return [{ text: 'unique symbol', imports: [] }];
    }
    const evolved = this.evolvedTypes(node, exact);
    if (evolved) return [speller.union(evolved, node)];
    const wide = checker.getBaseTypeOfLiteralType(exact);
    // Code outside the project may depend on the literal type of an export.
    const isExported = ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Export;
    const prefersWide = exact.flags & (Literal | EnumLiteral) && !isExported;
    const types = new Set(prefersWide ? [wide, exact] : [exact, wide]);
    return [...types].map((type) => speller.union([type], node));
  }

  /** `[]` and `null` start as `any`, and take their type from what is put into them later. */
  private evolvedTypes(node: ts.VariableDeclaration, declared: ts.Type): ts.Type[] | undefined {
    const { checker } = this;
    const isEmptyArray = /^\[\s*\]$/.test(node.initializer!.getText());
    const isBlank = declared.flags & Any && /^(null|undefined)$/.test(node.initializer!.getText());
    if (!isEmptyArray && !isBlank) return undefined;
    const symbol = checker.getSymbolAtLocation(node.name);
    const scope = ts.findAncestor(node, ts.isFunctionLike) ?? this.file;
    const uses = [...descendants(scope)].filter(
      (use) => ts.isIdentifier(use) && use.text === symbol?.name && use !== node.name,
    );
    if (isEmptyArray) {
      const isKnown = (type: ts.Type): boolean =>
        checker.isArrayType(type) && !(type.getNumberIndexType()!.flags & (Any | Never));
      const last = uses.map((use) => checker.getTypeAtLocation(use)).findLast(isKnown);
      return last && [last];
    }
    const assigned = uses.flatMap((use) => {
      const { parent } = use;
      const isTarget =
        ts.isBinaryExpression(parent) && /^(\?\?|\|\|)?=$/.test(parent.operatorToken.getText());
      return isTarget && parent.left === use && checker.getSymbolAtLocation(use) === symbol
        ? parent.right
        : [];
    });
    const types = [...assigned, node.initializer!].map((value) =>
      checker.getBaseTypeOfLiteralType(checker.getTypeAtLocation(value)),
    );
    return [...new Set(types)];
  }
}
