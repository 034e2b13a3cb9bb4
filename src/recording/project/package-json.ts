import { join } from 'node:path';
import { foldersUpFrom, isFile } from '../../common/files/folders';
import { readTextFile } from '../../common/files/text-file';
import { InputError, messageOf } from '../../common/model/input-error';

/** The parts of a package.json that we read. */
export interface PackageJson {
  type?: string;
  version?: string;
  packageManager?: string;
  scripts?: Record<string, string>;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
}

/** The path of the package.json in `folder`, or else in the nearest folder above it. */
export function nearestPackageJson(folder: string): string | undefined {
  for (const ancestor of foldersUpFrom(folder)) {
    const path = join(ancestor, 'package.json');
    if (isFile(path)) return path;
  }
  return undefined;
}

export function readPackageJson(path: string | undefined): PackageJson {
  if (path === undefined) return {};
  try {
    return (JSON.parse(readTextFile(path)) ?? {}) as PackageJson;
  } catch (error) {
    throw new InputError(`Cannot read ${path}: ${messageOf(error)}`);
  }
}
