// `next dev` writes the server's code to chunks under `.next`, and requires them. We instrument them
// as they are loaded, so the files and caches there, and the code for the browser, stay Next's own.
// Turbopack's chunks are ordinary compiled code. Two cases are not, and are handled here.
import { fileURLToPath } from 'node:url';
import { RUNTIME_GLOBAL } from '../../../common/model/site';
import type { Outputs } from '../shared/output-instrumenter';
import { exposeRuntime } from '../shared/runtime-global';
import { forgetMovedScript } from '../shared/stack-traces';

/** webpack's `eval-source-map`: a line for each module, with its code and its map in a string. */
const EVALUATED_MODULE = /^(eval\((?:__webpack_require__\.ts\()?)(".*")(\)+;)$/gm;

/** Where Turbopack's runtime evaluates a module that has been edited. */
const HOT_UPDATE = '(0, eval)(`(require) => ${code}`)';

/** Returns `code` itself unless it is one of those cases. */
export function withEvaluatedModules(code: string, path: string, outputs: Outputs): string {
  if (path.endsWith('[turbopack]_runtime.js')) return withHotUpdates(code, outputs);
  if (!code.includes('//# sourceURL=webpack-internal:')) return code;
  return code.replace(EVALUATED_MODULE, (line, start: string, quoted: string, end: string) => {
    const traced = instrumentEvaluated(parseString(quoted), path, outputs);
    return traced === undefined ? line : start + JSON.stringify(traced) + end;
  });
}

function parseString(quoted: string): string {
  try {
    return JSON.parse(quoted) as string;
  } catch {
    // Then webpack has not written it.
    return '';
  }
}

function withHotUpdates(code: string, outputs: Outputs): string {
  const start = '(require) => {';
  const hotUpdate = (factory: string): string => {
    const url = scriptNameOf(factory);
    const body = `return ${factory}`;
    const traced = url && instrumentEvaluated(body, fileURLToPath(url), outputs, start.length);
    return `${start}${traced ?? body}\n}`;
  };
  Object.assign(exposeRuntime(), { hotUpdate });
  return code.replace(HOT_UPDATE, `(0, eval)(${RUNTIME_GLOBAL}.hotUpdate(code))`);
}

function instrumentEvaluated(
  code: string,
  path: string,
  outputs: Outputs,
  firstColumn = 0,
): string | undefined {
  const scriptName = scriptNameOf(code);
  if (!scriptName) return undefined;
  const output = outputs.instrument(code, { path, scriptName, firstColumn });
  if (typeof output === 'object') return output.code;
  forgetMovedScript(scriptName);
  return undefined;
}

function scriptNameOf(code: string): string | undefined {
  const at = code.lastIndexOf('//# sourceURL=');
  return at < 0 ? undefined : /=(\S+)/.exec(code.slice(at))?.[1];
}
