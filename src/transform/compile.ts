import remapping from '@jridgewell/remapping';
import ts from 'typescript';
import type { Compiled, CompileOptions, ModuleFormat } from './compiled';
import { instrument } from './instrument';
import { commonJsShim, moduleSyntaxOf, type ModuleSyntax } from './module-format';
import { Lines, parse, syntaxErrorsOf } from './parse';
import { needsCompiling } from './source-kind';

/** Instruments a file, then strips its types. */
export function compile(source: string, options: CompileOptions): Compiled {
  const { path, url } = options;
  const { options: given } = ts.convertCompilerOptionsFromJson(options.compilerOptions, '/');
  const file = parse(path, source);
  const syntax = moduleSyntaxOf(file);
  const own = ownFormat(syntax, options, given);
  const other = own.format === 'module' ? 'commonjs' : 'module';
  const format = options.adapted ? other : own.format;
  const { code, map, problems } = instrument(source, { ...options, isModule: format === 'module' });
  const maps = map ? [map.toString()] : [];
  const result = { format, adapts: own.adapts, problems } as const;
  if (!needsCompiling(path)) return { ...result, code: map ? withMap(code, maps, url) : code };

  const [error] = syntaxErrorsOf(file);
  if (error) {
    const range = new Lines(source).range(error.start, error.start + error.length);
    const message = ts.flattenDiagnosticMessageText(error.messageText, '\n');
    return { ...result, code: '', syntaxError: { range, message } };
  }
  const { outputText, sourceMapText } = transpile(code, path, given, format);
  const stripped = outputText.replace(/\/\/# sourceMappingURL=\S*\s*$/, '');
  const needsShim = format === 'module' && options.declaredFormat !== 'module';
  const shim = needsShim ? commonJsShim(syntax.commonJsNames, url) : '';
  return { ...result, code: withMap(stripped + shim, [sourceMapText!, ...maps], url) };
}

/**
 * A file that could be either adapts to how it is loaded. That keeps a project's files in one
 * format, and so each of them to one instance.
 */
function ownFormat(
  syntax: ModuleSyntax,
  { declaredFormat, path }: CompileOptions,
  { module }: ts.CompilerOptions,
): Pick<Compiled, 'format' | 'adapts'> {
  if (declaredFormat === 'module') return { format: 'module', adapts: !syntax.needsModule };
  if (syntax.needsModule && !/\.c[jt]s$/.test(path)) return { format: 'module', adapts: false };
  const emitsCommonJs = module === ts.ModuleKind.CommonJS || isNodeKind(module);
  if (declaredFormat || emitsCommonJs || syntax.needsCommonJs || !syntax.importsOrExports) {
    return { format: 'commonjs', adapts: false };
  }
  return { format: syntax.commonJsNames.length > 0 ? 'commonjs' : 'module', adapts: true };
}

function isNodeKind(module: ts.ModuleKind | undefined): boolean {
  return module !== undefined && module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext;
}

function transpile(
  code: string,
  path: string,
  given: ts.CompilerOptions,
  format: ModuleFormat,
): ts.TranspileOutput {
  const { ES2022 } = ts.ScriptTarget;
  const { CommonJS, ESNext, NodeNext } = ts.ModuleKind;
  const keepsJsx = given.jsx === ts.JsxEmit.Preserve || given.jsx === ts.JsxEmit.ReactNative;
  // Node's module kinds keep `import()` in CommonJS, and let a module say `import x = require()`.
  const isNode = isNodeKind(given.module) && !path.endsWith('x');
  const ending = !isNode ? '.ts' : format === 'module' ? '.mts' : '.cts';
  const compilerOptions: ts.CompilerOptions = {
    ...given,
    // The newest target that Node 20 runs. A tsconfig's own decides only how fields behave.
    target: ES2022,
    useDefineForClassFields: given.useDefineForClassFields ?? (given.target ?? ES2022) >= ES2022,
    module: isNode ? NodeNext : format === 'module' ? ESNext : CommonJS,
    verbatimModuleSyntax: format === 'module' && given.verbatimModuleSyntax,
    jsx: given.jsx === undefined || keepsJsx ? ts.JsxEmit.ReactJSX : given.jsx,
    // A script stays sloppy unless it says otherwise, as it does under Node's own type stripping.
    alwaysStrict: false,
    ignoreDeprecations: '6.0',
    sourceMap: true,
  };
  return ts.transpileModule(code, {
    fileName: path.replace(/\.[cm]?ts$/, ending),
    compilerOptions,
  });
}

/** `maps` lead from the output back to the source. */
function withMap(code: string, maps: string[], url: string): string {
  const { mappings } = remapping(maps, () => null, { excludeContent: true });
  const json = JSON.stringify({ version: 3, sources: [url], names: [], mappings });
  const base64 = Buffer.from(json).toString('base64');
  return `${code}\n//# sourceMappingURL=data:application/json;base64,${base64}\n`;
}
