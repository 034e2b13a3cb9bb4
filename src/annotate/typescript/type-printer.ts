// Writes a type whole, in names that hold at a given place.
import ts from 'typescript';
import { isTypeScriptPath } from '../../recording/transform/source-kind';
import type { FunctionNode } from '../../recording/transform/syntax/nodes';
import { descendants, quoteOf } from './nodes';

export interface TypeImport {
  name: string;
  from: string;
}

export interface Spelling {
  text: string;
  /** The names in it that the file does not have yet. */
  imports: TypeImport[];
}

const MAX_LENGTH = 4000;
const TOO_LONG = `Its type is longer than ${MAX_LENGTH} characters, or has no end. Give it a name.`;
const UNWRITABLE = 'Its type cannot be written here.';

const Flag = ts.NodeBuilderFlags;
const FLAGS =
  Flag.NoTruncation |
  Flag.AllowEmptyTuple |
  Flag.GenerateNamesForShadowedTypeParams |
  Flag.WriteClassExpressionAsTypeLiteral;

const printer = ts.createPrinter({ removeComments: true });

/** Each method gives a spelling, or why there is none. */
export class Speller {
  private readonly flags: ts.NodeBuilderFlags;
  /** An import would make a script a module, and JSDoc has its own way to name a module's type. */
  private readonly mayImport: boolean;
  /** The module that each new name comes from. */
  private readonly claimed = new Map<string, string>();

  constructor(
    private readonly file: ts.SourceFile,
    private readonly checker: ts.TypeChecker,
  ) {
    this.flags = FLAGS | (quoteOf(file) === "'" ? Flag.UseSingleQuotesForStringLiteralType : 0);
    this.mayImport = ts.isExternalModule(file) && isTypeScriptPath(file.fileName);
  }

  union(types: ts.Type[], place: ts.Node): Spelling | string {
    const nodes = types.flatMap(
      (type) => this.checker.typeToTypeNode(type, place, this.flags) ?? [],
    );
    if (nodes.length < types.length) return UNWRITABLE;
    return this.print(nodes.length === 1 ? nodes[0] : ts.factory.createUnionTypeNode(nodes), place);
  }

  result(fn: FunctionNode): Spelling | string {
    const { checker } = this;
    const signature = checker.getSignatureFromDeclaration(fn)!;
    // `x is T` is inferred too, and callers narrow by it.
    const { type, parameterName } = checker.getTypePredicateOfSignature(signature) ?? {};
    const spelling = this.union([type ?? checker.getReturnTypeOfSignature(signature)], fn);
    if (!type || typeof spelling === 'string') return spelling;
    return { ...spelling, text: `${parameterName} is ${spelling.text}` };
  }

  private print(type: ts.TypeNode | undefined, place: ts.Node): Spelling | string {
    if (!type) return UNWRITABLE;
    const fault = this.faultIn(type, place);
    if (fault) return fault;
    const imports: TypeImport[] = [];
    const visit = (node: ts.Node): ts.Node => {
      const inner = ts.visitEachChild(node, visit, undefined);
      if (!ts.isImportTypeNode(inner)) return inner;
      return this.byName(inner, place, imports) ?? this.requoted(inner);
    };
    const text = printer
      .printNode(ts.EmitHint.Unspecified, visit(type), this.file)
      .replace(/\s*\n\s*/g, ' ')
      .replace(
        /("(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`(?:\\.|[^`\\])*`)|; }/g,
        (_, quoted?: string) => quoted ?? ' }',
      );
    return text.length > MAX_LENGTH ? TOO_LONG : { text, imports };
  }

  private faultIn(type: ts.TypeNode, place: ts.Node): string | undefined {
    const nodes = [...descendants(type)];
    const declared = nodes.filter(ts.isTypeParameterDeclaration).map(({ name }) => name.text);
    for (const node of nodes) {
      // The checker puts `any` with such a comment for what it gives up on.
      const comments = ts.getSyntheticLeadingComments(node) ?? [];
      if (comments.some(({ text }) => text.includes('elided'))) return TOO_LONG;
      if (ts.isImportTypeNode(node) && /node_modules\/|^\/|^\w:/.test(specifierOf(node))) {
        return 'Its type is from a package that this one does not depend on by name.';
      }
      const name = ts.isTypeReferenceNode(node) ? firstNameOf(node.typeName) : undefined;
      if (name && !declared.includes(name) && !this.isTaken(name, place)) {
        return `Its type needs ${name}, which is not exported or not in scope here.`;
      }
    }
    return undefined;
  }

  /** Turns `import("./a").B` into `B`, if that name is free. */
  private byName(
    node: ts.ImportTypeNode,
    place: ts.Node,
    imports: TypeImport[],
  ): ts.Node | undefined {
    const { qualifier, typeArguments } = node;
    if (!this.mayImport || !qualifier || node.isTypeOf || node.attributes) return undefined;
    const [name, from] = [firstNameOf(qualifier), specifierOf(node)];
    const isFree = name !== 'default' && !this.isTaken(name, place);
    if (!isFree || (this.claimed.get(name) ?? from) !== from) return undefined;
    this.claimed.set(name, from);
    imports.push({ name, from });
    return ts.factory.createTypeReferenceNode(qualifier, typeArguments);
  }

  private requoted(node: ts.ImportTypeNode): ts.Node {
    const { factory } = ts;
    const isSingle = (this.flags & Flag.UseSingleQuotesForStringLiteralType) !== 0;
    const module = factory.createLiteralTypeNode(
      factory.createStringLiteral(specifierOf(node), isSingle),
    );
    const { attributes, qualifier, typeArguments, isTypeOf } = node;
    return factory.createImportTypeNode(module, attributes, qualifier, typeArguments, isTypeOf);
  }

  private isTaken(name: string, place: ts.Node): boolean {
    return this.checker.resolveName(name, place, ts.SymbolFlags.All, false) !== undefined;
  }
}

function firstNameOf(name: ts.EntityName): string {
  return ts.isIdentifier(name) ? name.text : firstNameOf(name.left);
}

function specifierOf({ argument }: ts.ImportTypeNode): string {
  const literal = ts.isLiteralTypeNode(argument) ? argument.literal : undefined;
  return literal && ts.isStringLiteral(literal) ? literal.text : '';
}
