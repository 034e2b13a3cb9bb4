// ppx_minidebug's extensions: `%debug_sexp`, `%track2_rt_show` and their like. Loads no parser.
import type { Mode } from '../../common/model/site';

export interface OcamlMarker {
  mode: Mode;
  level: string;
  /** The rest of the name, such as `_sexp`. */
  ending: string;
}

const NAME = '(debug|track|diagn)([1-9]?)((?:_[a-z]+)*_(?:sexp|show|pp))';

export function parseMarker(name: string): OcamlMarker | undefined {
  const [, mode, level = '', ending = ''] = new RegExp(`^${NAME}$`).exec(name) ?? [];
  return mode ? { mode: mode as Mode, level, ending } : undefined;
}

export function hasOcamlMarker(text: string): boolean {
  return new RegExp(`%${NAME}\\b`).test(text);
}

export function isOcamlPath(path: string): boolean {
  return path.endsWith('.ml');
}
