// Adds trace code to JavaScript that the project's own toolchain has compiled:
//
//   export const total: number = sum(lines);       the source
//   exports.total = sum(lines);                    what tsc made of it
//   f?.open(0), exports.total = sum(lines), f?.bound(0, exports.total), f?.leave(0);
//
// The source decides what is recorded, and the source map says where that is in the compiled code.
// The result imports nothing. It reaches the runtime through a global.
import remapping from '@jridgewell/remapping';
import type { EncodedSourceMap } from '@jridgewell/trace-mapping';
import MagicString from 'magic-string';
import ts from 'typescript';
import { columnShiftsOf, shiftsOf } from '../../../common/model/shifts';
import { API_MODULE, RUNTIME_GLOBAL } from '../../../common/model/site';
import { importsApi, inlineMapLink } from '../source-kind';
import type { Edits } from '../walk/edits';
import { footer, header, headerOffset } from '../walk/header-and-footer';
import { decodeMappings } from './mappings';
import type { InstrumentedOutput, OutputOptions } from './output-types';
import { walkCompiled, walkUncompiled, type SourceResult } from './walk-output';

/** The functions through which code under Jest or Vitest loads a module. */
const MODULE_LOADERS = ['require', '__vite_ssr_import__'];

export function instrumentOutput(code: string, options: OutputOptions): InstrumentedOutput {
  const { sourceMap } = options;
  const results = walkSources(code, options);
  const outcomes = results.map(({ outcome }) => outcome);
  const edited = results.flatMap((result) => result.edited ?? []);
  const [first] = edited;
  if (!first) return { code, outcomes, shifts: [] };

  if (options.servesApi && importsApi(code)) replaceApiLoads(first.walk.edits, first.file);
  const withSites = edited.filter(({ walk }) => walk.sites.length > 0);
  const start = headerOffset(first.file);
  for (const finished of withSites) finished.walk.edits.before(start, header(finished));
  // The code first tells the runtime how its columns have moved, so that stack frames can be moved
  // back. We know that only after the edits, so the data goes in a hoisted function at the end.
  const reportShifts = `${first.walk.prefix}m`;
  first.walk.edits.before(start, `${reportShifts}();`);

  const text = new MagicString(code);
  const changes = edited.flatMap(({ walk }) => walk.edits.applyTo(text));
  const editedCode = text.toString();
  const columnShifts = columnShiftsOf(code, editedCode, shiftsOf(changes), options.firstColumn);
  const shiftArguments = [options.scriptName, columnShifts, sourceMap !== undefined]
    .map((value) => JSON.stringify(value))
    .join(',');
  const appended = [
    ...withSites.map((one) =>
      footer(one, `${RUNTIME_GLOBAL}.file`, one.traced.fileArguments(one.walk.sites)),
    ),
    `\n;function ${reportShifts}(){${RUNTIME_GLOBAL}.moved(${shiftArguments})}\n`,
    // Node uses the last link to a source map in a file, so the compiler's own link can stay.
    sourceMap ? composedMapLink(text, sourceMap) : '',
  ].join('');
  changes.push({ start: code.length, end: code.length, length: appended.length });
  return { code: editedCode + appended, outcomes, shifts: shiftsOf(changes) };
}

/** A bundler's output has several sources. Each gets a walk of its own over the same code. */
function walkSources(code: string, options: OutputOptions): SourceResult[] {
  const { sources, mappings, hasTopLevelAwait } = options;
  if (mappings === undefined) return sources.map(walkUncompiled);
  const compiled = parseCompiled(code, hasTopLevelAwait);
  const segments = decodeMappings(mappings);
  return sources.map((source) => walkCompiled(source, compiled, segments));
}

function parseCompiled(code: string, hasTopLevelAwait = false): ts.SourceFile {
  const options: ts.CreateSourceFileOptions = {
    languageVersion: ts.ScriptTarget.Latest,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
    // Unless it takes the file for a module, the parser reads a top-level `await (x)` as a call.
    setExternalModuleIndicator: hasTopLevelAwait
      ? (file) => Object.assign(file, { externalModuleIndicator: true })
      : undefined,
  };
  return ts.createSourceFile('output.js', code, options, /* setParentNodes */ true);
}

/** Makes a test runner's `require('typetrace')` give the running copy, as it does under Node. */
function replaceApiLoads(edits: Edits, node: ts.Node): void {
  if (isApiLoad(node)) edits.replace(node.getStart(), node.end, `${RUNTIME_GLOBAL}.api`);
  else node.forEachChild((child) => replaceApiLoads(edits, child));
}

function isApiLoad(node: ts.Node): boolean {
  if (!ts.isCallExpression(node) || !MODULE_LOADERS.includes(node.expression.getText())) {
    return false;
  }
  const [specifier] = node.arguments;
  return specifier !== undefined && ts.isStringLiteral(specifier) && specifier.text === API_MODULE;
}

/** A comment with a source map that leads from the edited text all the way back to the sources. */
function composedMapLink(text: MagicString, compilerMap: EncodedSourceMap): string {
  const ownMap = text.generateMap({ hires: 'boundary', source: 'output.js' }).toString();
  return inlineMapLink(remapping([ownMap, JSON.stringify(compilerMap)], () => null).toString());
}
