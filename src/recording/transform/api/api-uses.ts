import ts from 'typescript';
import { API_MODULE } from '../../../common/model/site';
import { programOf } from '../parse';
import { importsApi } from '../source-kind';
import { unwrap } from '../syntax/nodes';

/** What an expression stands for in our package. */
export type ApiValue =
  | { is: 'module' }
  | { is: 'export'; name: string }
  /** `log` or a `log.at(…)`, whose level is a literal or is only known when it runs. */
  | { is: 'logger'; level?: number | 'dynamic' };

const MAX_ALIASES = 20;

export function isApiSpecifier(node: ts.Node | undefined): boolean {
  return node !== undefined && ts.isStringLiteralLike(node) && node.text === API_MODULE;
}

export function requiresApi({ moduleReference: from }: ts.ImportEqualsDeclaration): boolean {
  return ts.isExternalModuleReference(from) && isApiSpecifier(from.expression);
}

/** Follows imports, `require` calls and `const` aliases, minding names that shadow them. */
export class ApiUses {
  private readonly checker: ts.TypeChecker | undefined;
  /** Imports that only removed logs used. Left unused, they would be dropped with their effects. */
  readonly orphanedImports = new Set<string>();
  /** Spans of code that has been removed or replaced. */
  readonly removed: ts.TextRange[] = [];

  constructor(file: ts.SourceFile) {
    this.checker = importsApi(file.text) ? programOf(file).getTypeChecker() : undefined;
  }

  valueOf(expression: ts.Expression, aliases = 0): ApiValue | undefined {
    if (!this.checker || aliases > MAX_ALIASES) return undefined;
    const node = unwrap(expression);
    if (ts.isIdentifier(node)) return this.declared(this.declarationOf(node), aliases + 1);
    if (ts.isAwaitExpression(node)) return this.valueOf(node.expression, aliases);
    if (ts.isPropertyAccessExpression(node)) {
      return member(this.valueOf(node.expression, aliases), node.name.text);
    }
    if (!ts.isCallExpression(node)) return undefined;
    const { expression: callee, arguments: args } = node;
    const loads = callee.kind === ts.SyntaxKind.ImportKeyword || callee.getText() === 'require';
    if (loads) return isApiSpecifier(args[0]) ? { is: 'module' } : undefined;
    if (!ts.isPropertyAccessExpression(callee) || callee.name.text !== 'at') return undefined;
    if (this.valueOf(callee.expression, aliases)?.is !== 'logger' || !args[0]) return undefined;
    return { is: 'logger', level: ts.isNumericLiteral(args[0]) ? Number(args[0].text) : 'dynamic' };
  }

  /** Whether a variable only holds a part of our package. */
  declares({ initializer }: ts.VariableDeclaration): boolean {
    return initializer !== undefined && this.valueOf(initializer) !== undefined;
  }

  declarationOf(name: ts.Identifier): ts.Declaration | undefined {
    const { parent } = name;
    const symbol = ts.isShorthandPropertyAssignment(parent)
      ? this.checker?.getShorthandAssignmentValueSymbol(parent)
      : ts.isExportSpecifier(parent)
        ? this.checker?.getExportSpecifierLocalTargetSymbol(parent)
        : this.checker?.getSymbolAtLocation(name);
    return symbol?.declarations?.[0];
  }

  /** Notes that `node` is not in the output. */
  drop(node: ts.Node): void {
    this.removed.push(node);
    const visit = (child: ts.Node): void => {
      if (ts.isTypeNode(child)) return;
      const declaration = ts.isIdentifier(child) ? this.declarationOf(child) : undefined;
      const from = declaration && ts.findAncestor(declaration, ts.isImportDeclaration);
      if (from && !isApiSpecifier(from.moduleSpecifier)) this.orphanedImports.add(child.getText());
      child.forEachChild(visit);
    };
    visit(node);
  }

  private declared(node: ts.Declaration | undefined, aliases: number): ApiValue | undefined {
    if (!node) return undefined;
    if (ts.isImportEqualsDeclaration(node)) {
      return requiresApi(node) ? { is: 'module' } : undefined;
    }
    const from = ts.findAncestor(node, ts.isImportDeclaration);
    if (from) {
      if (!isApiSpecifier(from.moduleSpecifier)) return undefined;
      if (!ts.isImportSpecifier(node)) return { is: 'module' };
      return member({ is: 'module' }, (node.propertyName ?? node.name).text);
    }
    if (ts.isBindingElement(node) && ts.isVariableDeclaration(node.parent.parent)) {
      const key = (node.propertyName ?? node.name).getText();
      return member(this.declared(node.parent.parent, aliases), key);
    }
    if (!ts.isVariableDeclaration(node) || !node.initializer) return undefined;
    const value = this.valueOf(node.initializer, aliases);
    // A variable could be given another logger, but nobody assigns to the result of `require`.
    const isFixed = (node.parent.flags & ts.NodeFlags.Const) !== 0 || value?.is === 'module';
    return isFixed ? value : undefined;
  }
}

function member(owner: ApiValue | undefined, name: string): ApiValue | undefined {
  if (owner?.is !== 'module') return undefined;
  return name === 'log' ? { is: 'logger' } : { is: 'export', name };
}
