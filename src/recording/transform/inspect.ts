// Decides what a file's output depends on. For most files that is nothing, or the answer of a quick
// look at a few exports. Only the rest need the whole program.
import ts from 'typescript';
import { erasingAnswers } from './emit/resolver-results';
import type { CompileOptions, FileReader, Findings } from './compiled';
import { ExportKinds, type ExportKind } from './imports/export-kinds';
import { ModuleResolver } from './imports/module-resolver';
import { entityNames, nameUsesOf, type Imported, type NameUses } from './imports/name-uses';
import { nodeCanRun } from './emit/node-stripping';
import { StarHints } from './imports/star-hints';
import { hasModifier } from './syntax/nodes';
import { tscOptions } from './emit/tsc-options';

export interface Inspection extends Findings {
  /** The whole program must give the `answers`. */
  needsProgram?: boolean;
}

/** Free names that are surely no const enums, besides Node's own globals. */
const KNOWN_GLOBALS =
  /^(module|exports|require|__dirname|__filename|arguments|window|document|self|navigator|location|Deno|Bun)$/;
/** Types and enums are capitalized. Where an import has no types, that is all we can go by. */
const CAPITALIZED = /^[A-Z]/;

export function inspect(
  file: ts.SourceFile,
  options: CompileOptions,
  files: FileReader,
): Inspection {
  const tsc = tscOptions(options);
  const uses = nameUsesOf(file);
  const mode = options.declaredFormat === 'module' ? ts.ModuleKind.ESNext : ts.ModuleKind.CommonJS;
  const resolver = new ModuleResolver(options, files, mode);
  const kinds = new ExportKinds(resolver, files, new StarHints(options, files));
  const kindOf: KindOf = (specifier, names) => {
    const kind = files.isBuiltin(specifier) ? 'untyped' : kinds.of(specifier, file.fileName, names);
    return kind === 'untyped' && !names.some((name) => CAPITALIZED.test(name)) ? 'value' : kind;
  };

  const owners = ownerKinds(uses, kindOf, files);
  const exports = reexportsOf(file, uses).map((one) => ({
    ...one,
    kind: kindOf(one.specifier, one.names),
  }));
  const all = new Set([...owners, ...exports.map(({ kind }) => kind)]);
  const types = exports.filter(({ kind }) => kind === 'type').flatMap(({ aliases }) => aliases);
  const mayBeErased = all.has('erased-enum') || owners.has('untyped');
  const needsProgram =
    mayBeErased ||
    (all.has('kept-enum') && !tsc.isolatedModules) ||
    exports.some(({ kind }) => kind === 'namespace' || kind === 'untyped' || kind === undefined) ||
    (uses.hasDecorators && tsc.emitDecoratorMetadata) ||
    uses.enums.some((one) => readsConstants(one, uses)) ||
    file.statements.some((one) => isAliasIntoImport(one, uses));
  const followsNode =
    options.nodeMode !== undefined &&
    types.length === 0 &&
    !all.has('erased-enum') &&
    nodeCanRun(file, options, resolver, files) &&
    !unusedImports(uses).some(({ specifier, names }) =>
      /^(type|erased-enum)$/.test(kindOf(specifier, names) ?? ''),
    );
  if (needsProgram)
    return { followsNode, needsProgram, inlines: mayBeErased || !tsc.isolatedModules };
  return { followsNode, answers: types.length > 0 ? erasingAnswers(file, types) : undefined };
}

type KindOf = (specifier: string, names: string[]) => ExportKind | undefined;

/** What the things from other files are whose members the file reads, as `E` in `E.A`. */
function ownerKinds(
  uses: NameUses,
  kindOf: KindOf,
  files: FileReader,
): Set<ExportKind | undefined> {
  const kinds = new Set<ExportKind | undefined>();
  // A whole module that is passed around may turn up under any name.
  const passedAround = [...uses.imports].filter(
    ([name, { names }]) => names.length === 0 && uses.read.has(name),
  );
  const loose = [
    ...uses.dynamicImports,
    ...passedAround.map(([, { specifier }]) => specifier),
  ].filter((one) => !files.isBuiltin(one));
  for (const joined of new Set(uses.owners.map((names) => names.join('\0')))) {
    const [root = '', ...rest] = joined.split('\0');
    const imported = uses.imports.get(root);
    if (imported) {
      const names = [...imported.names, ...rest];
      const isPlainExport = names.length === 0 && ts.isNamespaceImport(imported.node);
      if (!isPlainExport && !files.isBuiltin(imported.specifier))
        kinds.add(kindOf(imported.specifier, names));
    } else if (root === '' || uses.declared.has(root)) {
      for (const name of [root, ...rest].filter((one) => CAPITALIZED.test(one))) {
        const found = loose.map((specifier) => kindOf(specifier, [name]));
        for (const kind of found) if (kind !== 'untyped') kinds.add(kind);
      }
    } else if (!(root in globalThis) && !KNOWN_GLOBALS.test(root)) kinds.add('untyped');
  }
  return kinds;
}

interface Reexport extends Pick<Imported, 'specifier' | 'names'> {
  /** The export, and the import that it names. Both go if it is of a type. */
  aliases: ts.Node[];
}

function reexportsOf(file: ts.SourceFile, { imports, declared }: NameUses): Reexport[] {
  const ofLocal = (node: ts.Node, [root = '', ...rest]: string[]): Reexport[] => {
    const imported = imports.get(root);
    const isOwnToo = declared.has(root) && file.statements.some((one) => declaresValue(one, root));
    if (!imported || isOwnToo || (ts.isNamespaceImport(imported.node) && rest.length === 0))
      return [];
    const aliases = rest.length === 0 ? [node, imported.node] : [node];
    return [{ specifier: imported.specifier, names: [...imported.names, ...rest], aliases }];
  };
  return file.statements.flatMap((node) => {
    if (ts.isExportAssignment(node)) return ofLocal(node, entityNames(node.expression) ?? []);
    if (!ts.isExportDeclaration(node) || !node.exportClause || node.isTypeOnly) return [];
    const named = ts.isNamedExports(node.exportClause) ? node.exportClause.elements : [];
    return named
      .filter((one) => !one.isTypeOnly)
      .flatMap((one) => {
        const names = [(one.propertyName ?? one.name).text];
        const from = node.moduleSpecifier as ts.StringLiteral | undefined;
        return from ? [{ specifier: from.text, names, aliases: [one] }] : ofLocal(one, names);
      });
  });
}

function declaresValue(node: ts.Statement, name: string): boolean {
  const all = ts.isVariableStatement(node)
    ? node.declarationList.declarations
    : ts.isFunctionDeclaration(node)
      ? [node]
      : [];
  return all.some((one) => one.name?.getText() === name);
}

/** Whether a member's value comes from a `const`, or from an enum of another file. */
function readsConstants(node: ts.EnumDeclaration, { enums }: NameUses): boolean {
  const own = [...node.members, ...enums].map(({ name }) => name.getText());
  const readsOther = (part: ts.Node): boolean | undefined => {
    const root = entityNames(part)?.[0];
    return root === undefined
      ? part.forEachChild(readsOther)
      : !own.includes(root) && !(root in globalThis);
  };
  return node.members.some(({ initializer }) => initializer && readsOther(initializer));
}

/** Such as `import Color = palette.Color`, or `export import` of a whole module. */
function isAliasIntoImport(node: ts.Statement, { imports }: NameUses): boolean {
  if (!ts.isImportEqualsDeclaration(node)) return false;
  const root = entityNames(node.moduleReference)?.[0];
  return root === undefined ? hasModifier(node, ts.SyntaxKind.ExportKeyword) : imports.has(root);
}

function unusedImports({ imports, read, accessed }: NameUses): Imported[] {
  return [...imports]
    .filter(([name]) => !read.has(name) && !accessed.has(name))
    .map(([, one]) => one);
}
