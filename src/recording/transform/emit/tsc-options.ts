// Turns a tsconfig's options into those that make our TypeScript emit what the project's would.
import ts from 'typescript';
import type { ProjectOptions } from '../compiled';

const { ES5, ES2015, ES2022 } = ts.ScriptTarget;

export function isNodeKind(module: ts.ModuleKind | undefined): boolean {
  return module !== undefined && module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext;
}

/** The tsconfig's `EMIT_OPTIONS`, with the defaults filled in that differ from our TypeScript's. */
export function tscOptions(options: ProjectOptions): ts.CompilerOptions {
  const { options: all } = ts.convertCompilerOptionsFromJson(options.compilerOptions, '/');
  const { noEmit, emitDeclarationOnly, outDir, ...given } = all;
  const major = options.typeScriptMajor;
  const isBefore6 = major !== undefined && major < 6;
  const target = given.target ?? (isBefore6 ? ES5 : ES2022);
  // An old target changes what a program does, so it applies only if tsc really builds for it.
  const isBuilt = !noEmit && !emitDeclarationOnly && (given.target ?? outDir) !== undefined;
  return {
    ...given,
    // ES2022 is the newest target that Node 20 runs.
    target: isBuilt && target < ES2022 ? target : ES2022,
    module: given.module ?? (isBuilt && target < ES2015 ? ts.ModuleKind.CommonJS : undefined),
    useDefineForClassFields: given.useDefineForClassFields ?? target >= ES2022,
    esModuleInterop: given.esModuleInterop ?? !isBefore6,
    strictNullChecks: given.strictNullChecks ?? given.strict ?? !isBefore6,
    // With no TypeScript to go by, a script stays sloppy, as under Node's own type stripping.
    alwaysStrict: given.alwaysStrict ?? (major !== undefined && !isBefore6),
    // With no tsconfig, each file stands alone as far as it can, as under tsx.
    isolatedModules: options.tsconfigPath === undefined || given.isolatedModules,
  };
}

/** What Node's own type stripping amounts to. It reads no tsconfig. */
export const NODE_OPTIONS: ts.CompilerOptions = {
  target: ES2022,
  useDefineForClassFields: true,
  alwaysStrict: false,
  isolatedModules: true,
};
