// What `compile` takes and gives. Apart from it, so that a cached run need not load TypeScript.
import type { Problem } from '../../common/model/problem';
import type { Mark } from '../../common/model/site';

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
  tsconfigPath?: string;
  /** The major version of the project's own TypeScript, whose defaults apply. */
  typeScriptMajor?: number;
  /** Set if Node would compile the file without us. It is `process.features.typescript`. */
  nodeMode?: 'strip' | 'transform';
}

/** The options that are the same for all the files under a tsconfig. */
export type ProjectOptions = Pick<
  CompileOptions,
  'compilerOptions' | 'tsconfigPath' | 'typeScriptMajor'
>;

/** What a file's output depends on besides its own text and the options. */
export interface Findings {
  /** Node could run the file by itself, so it must behave as it would then. */
  followsNode?: boolean;
  /** What TypeScript's emitter asks about the file's names, by question and place in the source. */
  answers?: Record<string, string>;
  /** Whether `answers` has the value of each const enum member that is to be inlined. */
  inlines?: boolean;
}

export interface Compiled {
  /** JavaScript that Node 20 runs, with its source map inline. */
  code: string;
  format: ModuleFormat;
  /** Whether it would work in the other format too. */
  adapts: boolean;
  /** Whether it behaves as under Node's own type stripping, not as tsc's output. */
  followsNode?: boolean;
  problems: Problem[];
  marks: Mark[];
  /** The file does not parse, and `code` is not to be run. */
  syntaxError?: Problem;
}

/** The options of a tsconfig that bear on what a file does. */
export const EMIT_OPTIONS = [
  ...['target', 'downlevelIteration', 'useDefineForClassFields', 'removeComments'],
  ...['module', 'moduleDetection', 'esModuleInterop', 'alwaysStrict', 'strict'],
  ...['verbatimModuleSyntax', 'isolatedModules', 'preserveConstEnums'],
  ...['experimentalDecorators', 'emitDecoratorMetadata', 'strictNullChecks'],
  ...['jsx', 'jsxFactory', 'jsxFragmentFactory', 'jsxImportSource', 'reactNamespace'],
  // These tell whether tsc builds the project at all.
  ...['noEmit', 'emitDeclarationOnly', 'outDir'],
];

/** How the compiler reads other files. Its caller can so tell what an output depends on. */
export interface FileReader {
  readFile(path: string): string | undefined;
  fileExists(path: string): boolean;
  urlExists(url: URL): boolean;
  directoryExists(path: string): boolean;
  getDirectories(path: string): string[];
  realpath(path: string): string;
  /** Whether the file `plainlyExportsValue`. Only that then matters, not the rest of its text. */
  exportsValue(path: string, name: string): boolean;
  /** Whether the const enums of this source exist when it runs. */
  keepsConstEnums(path: string): boolean;
  /** A reader for what the output does not depend on. */
  unrecorded(): FileReader;
  isBuiltin(specifier: string): boolean;
  /** Under Yarn's Plug'n'Play, the folder of the package that `importer` knows as `name`. */
  packageFolder(name: string, importer: string): string | undefined;
}
