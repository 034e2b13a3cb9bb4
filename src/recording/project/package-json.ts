import { join } from 'node:path';
import { foldersUpFrom, isFile } from '../../common/files/folders';
import { readTextFile } from '../../common/files/text-file';
import { InputError, messageOf } from '../../common/model/input-error';

/** The parts of a package.json that bear on compiling. */
export interface Manifest {
  type?: string;
  version?: string;
  packageManager?: string;
  scripts?: Record<string, string>;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
}

/** The path of the package.json in or above `folder`. */
export function nearestManifest(folder: string): string | undefined {
  for (const at of foldersUpFrom(folder)) {
    if (isFile(join(at, 'package.json'))) return join(at, 'package.json');
  }
  return undefined;
}

export function readManifest(path: string | undefined): Manifest {
  try {
    return (path === undefined ? {} : (JSON.parse(readTextFile(path)) ?? {})) as Manifest;
  } catch (error) {
    throw new InputError(`Cannot read ${path}: ${messageOf(error)}`);
  }
}
