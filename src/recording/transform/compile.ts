// Turns a source into JavaScript that Node can run, for when no toolchain of the project's will.
// It chooses the module format, adds the trace code, and then strips the types.
import remapping from '@jridgewell/remapping';
import ts from 'typescript';
import type { Compiled, CompileOptions, CrossFileInfo } from './compiled';
import { emit } from './emit/emit';
import { commonJsShim, moduleSyntaxOf, type ModuleSyntax } from './emit/module-format';
import { nodeFormat } from './emit/node-stripping';
import { isNodeModuleKind, tscOptions } from './emit/tsc-options';
import { instrument } from './instrument';
import { Lines, parse, syntaxErrorsOf } from './parse';
import { inlineMapLink, needsCompiling } from './source-kind';

type FormatChoice = Pick<Compiled, 'format' | 'adapts'>;

/** `crossFileInfo` comes from `inspect`. Pass `file` if the source has been parsed already. */
export function compile(
  source: string,
  options: CompileOptions,
  crossFileInfo: CrossFileInfo,
  file = parse(options.path, source),
): Compiled {
  const { path, url } = options;
  const { followsNode } = crossFileInfo;
  const syntax = moduleSyntaxOf(file);
  const own = followsNode
    ? formatUnderNode(file, syntax, options)
    : formatUnderTsc(syntax, options);
  const otherFormat = own.format === 'module' ? 'commonjs' : 'module';
  const format = options.adapted ? otherFormat : own.format;
  // CommonJS by our own choice is not certain: Node takes JavaScript with `import` or `export` for
  // a module, whatever a tsconfig says. So in that case we leave `isModule` to the file's syntax.
  const isFormatCertain = format === 'module' || followsNode;
  const isModule = isFormatCertain ? format === 'module' : undefined;
  const { code, map, problems, marks } = instrument(source, { ...options, isModule });
  const maps = map ? [map.toString()] : [];
  const result: Omit<Compiled, 'code'> = {
    format,
    adapts: own.adapts,
    followsNode: followsNode && !options.adapted,
    problems,
    marks,
  };
  if (!needsCompiling(path)) return { ...result, code: map ? withMap(code, maps, url) : code };

  const [error] = syntaxErrorsOf(file);
  if (error) {
    const range = new Lines(source).range(error.start, error.start + error.length);
    const message = ts.flattenDiagnosticMessageText(error.messageText, '\n');
    return { ...result, code: '', syntaxError: { range, message } };
  }
  const stripped = emit({ code, map: maps[0] }, format, options, crossFileInfo);
  // If we made the file a module, it may still expect `require` or `__dirname`.
  const needsShim = format === 'module' && options.declaredFormat !== 'module' && !followsNode;
  const shim = needsShim ? commonJsShim(syntax.commonJsNames, url) : '';
  return { ...result, code: withMap(stripped.code + shim, [stripped.map, ...maps], url) };
}

/**
 * A file that works in both formats `adapts`: it takes the format of the file that loads it. That
 * keeps a project's files in one format, so that none of them is loaded twice.
 */
function formatUnderTsc(syntax: ModuleSyntax, options: CompileOptions): FormatChoice {
  const { declaredFormat, path } = options;
  const { module } = tscOptions(options);
  if (declaredFormat === 'module') return { format: 'module', adapts: !syntax.needsModule };
  if (syntax.needsModule && !/\.c[jt]s$/i.test(path)) return { format: 'module', adapts: false };
  const emitsCommonJs = module === ts.ModuleKind.CommonJS || isNodeModuleKind(module);
  if (declaredFormat || emitsCommonJs || syntax.needsCommonJs || !syntax.importsOrExports) {
    return { format: 'commonjs', adapts: false };
  }
  return { format: syntax.commonJsNames.length > 0 ? 'commonjs' : 'module', adapts: true };
}

function formatUnderNode(
  file: ts.SourceFile,
  syntax: ModuleSyntax,
  { declaredFormat }: CompileOptions,
): FormatChoice {
  const format = nodeFormat(file, syntax, declaredFormat);
  return { format, adapts: format === 'module' && !syntax.needsModule };
}

/** Appends one inline source map, composed from `maps`. The map of the last step comes first. */
function withMap(code: string, maps: string[], url: string): string {
  const { mappings } = remapping(maps, () => null, { excludeContent: true });
  const json = JSON.stringify({ version: 3, sources: [url], names: [], mappings });
  return code + inlineMapLink(json);
}
