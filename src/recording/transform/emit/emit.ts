// Strips the types from one file with TypeScript's emitter, without reading any other file.
import ts from 'typescript';
import type { CompileOptions, CrossFileInfo, ModuleFormat } from '../compiled';
import { oneFileProgram } from '../parse';
import { lenientDefaultImports } from './default-imports';
import { keepUnusedImportsLoaded } from './node-stripping';
import { replayResolverResults } from './resolver-results';
import { isNodeModuleKind, NODE_STRIPPING_OPTIONS, tscOptions } from './tsc-options';

const { CommonJS, ESNext, NodeNext, Preserve } = ts.ModuleKind;

export interface MappedCode {
  code: string;
  /** The source map, as JSON. Missing if `code` is the source itself. */
  map?: string;
}

/** `crossFileInfo` has all that the emitter needs to know about other files. */
export function emit(
  input: MappedCode,
  format: ModuleFormat,
  options: CompileOptions,
  crossFileInfo: CrossFileInfo,
): Required<MappedCode> {
  const { followsNode, resolverResults = {}, inlinesConstEnums = false } = crossFileInfo;
  const isModule = format === 'module';
  const base = followsNode ? optionsUnderNode(format, options) : optionsUnderTsc(format, options);
  // `isolatedModules` is faster, and changes the output only where const enums are to be inlined.
  const inlinesOwnConstEnum = !base.isolatedModules && /\bconst\s+enum\b/.test(input.code);
  const isIsolated = !inlinesConstEnums && !inlinesOwnConstEnum;
  const compilerOptions: ts.CompilerOptions = {
    ...base,
    isolatedModules: isIsolated,
    preserveConstEnums: base.preserveConstEnums || base.isolatedModules,
    verbatimModuleSyntax: isModule && isIsolated && base.verbatimModuleSyntax,
    sourceMap: true,
    noCheck: true,
    suppressOutputPathCheck: true,
    ignoreDeprecations: '6.0',
  };
  const before = [replayResolverResults(resolverResults, inlinesConstEnums, input.code, input.map)];
  if (followsNode) before.push(keepUnusedImportsLoaded);
  const after = !isModule && base.esModuleInterop === false ? [lenientDefaultImports] : [];

  const name = withNeutralExtension(options.path);
  const program = oneFileProgram(name, compilerOptions, (parseOptions) =>
    ts.createSourceFile(name, input.code, {
      ...parseOptions,
      impliedNodeFormat: isModule ? ESNext : CommonJS,
      jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
    }),
  );
  const output = { code: '', map: '' };
  const write = (path: string, text: string): void => {
    if (path.endsWith('.map')) output.map = text;
    else output.code = text.replace(/\/\/# sourceMappingURL=\S*\s*$/, '');
  };
  program.emit(undefined, write, undefined, /* emitOnlyDtsFiles */ false, { before, after });
  return output;
}

/**
 * Turns `.mts` and `.cts` into `.ts`, or TypeScript would let them override our choice of format.
 */
function withNeutralExtension(path: string): string {
  return path.replace(
    /\.[cm]?([jt]sx?)$/i,
    (_, extension: string) => `.${extension.toLowerCase()}`,
  );
}

function optionsUnderNode(format: ModuleFormat, { adapted }: CompileOptions): ts.CompilerOptions {
  if (format === 'module') return { ...NODE_STRIPPING_OPTIONS, module: ESNext };
  // An adapted file has `import`s to convert. A file that is CommonJS already stays as it is.
  return { ...NODE_STRIPPING_OPTIONS, module: adapted ? NodeNext : Preserve };
}

function optionsUnderTsc(format: ModuleFormat, options: CompileOptions): ts.CompilerOptions {
  const project = tscOptions(options);
  const plainModuleKind = format === 'module' ? ESNext : CommonJS;
  const leavesJsx = project.jsx === ts.JsxEmit.Preserve || project.jsx === ts.JsxEmit.ReactNative;
  // tsc takes such a file for a module, but our emitter will not see the real extension.
  const isModuleByExtension = options.tsconfigPath !== undefined && /\.[cm]ts$/i.test(options.path);
  return {
    ...project,
    // Node's module kinds keep `import()` in CommonJS, and allow `import x = require()` in a
    // module.
    module: isNodeModuleKind(project.module) ? NodeNext : plainModuleKind,
    moduleDetection:
      project.moduleDetection ?? (isModuleByExtension ? ts.ModuleDetectionKind.Force : undefined),
    jsx: project.jsx === undefined || leavesJsx ? ts.JsxEmit.ReactJSX : project.jsx,
  };
}
