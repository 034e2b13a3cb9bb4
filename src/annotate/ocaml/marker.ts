// Recognizes ppx_minidebug's markers, which are extensions such as `%debug_sexp` and
// `%track2_rt_show`. This file does not load the parser, so the extension host can import it.
import type { Mode } from '../../common/model/site';

export interface OcamlMarker {
  mode: Mode;
  /** One digit, or `''` if the name has none. */
  level: string;
  /** The rest of the name, such as `_sexp`. */
  suffix: string;
}

const NAME = '(debug|track|diagn)([1-9]?)((?:_[a-z]+)*_(?:sexp|show|pp))';

export function parseMarker(name: string): OcamlMarker | undefined {
  const [, mode, level = '', suffix = ''] = new RegExp(`^${NAME}$`).exec(name) ?? [];
  return mode ? { mode: mode as Mode, level, suffix } : undefined;
}

export function hasOcamlMarker(text: string): boolean {
  return new RegExp(`%${NAME}\\b`).test(text);
}

export function isOcamlPath(path: string): boolean {
  return path.endsWith('.ml');
}
