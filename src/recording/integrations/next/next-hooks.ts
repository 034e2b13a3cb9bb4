// `next dev` writes the server's code to chunks under `.next`, and requires them. We instrument a
// chunk as it is loaded, so Next's files, its caches and its code for the browser never have trace
// code. Turbopack's chunks are ordinary compiled code, and need nothing from this file. It handles
// the two cases in which Next passes code to `eval`: webpack's modules, and Turbopack's hot
// updates.
import { fileURLToPath } from 'node:url';
import { RUNTIME_GLOBAL } from '../../../common/model/site';
import type { OutputInstrumenter } from '../shared/output-instrumenter';
import { exposeRuntime } from '../shared/runtime-global';
import { forgetColumnShifts } from '../shared/stack-traces';
import type { ToolchainHooks } from '../shared/toolchain-hooks';

/**
 * Under `eval-source-map`, webpack writes each module as one line: `eval("code and source map");`.
 */
const WEBPACK_EVAL_LINE = /^(eval\((?:__webpack_require__\.ts\()?)(".*")(\)+;)$/gm;

/** The expression with which Turbopack's runtime evaluates a module that has been edited. */
const TURBOPACK_EVAL = '(0, eval)(`(require) => ${code}`)';

export const nextHooks: ToolchainHooks = {
  beforeRequire(code, path, instrumenter) {
    if (path.endsWith('[turbopack]_runtime.js')) return hookHotUpdates(code, instrumenter);
    const isWebpackChunk = code.includes('//# sourceURL=webpack-internal:');
    return isWebpackChunk ? instrumentWebpackChunk(code, path, instrumenter) : code;
  },
};

function instrumentWebpackChunk(
  chunk: string,
  path: string,
  instrumenter: OutputInstrumenter,
): string {
  return chunk.replace(WEBPACK_EVAL_LINE, (line, start: string, literal: string, end: string) => {
    const instrumented = instrumentEvaluated(parseStringLiteral(literal), path, instrumenter);
    return instrumented === undefined ? line : start + JSON.stringify(instrumented) + end;
  });
}

function parseStringLiteral(literal: string): string {
  try {
    return JSON.parse(literal) as string;
  } catch {
    // webpack writes its strings as JSON, so this line is not one of its modules.
    return '';
  }
}

/** Rewrites Turbopack's runtime, so that we get each edited module before it is evaluated. */
function hookHotUpdates(runtimeCode: string, instrumenter: OutputInstrumenter): string {
  // The arrow function gets a block as its body, since trace code needs room for statements.
  const start = '(require) => {';
  const hotUpdate = (factory: string): string => {
    const url = sourceUrlOf(factory);
    const body = `return ${factory}`;
    const instrumented =
      url && instrumentEvaluated(body, fileURLToPath(url), instrumenter, start.length);
    return `${start}${instrumented ?? body}\n}`;
  };
  Object.assign(exposeRuntime(), { hotUpdate });
  return runtimeCode.replace(TURBOPACK_EVAL, `(0, eval)(${RUNTIME_GLOBAL}.hotUpdate(code))`);
}

/** Returns undefined if the code is to run as it is. */
function instrumentEvaluated(
  code: string,
  path: string,
  instrumenter: OutputInstrumenter,
  firstColumn = 0,
): string | undefined {
  const scriptName = sourceUrlOf(code);
  if (!scriptName) return undefined;
  const output = instrumenter.instrumentCompiled(code, { path, scriptName, firstColumn });
  if (output && output !== 'own-source') return output.code;
  forgetColumnShifts(scriptName);
  return undefined;
}

/** The name that stack frames will give to evaluated code. */
function sourceUrlOf(code: string): string | undefined {
  const commentStart = code.lastIndexOf('//# sourceURL=');
  return commentStart < 0 ? undefined : /=(\S+)/.exec(code.slice(commentStart))?.[1];
}
