// Prints a type as the text of an annotation. Unlike the text of a hover, it is never truncated,
// and it uses only names that are in scope at the annotation or that can be imported.
import ts from 'typescript';
import { isTypeScriptPath } from '../../recording/transform/source-kind';
import { descendants, type FunctionNode } from '../../recording/transform/syntax/nodes';
import { quoteOf } from './code-style';

export interface TypeImport {
  name: string;
  from: string;
}

export interface PrintedType {
  text: string;
  /** The imports that the file needs for `text`, and does not have yet. */
  imports: TypeImport[];
}

/** A string is the reason, for the user, why the type cannot be printed. */
export type PrintResult = PrintedType | string;

const MAX_LENGTH = 4000;
const TOO_LONG = `Its type is longer than ${MAX_LENGTH} characters, or has no end. Give it a name.`;
const UNWRITABLE = 'Its type cannot be written here.';

const Flag = ts.NodeBuilderFlags;
const FLAGS =
  Flag.NoTruncation |
  Flag.AllowEmptyTuple |
  Flag.GenerateNamesForShadowedTypeParams |
  Flag.WriteClassExpressionAsTypeLiteral;

/** Matches `; }`. It matches string literals too, so that a `; }` inside one is passed over. */
const STRING_OR_LAST_SEMICOLON = /("(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`(?:\\.|[^`\\])*`)|; }/g;
/** The checker falls back on such a path for a module that has no specifier from this file. */
const PATH_INTO_OTHER_PACKAGE = /node_modules\/|^\/|^\w:/;

const nodePrinter = ts.createPrinter({ removeComments: true });

/** In each method, `location` is the node at which the names in the type must be in scope. */
export class TypePrinter {
  private readonly usesSingleQuotes: boolean;
  /** An import would turn a script into a module. JSDoc keeps the `import('./a').B` form. */
  private readonly canAddImports: boolean;
  /** Maps each name that we import to its module, so that two modules never provide one name. */
  private readonly newImports = new Map<string, string>();

  constructor(
    private readonly file: ts.SourceFile,
    private readonly checker: ts.TypeChecker,
  ) {
    this.usesSingleQuotes = quoteOf(file) === "'";
    this.canAddImports = ts.isExternalModule(file) && isTypeScriptPath(file.fileName);
  }

  printUnion(types: ts.Type[], location: ts.Node): PrintResult {
    const flags = FLAGS | (this.usesSingleQuotes ? Flag.UseSingleQuotesForStringLiteralType : 0);
    const nodes = types.flatMap((type) => this.checker.typeToTypeNode(type, location, flags) ?? []);
    if (nodes.length < types.length) return UNWRITABLE;
    const union = nodes.length === 1 ? nodes[0]! : ts.factory.createUnionTypeNode(nodes);
    return this.whyUnwritable(union, location) ?? this.print(union, location);
  }

  printReturnType(fn: FunctionNode): PrintResult {
    const { checker } = this;
    const signature = checker.getSignatureFromDeclaration(fn)!;
    // TypeScript also infers predicates such as `x is T`, and callers rely on them to narrow.
    const predicate = checker.getTypePredicateOfSignature(signature);
    const printed = this.printUnion(
      [predicate?.type ?? checker.getReturnTypeOfSignature(signature)],
      fn,
    );
    if (!predicate?.type || typeof printed === 'string') return printed;
    return { ...printed, text: `${predicate.parameterName} is ${printed.text}` };
  }

  private print(type: ts.TypeNode, location: ts.Node): PrintResult {
    const imports: TypeImport[] = [];
    const rewriteImportTypes = (node: ts.Node): ts.Node => {
      const rewritten = ts.visitEachChild(node, rewriteImportTypes, undefined);
      if (!ts.isImportTypeNode(rewritten)) return rewritten;
      return this.asImportedName(rewritten, location, imports) ?? this.withFileQuotes(rewritten);
    };
    const text = nodePrinter
      .printNode(ts.EmitHint.Unspecified, rewriteImportTypes(type), this.file)
      .replace(/\s*\n\s*/g, ' ')
      .replace(STRING_OR_LAST_SEMICOLON, (_, literal?: string) => literal ?? ' }');
    return text.length > MAX_LENGTH ? TOO_LONG : { text, imports };
  }

  private whyUnwritable(type: ts.TypeNode, location: ts.Node): string | undefined {
    const nodes = [...descendants(type)];
    const typeParameters = nodes.filter(ts.isTypeParameterDeclaration).map(({ name }) => name.text);
    for (const node of nodes) {
      // Where the checker gives up on a type, it writes `any` with the comment "elided".
      const comments = ts.getSyntheticLeadingComments(node) ?? [];
      if (comments.some(({ text }) => text.includes('elided'))) return TOO_LONG;
      if (ts.isImportTypeNode(node) && PATH_INTO_OTHER_PACKAGE.test(specifierOf(node))) {
        return 'Its type is from a package that this one does not depend on by name.';
      }
      const name = ts.isTypeReferenceNode(node) ? firstNameOf(node.typeName) : undefined;
      if (name && !typeParameters.includes(name) && !this.isInScope(name, location)) {
        return `Its type needs ${name}, which is not exported or not in scope here.`;
      }
    }
    return undefined;
  }

  /** Turns `import('./a').B` into `B` and adds that to `imports`, unless the name is taken. */
  private asImportedName(
    node: ts.ImportTypeNode,
    location: ts.Node,
    imports: TypeImport[],
  ): ts.Node | undefined {
    const { qualifier, typeArguments } = node;
    if (!this.canAddImports || !qualifier || node.isTypeOf || node.attributes) return undefined;
    const name = firstNameOf(qualifier);
    const from = specifierOf(node);
    if (name === 'default' || this.isInScope(name, location)) return undefined;
    if (this.newImports.has(name) && this.newImports.get(name) !== from) return undefined;
    this.newImports.set(name, from);
    imports.push({ name, from });
    return ts.factory.createTypeReferenceNode(qualifier, typeArguments);
  }

  private withFileQuotes(node: ts.ImportTypeNode): ts.Node {
    const { factory } = ts;
    const specifier = factory.createStringLiteral(specifierOf(node), this.usesSingleQuotes);
    const argument = factory.createLiteralTypeNode(specifier);
    const { attributes, qualifier, typeArguments, isTypeOf } = node;
    return factory.createImportTypeNode(argument, attributes, qualifier, typeArguments, isTypeOf);
  }

  private isInScope(name: string, location: ts.Node): boolean {
    const excludeGlobals = false;
    return (
      this.checker.resolveName(name, location, ts.SymbolFlags.All, excludeGlobals) !== undefined
    );
  }
}

function firstNameOf(name: ts.EntityName): string {
  return ts.isIdentifier(name) ? name.text : firstNameOf(name.left);
}

function specifierOf({ argument }: ts.ImportTypeNode): string {
  const literal = ts.isLiteralTypeNode(argument) ? argument.literal : undefined;
  return literal && ts.isStringLiteral(literal) ? literal.text : '';
}
