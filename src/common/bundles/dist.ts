// Finds and loads the files that manifest.ts lists. No other source knows where dist/ is.
import { createRequire } from 'node:module';
import { join, sep } from 'node:path';
import type { BundleName, DistFile } from './manifest';

/** Tests and benchmarks run the sources unbundled, and then use the checkout's build. */
export const DIST_FOLDER =
  typeof BUILD_ID === 'undefined' ? join(__dirname, '../../../dist') : __dirname;

export function distPath(file: DistFile): string {
  return join(DIST_FOLDER, file);
}

/** The path of something else that the package ships, such as `examples/tiny-net`. */
export function packagePath(relativePath: string): string {
  return join(DIST_FOLDER, '..', relativePath);
}

export function isInDist(path: string): boolean {
  return path.startsWith(DIST_FOLDER + sep);
}

/** Loads a bundle now. An `import` would copy its code into the importing bundle. */
export function loadBundle<Exports = void>(name: BundleName): Exports {
  return createRequire(__filename)(distPath(`${name}.js`)) as Exports;
}
