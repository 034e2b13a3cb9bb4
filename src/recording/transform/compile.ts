import remapping from '@jridgewell/remapping';
import ts from 'typescript';
import type { Compiled, CompileOptions, Findings } from './compiled';
import { emit } from './emit/emit';
import { instrument } from './instrument';
import { commonJsShim, moduleSyntaxOf, type ModuleSyntax } from './emit/module-format';
import { nodeFormat } from './emit/node-stripping';
import { Lines, parse, syntaxErrorsOf } from './parse';
import { isNodeKind, tscOptions } from './emit/tsc-options';
import { inlineMapLink, needsCompiling } from './source-kind';

/** Instruments a file, then strips its types. `file` is the source, if that is parsed already. */
export function compile(
  source: string,
  options: CompileOptions,
  findings: Findings,
  file = parse(options.path, source),
): Compiled {
  const { path, url } = options;
  const { followsNode } = findings;
  const syntax = moduleSyntaxOf(file);
  const own = followsNode ? formatUnderNode(file, syntax, options) : ownFormat(syntax, options);
  const other = own.format === 'module' ? 'commonjs' : 'module';
  const format = options.adapted ? other : own.format;
  // Otherwise the syntax decides: Node may take JavaScript for a module, whatever a tsconfig says.
  const isModule = format === 'module' ? true : followsNode ? false : undefined;
  const { code, map, problems, marks } = instrument(source, {
    ...options,
    isModule,
  });
  const maps = map ? [map.toString()] : [];
  const result = {
    format,
    adapts: own.adapts,
    followsNode: followsNode && !options.adapted,
    problems,
    marks,
  } as const;
  if (!needsCompiling(path)) return { ...result, code: map ? withMap(code, maps, url) : code };

  const [error] = syntaxErrorsOf(file);
  if (error) {
    const range = new Lines(source).range(error.start, error.start + error.length);
    const message = ts.flattenDiagnosticMessageText(error.messageText, '\n');
    return { ...result, code: '', syntaxError: { range, message } };
  }
  const stripped = emit({ code, map: maps[0] }, format, options, findings);
  const needsShim = format === 'module' && options.declaredFormat !== 'module' && !followsNode;
  const shim = needsShim ? commonJsShim(syntax.commonJsNames, url) : '';
  return { ...result, code: withMap(stripped.code + shim, [stripped.map, ...maps], url) };
}

/**
 * A file that could be either adapts to how it is loaded. That keeps a project's files in one
 * format, and so each of them to one instance.
 */
function ownFormat(
  syntax: ModuleSyntax,
  options: CompileOptions,
): Pick<Compiled, 'format' | 'adapts'> {
  const { declaredFormat, path } = options;
  const { module } = tscOptions(options);
  if (declaredFormat === 'module') return { format: 'module', adapts: !syntax.needsModule };
  if (syntax.needsModule && !/\.c[jt]s$/i.test(path)) return { format: 'module', adapts: false };
  const emitsCommonJs = module === ts.ModuleKind.CommonJS || isNodeKind(module);
  if (declaredFormat || emitsCommonJs || syntax.needsCommonJs || !syntax.importsOrExports) {
    return { format: 'commonjs', adapts: false };
  }
  return { format: syntax.commonJsNames.length > 0 ? 'commonjs' : 'module', adapts: true };
}

function formatUnderNode(
  file: ts.SourceFile,
  syntax: ModuleSyntax,
  { declaredFormat }: CompileOptions,
): Pick<Compiled, 'format' | 'adapts'> {
  const format = nodeFormat(file, syntax, declaredFormat);
  return { format, adapts: format === 'module' && !syntax.needsModule };
}

/** `maps` lead from the output back to the source. */
function withMap(code: string, maps: string[], url: string): string {
  const { mappings } = remapping(maps, () => null, { excludeContent: true });
  const json = JSON.stringify({ version: 3, sources: [url], names: [], mappings });
  return code + inlineMapLink(json);
}
