// The arguments and the result of `compile`. They are in a file of their own so that a run whose
// files are all cached does not have to load TypeScript.
import type { Problem } from '../../common/model/problem';
import type { MarkerReport } from '../../common/model/site';

export type ModuleFormat = 'module' | 'commonjs';

export interface CompileOptions {
  path: string;
  /** The URL by which the source map names the source. */
  url: string;
  /** Markers and logs above this level get no trace code. */
  compileLevel: number;
  /** Marker words. A file with no marker is traced as if it began with `@trace-file` and these. */
  auto?: string;
  /** The format that the file's extension or its package.json declares, if either does. */
  declaredFormat?: ModuleFormat;
  /** Compile for the format that is not the file's own. Only for a file that `adapts`. */
  adapted?: boolean;
  /** The tsconfig's `EMIT_OPTIONS`, as they are written in its JSON. */
  compilerOptions: Record<string, unknown>;
  tsconfigPath?: string;
  /** The major version of the project's own TypeScript, whose defaults apply. */
  typeScriptMajor?: number;
  /** The value of `process.features.typescript`, if Node would strip the types without us. */
  nodeMode?: 'strip' | 'transform';
}

/** The options that are the same for all the files under a tsconfig. */
export type ProjectOptions = Pick<
  CompileOptions,
  'compilerOptions' | 'tsconfigPath' | 'typeScriptMajor'
>;

/** What was found out from other files, and that a file's output depends on. */
export interface CrossFileInfo {
  /** Node could run the file by itself, so the output must behave as it would under Node. */
  followsNode?: boolean;
  /**
   * What TypeScript's emitter needs to know about the file's names. See emit/resolver-results.ts.
   */
  resolverResults?: Record<string, string>;
  /** Whether const enums are inlined. If so, `resolverResults` has their values. */
  inlinesConstEnums?: boolean;
}

export interface Compiled {
  /** JavaScript that Node 20 runs, with its source map inline. */
  code: string;
  format: ModuleFormat;
  /** Whether the file would also work if it were compiled for the other format. */
  adapts: boolean;
  /** Whether the code behaves as under Node's own type stripping, and not as tsc's output. */
  followsNode?: boolean;
  problems: Problem[];
  /** What became of each marker. */
  marks: MarkerReport[];
  /** If this is set, the file does not parse and `code` must not be run. */
  syntaxError?: Problem;
}

/** The options of a tsconfig that affect what a compiled file does. */
export const EMIT_OPTIONS = [
  'target',
  'downlevelIteration',
  'useDefineForClassFields',
  'removeComments',
  'module',
  'moduleDetection',
  'esModuleInterop',
  'alwaysStrict',
  'strict',
  'verbatimModuleSyntax',
  'isolatedModules',
  'preserveConstEnums',
  'experimentalDecorators',
  'emitDecoratorMetadata',
  'strictNullChecks',
  'jsx',
  'jsxFactory',
  'jsxFragmentFactory',
  'jsxImportSource',
  'reactNamespace',
  // These three tell whether tsc builds the project at all.
  'noEmit',
  'emitDeclarationOnly',
  'outDir',
];

/**
 * The transform's only way to read other files. The caller implements it and notes each request, so
 * that it knows when a cached output is out of date.
 */
export interface FileReader {
  readFile(path: string): string | undefined;
  fileExists(path: string): boolean;
  urlExists(url: URL): boolean;
  directoryExists(path: string): boolean;
  getDirectories(path: string): string[];
  realpath(path: string): string;
  /**
   * Applies `plainlyExportsValue` to a file. If the result is true, the output depends only on that
   * fact, and not on the rest of the file's text.
   */
  exportsValue(path: string, name: string): boolean;
  /** Whether the const enums that this source declares exist at run time. */
  keepsConstEnums(path: string): boolean;
  /** A reader whose requests are not noted, for files that the output does not depend on. */
  unrecorded(): FileReader;
  isBuiltin(specifier: string): boolean;
  /** Under Yarn's Plug'n'Play, the folder of the package that `importer` knows as `name`. */
  packageFolder(name: string, importer: string): string | undefined;
}
