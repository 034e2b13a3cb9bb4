import { join } from 'node:path';
import { foldersUpFrom, isFile } from '../../common/files/folders';
import { readPackageJson } from './package-json';

/**
 * The major version of the TypeScript that is installed for `folder`, or else the version that a
 * package.json asks for. It matters because TypeScript 6 changed the defaults of several options.
 */
export function typeScriptMajorFor(folder: string): number | undefined {
  for (const ancestor of foldersUpFrom(folder)) {
    const major = /^[\^~=v]?(\d+)(\.|$)/.exec(versionIn(ancestor) ?? '')?.[1];
    if (major) return Number(major);
  }
  return undefined;
}

function versionIn(folder: string): string | undefined {
  const installed = join(folder, 'node_modules', 'typescript', 'package.json');
  const packageJson = join(folder, 'package.json');
  try {
    if (isFile(installed)) return readPackageJson(installed).version;
    const { dependencies, devDependencies } = isFile(packageJson)
      ? readPackageJson(packageJson)
      : {};
    return devDependencies?.typescript ?? dependencies?.typescript;
  } catch {
    // Node may never read these files, so a broken one must not stop the program.
    return undefined;
  }
}
