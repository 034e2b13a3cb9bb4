import { join } from 'node:path';
import { foldersUpFrom, isFile } from '../../common/files/folders';
import { readManifest } from './package-json';

/**
 * The major version of the TypeScript that is installed for `folder`, or else that a package.json
 * asks for. Version 6 changed the defaults of several options.
 */
export function typeScriptMajorFor(folder: string): number | undefined {
  for (const at of foldersUpFrom(folder)) {
    const major = /^[\^~=v]?(\d+)(\.|$)/.exec(versionIn(at) ?? '')?.[1];
    if (major) return Number(major);
  }
  return undefined;
}

function versionIn(folder: string): string | undefined {
  const installed = join(folder, 'node_modules', 'typescript', 'package.json');
  const own = join(folder, 'package.json');
  try {
    if (isFile(installed)) return readManifest(installed).version;
    const { dependencies, devDependencies } = isFile(own) ? readManifest(own) : {};
    return devDependencies?.typescript ?? dependencies?.typescript;
  } catch {
    // Node never reads these files, so a fault in one must not stop the program.
    return undefined;
  }
}
