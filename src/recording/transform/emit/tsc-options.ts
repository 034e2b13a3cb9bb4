// Turns a tsconfig's options into the options under which our bundled TypeScript emits the same
// code as the project's own version would.
import ts from 'typescript';
import type { ProjectOptions } from '../compiled';

const { ES5, ES2015, ES2022 } = ts.ScriptTarget;

/** `node16`, `nodenext` and the kinds between them. */
export function isNodeModuleKind(module: ts.ModuleKind | undefined): boolean {
  return module !== undefined && module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext;
}

/** The tsconfig's `EMIT_OPTIONS`, with the defaults of the project's version of TypeScript. */
export function tscOptions(options: ProjectOptions): ts.CompilerOptions {
  const { options: all } = ts.convertCompilerOptionsFromJson(options.compilerOptions, '/');
  const { noEmit, emitDeclarationOnly, outDir, ...given } = all;
  const major = options.typeScriptMajor;
  const isBefore6 = major !== undefined && major < 6;
  const target = given.target ?? (isBefore6 ? ES5 : ES2022);
  // An old target changes what a program does, so we use it only if tsc really builds the project.
  const isBuilt = !noEmit && !emitDeclarationOnly && (given.target ?? outDir) !== undefined;
  return {
    ...given,
    // ES2022 is the newest target that Node 20 runs.
    target: isBuilt && target < ES2022 ? target : ES2022,
    module: given.module ?? (isBuilt && target < ES2015 ? ts.ModuleKind.CommonJS : undefined),
    useDefineForClassFields: given.useDefineForClassFields ?? target >= ES2022,
    esModuleInterop: given.esModuleInterop ?? !isBefore6,
    strictNullChecks: given.strictNullChecks ?? given.strict ?? !isBefore6,
    // If the project has no TypeScript, a script stays sloppy, as under Node's own type stripping.
    alwaysStrict: given.alwaysStrict ?? (major !== undefined && !isBefore6),
    // With no tsconfig, each file is compiled by itself where possible, as under tsx.
    isolatedModules: options.tsconfigPath === undefined || given.isolatedModules,
  };
}

/** The options that match Node's own type stripping, which reads no tsconfig. */
export const NODE_STRIPPING_OPTIONS: ts.CompilerOptions = {
  target: ES2022,
  useDefineForClassFields: true,
  alwaysStrict: false,
  isolatedModules: true,
};
