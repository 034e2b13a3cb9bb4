// We compile one file at a time, but tsc's output for a file can depend on other files:
//
//   import { Tier } from './tier'; Tier.Gold     is inlined if `Tier` is a const enum
//   export { Shape } from './shapes';            is dropped if `Shape` is a type
//
// `inspect` finds out whether a file has such a dependency. Most files have none, or a quick look
// at a few exports settles it. Only the others need the whole program.
import ts from 'typescript';
import type { CompileOptions, FileReader, CrossFileInfo } from './compiled';
import { nodeCanRun } from './emit/node-stripping';
import { resultsThatErase } from './emit/resolver-results';
import { tscOptions } from './emit/tsc-options';
import { ExportKinds, type ExportKind } from './imports/export-kinds';
import { ModuleResolver } from './imports/module-resolver';
import { entityNames, nameUsesOf, type Import, type NameUses } from './imports/name-uses';
import { reexportsOf } from './imports/reexports';
import { StarHints } from './imports/star-hints';
import { hasModifier } from './syntax/nodes';

export interface Inspection extends CrossFileInfo {
  /** If this is set, the caller must get `resolverResults` from a `WholeProgram`. */
  needsProgram?: boolean;
}

/** The kind of the export `names` of a module, or `undefined` if there is no such export. */
type KindLookup = (specifier: string, names: string[]) => ExportKind | undefined;

/** Undeclared names that are certainly not const enums, besides those on Node's `globalThis`. */
const KNOWN_GLOBALS =
  /^(module|exports|require|__dirname|__filename|arguments|window|document|self|navigator|location|Deno|Bun)$/;
/** Types and enums are capitalized. For an import that has no types, that is our only clue. */
const CAPITALIZED = /^[A-Z]/;

export function inspect(
  file: ts.SourceFile,
  options: CompileOptions,
  files: FileReader,
): Inspection {
  const { isolatedModules, emitDecoratorMetadata } = tscOptions(options);
  const uses = nameUsesOf(file);
  const mode = options.declaredFormat === 'module' ? ts.ModuleKind.ESNext : ts.ModuleKind.CommonJS;
  const resolver = new ModuleResolver(options, files, mode);
  const kinds = new ExportKinds(resolver, files, new StarHints(options, files));
  const kindOf: KindLookup = (specifier, names) => {
    const kind = files.isBuiltin(specifier) ? 'untyped' : kinds.of(specifier, file.fileName, names);
    return kind === 'untyped' && !names.some((name) => CAPITALIZED.test(name)) ? 'value' : kind;
  };

  const accessedKinds = kindsOfAccessedObjects(uses, kindOf, files);
  const reexports = reexportsOf(file, uses).map(({ specifier, names, nodes }) => ({
    nodes,
    kind: kindOf(specifier, names),
  }));
  const allKinds = new Set([...accessedKinds, ...reexports.map(({ kind }) => kind)]);
  const typeReexports = reexports
    .filter(({ kind }) => kind === 'type')
    .flatMap(({ nodes }) => nodes);
  const mayUseErasedEnum = allKinds.has('erased-enum') || accessedKinds.has('untyped');
  const needsProgram =
    mayUseErasedEnum ||
    (allKinds.has('kept-enum') && !isolatedModules) ||
    reexports.some(
      ({ kind }) => kind === 'namespace' || kind === 'untyped' || kind === undefined,
    ) ||
    (uses.hasDecorators && emitDecoratorMetadata) ||
    uses.enums.some((declaration) => readsOutsideConstant(declaration, uses)) ||
    file.statements.some((statement) => isAliasOfImport(statement, uses));

  // Node keeps each import and export that does not say `type`, and fails if it names nothing.
  const isErased = ({ specifier, names }: Import): boolean => {
    const kind = kindOf(specifier, names);
    return kind === 'type' || kind === 'erased-enum';
  };
  const followsNode =
    options.nodeMode !== undefined &&
    typeReexports.length === 0 &&
    !allKinds.has('erased-enum') &&
    nodeCanRun(file, options, resolver, files) &&
    !importsUnusedAsValues(uses).some(isErased);

  if (needsProgram) {
    return { followsNode, needsProgram, inlinesConstEnums: mayUseErasedEnum || !isolatedModules };
  }
  const resolverResults =
    typeReexports.length > 0 ? resultsThatErase(file, typeReexports) : undefined;
  return { followsNode, resolverResults };
}

/** The kinds of the objects from other files whose members this file reads, as `E` in `E.A`. */
function kindsOfAccessedObjects(
  uses: NameUses,
  kindOf: KindLookup,
  files: FileReader,
): Set<ExportKind | undefined> {
  const kinds = new Set<ExportKind | undefined>();
  // A module that is used as a value may turn up in any variable, and so may its enums.
  const passedAround = [...uses.imports]
    .filter(([localName, { names }]) => names.length === 0 && uses.usedAlone.has(localName))
    .map(([, { specifier }]) => specifier);
  const modulesAsValues = [...uses.dynamicImports, ...passedAround].filter(
    (specifier) => !files.isBuiltin(specifier),
  );
  const distinctPaths = new Map(uses.objectPaths.map((path) => [path.join('\0'), path]));
  for (const path of distinctPaths.values()) {
    const [root = '', ...rest] = path;
    const imported = uses.imports.get(root);
    if (imported) {
      const names = [...imported.names, ...rest];
      // In `namespace.x` the object is the module itself, which is not an enum.
      const isModule = names.length === 0 && ts.isNamespaceImport(imported.node);
      if (!isModule && !files.isBuiltin(imported.specifier)) {
        kinds.add(kindOf(imported.specifier, names));
      }
    } else if (root === '' || uses.declared.has(root)) {
      for (const name of path.filter((part) => CAPITALIZED.test(part))) {
        for (const specifier of modulesAsValues) {
          const kind = kindOf(specifier, [name]);
          if (kind !== 'untyped') kinds.add(kind);
        }
      }
    } else if (!(root in globalThis) && !KNOWN_GLOBALS.test(root)) {
      // It may be a `declare const enum` in a file of globals.
      kinds.add('untyped');
    }
  }
  return kinds;
}

/** Whether the value of one of the enum's members comes from a `const` or another file's enum. */
function readsOutsideConstant(declaration: ts.EnumDeclaration, { enums }: NameUses): boolean {
  const ownNames = [...declaration.members, ...enums].map(({ name }) => name.getText());
  const readsOtherName = (node: ts.Node): boolean | undefined => {
    const root = entityNames(node)?.[0];
    if (root === undefined) return node.forEachChild(readsOtherName);
    return !ownNames.includes(root) && !(root in globalThis);
  };
  return declaration.members.some(({ initializer }) => initializer && readsOtherName(initializer));
}

/**
 * `import Color = palette.Color` where `palette` is imported, or `export import m = require(…)`.
 */
function isAliasOfImport(statement: ts.Statement, { imports }: NameUses): boolean {
  if (!ts.isImportEqualsDeclaration(statement)) return false;
  const root = entityNames(statement.moduleReference)?.[0];
  return root === undefined
    ? hasModifier(statement, ts.SyntaxKind.ExportKeyword)
    : imports.has(root);
}

function importsUnusedAsValues({ imports, usedAlone, accessed }: NameUses): Import[] {
  return [...imports]
    .filter(([localName]) => !usedAlone.has(localName) && !accessed.has(localName))
    .map(([, imported]) => imported);
}
