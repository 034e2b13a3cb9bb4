import { distPath } from '../../common/bundles/dist';
import { API_MODULE, RUNTIME_MODULE } from '../../common/model/site';

/**
 * The file for an import of `typetrace` or `typetrace/runtime`, and undefined for any other import.
 * The file is in the copy of Typetrace that is running, so the project need not install one.
 */
export function ownModulePath(specifier: string): string | undefined {
  if (specifier === API_MODULE) return distPath('api.js');
  if (specifier === RUNTIME_MODULE) return distPath('runtime.js');
  return undefined;
}
