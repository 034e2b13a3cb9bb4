// Finds out which expressions in a file refer to our package, `typetrace`.
import ts from 'typescript';
import { API_MODULE } from '../../../common/model/site';
import { oneFileProgram } from '../parse';
import { importsApi } from '../source-kind';
import { unwrap } from '../syntax/nodes';

/** A number for `log.at(2)`. For `log.at(n)` it is `dynamic`: known only at run time. */
export type LoggerLevel = number | 'dynamic';

/** The part of our package that an expression evaluates to. */
export type ApiValue =
  | { is: 'module' }
  /** Any export but `log`. */
  | { is: 'export'; name: string }
  /** `log`, which has no level of its own, or a `log.at(…)`. */
  | { is: 'logger'; level?: LoggerLevel };

/** Ends a circle of aliases, such as `const a = b, b = a`. */
const MAX_ALIAS_DEPTH = 20;

export function isApiSpecifier(node: ts.Node | undefined): boolean {
  return node !== undefined && ts.isStringLiteralLike(node) && node.text === API_MODULE;
}

/** Whether this is `import x = require('typetrace')`. */
export function requiresApi({ moduleReference }: ts.ImportEqualsDeclaration): boolean {
  return (
    ts.isExternalModuleReference(moduleReference) && isApiSpecifier(moduleReference.expression)
  );
}

/** Follows imports, `require` calls and `const` aliases. A name that shadows one is not misread. */
export class ApiUses {
  /** Missing if the file never mentions our package. */
  private readonly checker: ts.TypeChecker | undefined;
  /** The parts of log calls that are not in the instrumented code. */
  readonly removedNodes: ts.Node[] = [];
  /** The names that those parts mention and that are imported from other modules. */
  readonly importsOfRemovedCode = new Set<string>();

  constructor(file: ts.SourceFile) {
    if (!importsApi(file.text)) return;
    this.checker = oneFileProgram(file.fileName, {}, () => file).getTypeChecker();
  }

  valueOf(expression: ts.Expression, aliasDepth = 0): ApiValue | undefined {
    if (!this.checker || aliasDepth > MAX_ALIAS_DEPTH) return undefined;
    const node = unwrap(expression);
    if (ts.isIdentifier(node))
      return this.valueDeclaredBy(this.declarationOf(node), aliasDepth + 1);
    if (ts.isAwaitExpression(node)) return this.valueOf(node.expression, aliasDepth);
    if (ts.isPropertyAccessExpression(node)) {
      return memberOf(this.valueOf(node.expression, aliasDepth), node.name.text);
    }
    return ts.isCallExpression(node) ? this.valueOfCall(node, aliasDepth) : undefined;
  }

  /** Whether a variable holds a part of our package, as in `const verbose = log.at(2)`. */
  isHeldBy({ initializer }: ts.VariableDeclaration): boolean {
    return initializer !== undefined && this.valueOf(initializer) !== undefined;
  }

  declarationOf(name: ts.Identifier): ts.Declaration | undefined {
    return this.symbolOf(name)?.declarations?.[0];
  }

  noteRemoved(removed: ts.Node): void {
    this.removedNodes.push(removed);
    const visit = (node: ts.Node): void => {
      if (ts.isTypeNode(node)) return;
      const declaration = ts.isIdentifier(node) ? this.declarationOf(node) : undefined;
      const statement = declaration && ts.findAncestor(declaration, ts.isImportDeclaration);
      if (statement && !isApiSpecifier(statement.moduleSpecifier)) {
        this.importsOfRemovedCode.add(node.getText());
      }
      node.forEachChild(visit);
    };
    visit(removed);
  }

  /** In `{ a }` and `export { a }`, this is the variable `a`, not the property or the export. */
  private symbolOf(name: ts.Identifier): ts.Symbol | undefined {
    const { checker } = this;
    const { parent } = name;
    if (ts.isShorthandPropertyAssignment(parent)) {
      return checker?.getShorthandAssignmentValueSymbol(parent);
    }
    if (ts.isExportSpecifier(parent)) return checker?.getExportSpecifierLocalTargetSymbol(parent);
    return checker?.getSymbolAtLocation(name);
  }

  /** Understands `require(…)`, `import(…)` and `log.at(…)`. */
  private valueOfCall(call: ts.CallExpression, aliasDepth: number): ApiValue | undefined {
    const callee = call.expression;
    const [argument] = call.arguments;
    if (callee.kind === ts.SyntaxKind.ImportKeyword || callee.getText() === 'require') {
      return isApiSpecifier(argument) ? { is: 'module' } : undefined;
    }
    if (!ts.isPropertyAccessExpression(callee) || callee.name.text !== 'at') return undefined;
    if (!argument || this.valueOf(callee.expression, aliasDepth)?.is !== 'logger') return undefined;
    return {
      is: 'logger',
      level: ts.isNumericLiteral(argument) ? Number(argument.text) : 'dynamic',
    };
  }

  private valueDeclaredBy(
    node: ts.Declaration | undefined,
    aliasDepth: number,
  ): ApiValue | undefined {
    if (!node) return undefined;
    if (ts.isImportEqualsDeclaration(node)) return requiresApi(node) ? { is: 'module' } : undefined;
    const statement = ts.findAncestor(node, ts.isImportDeclaration);
    if (statement) {
      if (!isApiSpecifier(statement.moduleSpecifier)) return undefined;
      if (!ts.isImportSpecifier(node)) return { is: 'module' };
      return memberOf({ is: 'module' }, (node.propertyName ?? node.name).text);
    }
    if (ts.isBindingElement(node) && ts.isVariableDeclaration(node.parent.parent)) {
      const destructured = this.valueDeclaredBy(node.parent.parent, aliasDepth);
      return memberOf(destructured, (node.propertyName ?? node.name).getText());
    }
    if (!ts.isVariableDeclaration(node) || !node.initializer) return undefined;
    const value = this.valueOf(node.initializer, aliasDepth);
    // A `let` or `var` may get another logger later. We trust one that holds the whole module.
    const isConst = (node.parent.flags & ts.NodeFlags.Const) !== 0;
    return isConst || value?.is === 'module' ? value : undefined;
  }
}

function memberOf(object: ApiValue | undefined, name: string): ApiValue | undefined {
  if (object?.is !== 'module') return undefined;
  return name === 'log' ? { is: 'logger' } : { is: 'export', name };
}
