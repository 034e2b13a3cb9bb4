// Follows one name through the files that export it. This takes a few milliseconds where a whole
// program takes seconds, and it settles the question for most files.
import ts from 'typescript';
import type { FileReader } from '../compiled';
import type { ModuleResolver } from './module-resolver';
import { entityNames, importsOf } from './name-uses';
import { parse } from '../parse';
import { isTypeScriptPath } from '../source-kind';
import type { StarHints } from './star-hints';
import { hasModifier } from '../syntax/nodes';

/**
 * From the strongest to the weakest, for a name that is declared more than once. A `kept-enum` is a
 * const enum that exists at run time too. A `namespace` may hold only types. What is `untyped` has
 * no declaration file, though a `declare module` somewhere may describe it.
 */
const KINDS = [
  'erased-enum',
  'kept-enum',
  'value',
  'javascript',
  'namespace',
  'untyped',
  'type',
] as const;
export type ExportKind = (typeof KINDS)[number];

type Scope = ts.SourceFile | ts.ModuleBlock;
type Found = ExportKind | undefined;

const parsed = new Map<string, ts.SourceFile>();

export class ExportKinds {
  private readonly known = new Map<string, Found>();

  constructor(
    private readonly resolver: ModuleResolver,
    private readonly files: FileReader,
    private readonly hints: StarHints,
  ) {}

  /** For `['a', 'b']`, what `b` in the export `a` is, or `a` if that is no namespace. */
  of(specifier: string, importer: string, names: string[]): Found {
    const path = this.resolver.resolve(specifier, importer)?.resolvedFileName;
    if (path === undefined) return 'untyped';
    if (!isTypeScriptPath(path)) return specifier.startsWith('.') ? 'javascript' : 'untyped';
    if (names[0] !== undefined && this.files.exportsValue(path, names[0])) return 'value';
    const text = this.files.readFile(path) ?? '';
    if (parsed.get(path)?.text !== text) parsed.set(path, parse(path, text));
    return this.exported(parsed.get(path)!, names);
  }

  private exported(file: ts.SourceFile, names: string[]): Found {
    return this.once(['export', file.fileName, ...names], () => {
      const { statements } = file;
      const whole = statements.filter(ts.isExportAssignment).find((one) => one.isExportEquals);
      if (whole)
        return this.expression(whole.expression, file, names.slice(names[0] === 'default' ? 1 : 0));
      if (names.length === 0) return 'value';
      const own = strongest(statements.flatMap((one) => this.exportedBy(one, file, names)));
      return own ?? this.throughStars(file, names);
    });
  }

  private throughStars(file: ts.SourceFile, names: string[]): Found {
    const stars = file.statements.filter(ts.isExportDeclaration).filter((one) => !one.exportClause);
    const hinted = stars.filter((star) =>
      this.hints.namesOf(specifierOf(star), file.fileName).has(names[0]!),
    );
    // A module with no types seems to have every name, so it counts only if no other has this one.
    let guess: Found;
    for (const star of new Set([...hinted, ...stars])) {
      const found = this.from(star, names);
      if (found === 'untyped' || found === 'javascript') guess ??= found;
      else if (found) return star.isTypeOnly ? 'type' : found;
    }
    return guess;
  }

  private exportedBy(node: ts.Statement, file: ts.SourceFile, [name, ...rest]: string[]): Found[] {
    if (ts.isExportAssignment(node)) {
      return name === 'default' ? [this.expression(node.expression, file, rest)] : [];
    }
    if (ts.isExportDeclaration(node)) {
      const clause = node.exportClause;
      const all = !clause ? [] : ts.isNamespaceExport(clause) ? [clause] : clause.elements;
      return all
        .filter((one) => one.name.text === name)
        .map((one) => {
          if (ts.isTypeOnlyExportDeclaration(one)) return 'type';
          if (ts.isNamespaceExport(one)) return this.from(node, rest);
          const names = [(one.propertyName ?? one.name).text, ...rest];
          return node.moduleSpecifier ? this.from(node, names) : this.local(file, names);
        });
    }
    if (hasModifier(node, ts.SyntaxKind.DefaultKeyword)) {
      return name === 'default' ? [ts.isInterfaceDeclaration(node) ? 'type' : 'value'] : [];
    }
    const isExported = file.isDeclarationFile || hasModifier(node, ts.SyntaxKind.ExportKeyword);
    return isExported && declarationIn(node, name!) ? [this.local(file, [name!, ...rest])] : [];
  }

  private from(node: ts.ExportDeclaration, names: string[]): Found {
    return this.of(specifierOf(node), node.getSourceFile().fileName, names);
  }

  private expression(node: ts.Node, scope: Scope, rest: string[]): Found {
    const names = entityNames(node);
    if (!names) return 'value';
    const outer = ts.isSourceFile(scope) ? undefined : scope.getSourceFile();
    const found =
      this.local(scope, [...names, ...rest]) ?? (outer && this.local(outer, [...names, ...rest]));
    return found ?? 'untyped';
  }

  private local(scope: Scope, names: string[]): Found {
    const [name = '', ...rest] = names;
    const { fileName } = scope.getSourceFile();
    return this.once([String(scope.pos), fileName, ...names], () => {
      const imported = importsOf(scope.statements, true).get(name);
      const declarations = scope.statements.flatMap((one) => declarationIn(one, name) ?? []);
      const found = declarations.map((one) => this.declared(one, scope, rest));
      if (imported && ts.isTypeOnlyImportDeclaration(imported.node)) found.push('type');
      else if (imported)
        found.push(this.of(imported.specifier, fileName, [...imported.names, ...rest]));
      return strongest(found);
    });
  }

  private declared(node: ts.Node, scope: Scope, rest: string[]): Found {
    if (ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)) return 'type';
    if (ts.isEnumDeclaration(node) && hasModifier(node, ts.SyntaxKind.ConstKeyword)) {
      const file = node.getSourceFile();
      const isAmbient = file.isDeclarationFile || ts.findAncestor(node, isDeclared);
      return !isAmbient && this.files.keepsConstEnums(file.fileName) ? 'kept-enum' : 'erased-enum';
    }
    if (ts.isModuleDeclaration(node)) {
      const { body } = node;
      if (!body || rest.length === 0) return 'namespace';
      if (ts.isModuleBlock(body)) return this.local(body, rest);
      return declarationIn(body, rest[0]!) && this.declared(body, scope, rest.slice(1));
    }
    if (ts.isImportEqualsDeclaration(node)) {
      const target = node.moduleReference;
      return ts.isExternalModuleReference(target)
        ? undefined
        : this.expression(target, scope, rest);
    }
    // `const all = namespace` leads to the const enums in that.
    const other = ts.isVariableDeclaration(node) && rest.length > 0 && node.initializer;
    return strongest(['value', other ? this.expression(other, scope, rest) : undefined]);
  }

  /** Also ends a cycle, in which a question finds itself unanswered. */
  private once(parts: string[], find: () => Found): Found {
    const key = parts.join('\0');
    // `const a = a.b` would make the names longer for ever.
    if (!this.known.has(key) && parts.length < 16) this.known.set(key, undefined).set(key, find());
    return this.known.get(key);
  }
}

function strongest(found: Found[]): Found {
  return KINDS.find((kind) => found.includes(kind));
}

function specifierOf(node: ts.ExportDeclaration): string {
  return (node.moduleSpecifier as ts.StringLiteral).text;
}

function isDeclared(node: ts.Node): boolean {
  return hasModifier(node, ts.SyntaxKind.DeclareKeyword);
}

function declarationIn(node: ts.Node, name: string): ts.Node | undefined {
  if (ts.isVariableStatement(node)) return declarationIn(node.declarationList, name);
  const own = (node as ts.NamedDeclaration).name;
  if (own && ts.isIdentifier(own)) return own.text === name ? node : undefined;
  const holder = ts.isVariableDeclarationList(node) ? node : own;
  return holder?.forEachChild((child) => declarationIn(child, name));
}
