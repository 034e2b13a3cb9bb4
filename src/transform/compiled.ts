// What `compile` takes and gives. Apart from it, so that a cached run need not load TypeScript.
import type { Problem } from '../model/problem';

export type ModuleFormat = 'module' | 'commonjs';

export interface CompileOptions {
  path: string;
  /** Where the source map says that the source is. */
  url: string;
  compileLevel: number;
  auto?: string;
  /** What the file's ending or its package says, if either does. */
  declaredFormat?: ModuleFormat;
  /** Compile for the format other than the file's own. Only if its `Compiled` says `adapts`. */
  adapted?: boolean;
  /** As a tsconfig has them; only the `EMIT_OPTIONS`. */
  compilerOptions: Record<string, unknown>;
}

export interface Compiled {
  /** JavaScript that Node 20 runs, with its source map inline. */
  code: string;
  format: ModuleFormat;
  /** Whether it would work in the other format too. */
  adapts: boolean;
  problems: Problem[];
  /** The file does not parse, and `code` is not to be run. */
  syntaxError?: Problem;
}

/** The options of a tsconfig that bear on what a file does. */
export const EMIT_OPTIONS = [
  ...['target', 'module', 'useDefineForClassFields', 'verbatimModuleSyntax', 'esModuleInterop'],
  ...['experimentalDecorators', 'emitDecoratorMetadata'],
  ...['jsx', 'jsxFactory', 'jsxFragmentFactory', 'jsxImportSource'],
];
