// Finds out what kind of thing an export is, by following its name from file to file. That takes a
// few milliseconds where a whole program takes seconds, and for most files it is enough.
//
// `names` is always a path. `['a', 'b']` means the member `b` of the export `a` if `a` is a
// namespace, and otherwise just `a`.
import ts from 'typescript';
import type { FileReader } from '../compiled';
import { parse } from '../parse';
import { isTypeScriptPath } from '../source-kind';
import { hasModifier } from '../syntax/nodes';
import type { ModuleResolver } from './module-resolver';
import { entityNames, importsOf } from './name-uses';
import type { StarHints } from './star-hints';

/** If a name has several declarations, the kind that comes first in this list wins. */
const KINDS = [
  /** A const enum that does not exist at run time, so its members must be inlined. */
  'erased-enum',
  /** A const enum that exists at run time too. */
  'kept-enum',
  'value',
  /** Anything from one of the project's own JavaScript files. */
  'javascript',
  /** If it holds only types, it does not exist at run time. */
  'namespace',
  /** We found no declaration file, but a `declare module` somewhere may still describe it. */
  'untyped',
  'type',
] as const;
export type ExportKind = (typeof KINDS)[number];

/** `undefined` means that there is no such name. */
type MaybeKind = ExportKind | undefined;
/** A file, or the body of a namespace. */
type Container = ts.SourceFile | ts.ModuleBlock;

/** Ends a search in which the path grows for ever, as it does with `const a = a.b`. */
const MAX_KEY_PARTS = 16;

/** Keyed by path, and kept for the life of the process. */
const parsedFiles = new Map<string, ts.SourceFile>();

export class ExportKinds {
  private readonly cache = new Map<string, MaybeKind>();

  constructor(
    private readonly resolver: ModuleResolver,
    private readonly files: FileReader,
    private readonly hints: StarHints,
  ) {}

  of(specifier: string, importer: string, names: string[]): MaybeKind {
    const path = this.resolver.resolve(specifier, importer)?.resolvedFileName;
    if (path === undefined) return 'untyped';
    if (!isTypeScriptPath(path)) return specifier.startsWith('.') ? 'javascript' : 'untyped';
    if (names[0] !== undefined && this.files.exportsValue(path, names[0])) return 'value';
    const text = this.files.readFile(path) ?? '';
    if (parsedFiles.get(path)?.text !== text) parsedFiles.set(path, parse(path, text));
    return this.ofExport(parsedFiles.get(path)!, names);
  }

  private ofExport(file: ts.SourceFile, names: string[]): MaybeKind {
    return this.memoized(['export', file.fileName, ...names], () => {
      const { statements } = file;
      const exportEquals = statements
        .filter(ts.isExportAssignment)
        .find(({ isExportEquals }) => isExportEquals);
      if (exportEquals) {
        // The default import of `export = x` is `x` itself.
        const members = names[0] === 'default' ? names.slice(1) : names;
        return this.ofExpression(exportEquals.expression, file, members);
      }
      if (names.length === 0) return 'value';
      const kinds = statements.flatMap((statement) => this.exportedBy(statement, file, names));
      return winnerOf(kinds) ?? this.ofStarExports(file, names);
    });
  }

  private ofStarExports(file: ts.SourceFile, names: string[]): MaybeKind {
    const stars = file.statements
      .filter(ts.isExportDeclaration)
      .filter(({ exportClause }) => !exportClause);
    const likely = stars.filter((star) =>
      this.hints.namesOf(specifierOf(star), file.fileName).has(names[0]!),
    );
    // A module with no types seems to have every name, so it counts only if no other module has it.
    let fallback: MaybeKind;
    for (const star of new Set([...likely, ...stars])) {
      const kind = this.ofReexport(star, names);
      if (kind === 'untyped' || kind === 'javascript') fallback ??= kind;
      else if (kind) return star.isTypeOnly ? 'type' : kind;
    }
    return fallback;
  }

  /** The kinds of all that one statement exports under the first of `names`. */
  private exportedBy(statement: ts.Statement, file: ts.SourceFile, names: string[]): MaybeKind[] {
    const [name = '', ...members] = names;
    if (ts.isExportAssignment(statement)) {
      return name === 'default' ? [this.ofExpression(statement.expression, file, members)] : [];
    }
    if (ts.isExportDeclaration(statement)) {
      const elements = exportElementsOf(statement).filter((element) => element.name.text === name);
      return elements.map((element) => {
        if (ts.isTypeOnlyExportDeclaration(element)) return 'type';
        if (ts.isNamespaceExport(element)) return this.ofReexport(statement, members);
        const path = [(element.propertyName ?? element.name).text, ...members];
        return statement.moduleSpecifier
          ? this.ofReexport(statement, path)
          : this.ofLocal(file, path);
      });
    }
    if (hasModifier(statement, ts.SyntaxKind.DefaultKeyword)) {
      if (name !== 'default') return [];
      return [ts.isInterfaceDeclaration(statement) ? 'type' : 'value'];
    }
    const isExported =
      file.isDeclarationFile || hasModifier(statement, ts.SyntaxKind.ExportKeyword);
    return isExported && findDeclaration(statement, name) ? [this.ofLocal(file, names)] : [];
  }

  private ofReexport(statement: ts.ExportDeclaration, names: string[]): MaybeKind {
    return this.of(specifierOf(statement), statement.getSourceFile().fileName, names);
  }

  private ofExpression(expression: ts.Node, container: Container, members: string[]): MaybeKind {
    const names = entityNames(expression);
    if (!names) return 'value';
    const path = [...names, ...members];
    let kind = this.ofLocal(container, path);
    if (!ts.isSourceFile(container)) kind ??= this.ofLocal(container.getSourceFile(), path);
    return kind ?? 'untyped';
  }

  /** For a name that `container` declares or imports. */
  private ofLocal(container: Container, names: string[]): MaybeKind {
    const [name = '', ...members] = names;
    const { statements } = container;
    const { fileName } = container.getSourceFile();
    return this.memoized([String(container.pos), fileName, ...names], () => {
      const kinds = statements
        .flatMap((statement) => findDeclaration(statement, name) ?? [])
        .map((declaration) => this.ofDeclaration(declaration, container, members));
      const imported = importsOf(statements, { includeTypeOnly: true }).get(name);
      if (imported && ts.isTypeOnlyImportDeclaration(imported.node)) {
        kinds.push('type');
      } else if (imported) {
        kinds.push(this.of(imported.specifier, fileName, [...imported.names, ...members]));
      }
      return winnerOf(kinds);
    });
  }

  private ofDeclaration(node: ts.Node, container: Container, members: string[]): MaybeKind {
    if (ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)) return 'type';
    if (ts.isEnumDeclaration(node) && hasModifier(node, ts.SyntaxKind.ConstKeyword)) {
      const file = node.getSourceFile();
      const isAmbient = file.isDeclarationFile || ts.findAncestor(node, saysDeclare);
      return !isAmbient && this.files.keepsConstEnums(file.fileName) ? 'kept-enum' : 'erased-enum';
    }
    if (ts.isModuleDeclaration(node)) {
      const { body } = node;
      if (!body || members.length === 0) return 'namespace';
      if (ts.isModuleBlock(body)) return this.ofLocal(body, members);
      // The body of `namespace A.B {}` is the declaration of `B`.
      if (!findDeclaration(body, members[0]!)) return undefined;
      return this.ofDeclaration(body, container, members.slice(1));
    }
    if (ts.isImportEqualsDeclaration(node)) {
      // `import x = require(…)` is found among the imports.
      if (ts.isExternalModuleReference(node.moduleReference)) return undefined;
      return this.ofExpression(node.moduleReference, container, members);
    }
    if (ts.isVariableDeclaration(node) && node.initializer && members.length > 0) {
      // After `const all = someNamespace`, `all.E` may be a const enum.
      return winnerOf(['value', this.ofExpression(node.initializer, container, members)]);
    }
    return 'value';
  }

  /** This also ends a cycle of imports: a search that meets itself again gets `undefined`. */
  private memoized(keyParts: string[], search: () => MaybeKind): MaybeKind {
    const key = keyParts.join('\0');
    if (!this.cache.has(key) && keyParts.length < MAX_KEY_PARTS) {
      this.cache.set(key, undefined);
      this.cache.set(key, search());
    }
    return this.cache.get(key);
  }
}

function winnerOf(kinds: MaybeKind[]): MaybeKind {
  return KINDS.find((kind) => kinds.includes(kind));
}

function specifierOf(statement: ts.ExportDeclaration): string {
  return (statement.moduleSpecifier as ts.StringLiteral).text;
}

function exportElementsOf({
  exportClause,
}: ts.ExportDeclaration): readonly (ts.ExportSpecifier | ts.NamespaceExport)[] {
  if (!exportClause) return [];
  return ts.isNamespaceExport(exportClause) ? [exportClause] : exportClause.elements;
}

function saysDeclare(node: ts.Node): boolean {
  return hasModifier(node, ts.SyntaxKind.DeclareKeyword);
}

/** The part of a statement that declares `name`. It may be inside a destructuring pattern. */
function findDeclaration(node: ts.Node, name: string): ts.Node | undefined {
  if (ts.isVariableStatement(node)) return findDeclaration(node.declarationList, name);
  const nameNode = (node as ts.NamedDeclaration).name;
  if (nameNode && ts.isIdentifier(nameNode)) return nameNode.text === name ? node : undefined;
  const listOrPattern = ts.isVariableDeclarationList(node) ? node : nameNode;
  return listOrPattern?.forEachChild((child) => findDeclaration(child, name));
}
