import ts from 'typescript';
import { replayAnswers } from './resolver-results';
import type { CompileOptions, Findings, ModuleFormat } from '../compiled';
import { lenientDefaultImports } from './default-imports';
import { keepLoads } from './node-stripping';
import { oneFileProgram } from '../parse';
import { isNodeKind, NODE_OPTIONS, tscOptions } from './tsc-options';

const { CommonJS, ESNext, NodeNext, Preserve } = ts.ModuleKind;

export interface Mapped {
  code: string;
  /** JSON. Missing if `code` is the source. */
  map?: string;
}

/** Strips the types of one file. What it needs to know of others is in `findings`. */
export function emit(
  input: Mapped,
  format: ModuleFormat,
  options: CompileOptions,
  findings: Findings,
): Required<Mapped> {
  const { followsNode, answers = {}, inlines = false } = findings;
  const isModule = format === 'module';
  const base = followsNode
    ? { ...NODE_OPTIONS, module: isModule ? ESNext : options.adapted ? NodeNext : Preserve }
    : optionsFor(isModule, options);
  // Otherwise `isolatedModules` is faster, and gives the same.
  const hasOwnConstEnum = !base.isolatedModules && /\bconst\s+enum\b/.test(input.code);
  const isIsolated = !inlines && !hasOwnConstEnum;
  const compilerOptions: ts.CompilerOptions = {
    ...base,
    isolatedModules: isIsolated,
    preserveConstEnums: base.preserveConstEnums || base.isolatedModules,
    verbatimModuleSyntax: isModule && isIsolated && base.verbatimModuleSyntax,
    ...{ sourceMap: true, noCheck: true, suppressOutputPathCheck: true, ignoreDeprecations: '6.0' },
  };
  const before = [replayAnswers(answers, inlines, input.code, input.map)];
  if (followsNode) before.push(keepLoads);
  const after = !isModule && base.esModuleInterop === false ? [lenientDefaultImports] : [];

  // The format is ours to choose, so the name must not tell TypeScript another.
  const name = options.path.replace(
    /\.[cm]?([jt]sx?)$/i,
    (_, ending: string) => `.${ending.toLowerCase()}`,
  );
  const program = oneFileProgram(name, compilerOptions, (how) =>
    ts.createSourceFile(name, input.code, {
      ...how,
      impliedNodeFormat: isModule ? ESNext : CommonJS,
      jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
    }),
  );
  const output = { code: '', map: '' };
  const write = (path: string, text: string): void => {
    if (path.endsWith('.map')) output.map = text;
    else output.code = text.replace(/\/\/# sourceMappingURL=\S*\s*$/, '');
  };
  program.emit(undefined, write, undefined, false, { before, after });
  return output;
}

function optionsFor(isModule: boolean, options: CompileOptions): ts.CompilerOptions {
  const given = tscOptions(options);
  const keepsJsx = given.jsx === ts.JsxEmit.Preserve || given.jsx === ts.JsxEmit.ReactNative;
  const isModuleByName = options.tsconfigPath !== undefined && /\.[cm]ts$/i.test(options.path);
  return {
    ...given,
    // Node's module kinds keep `import()` in CommonJS, and let a module say `import x = require()`.
    module: isNodeKind(given.module) ? NodeNext : isModule ? ESNext : CommonJS,
    moduleDetection:
      given.moduleDetection ?? (isModuleByName ? ts.ModuleDetectionKind.Force : undefined),
    jsx: given.jsx === undefined || keepsJsx ? ts.JsxEmit.ReactJSX : given.jsx,
  };
}
