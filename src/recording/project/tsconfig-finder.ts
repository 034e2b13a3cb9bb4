import { dirname, join } from 'node:path';
import { foldersUpFrom, isFile } from '../../common/files/folders';
import { nearestPackageJson } from './package-json';
import { Tsconfig } from './tsconfig';

/**
 * Finds the tsconfig that a file is compiled under. That need not be the nearest tsconfig.json,
 * which may only list `references`, or leave the file to a config further up. Each config is read
 * once.
 */
export class TsconfigFinder {
  private readonly configsByPath = new Map<string, Tsconfig>();
  private readonly configPathsByFolder = new Map<string, string[]>();
  private readonly configsBySource = new Map<string, Tsconfig | undefined>();

  /** `chosenPath` is the config that the user has named. It takes the place of the nearest one. */
  constructor(private readonly chosenPath: string | undefined) {}

  find(source: string): Tsconfig | undefined {
    if (!this.configsBySource.has(source)) this.configsBySource.set(source, this.search(source));
    return this.configsBySource.get(source);
  }

  private search(source: string): Tsconfig | undefined {
    const [nearestPath, ...furtherPaths] = this.configPathsAbove(dirname(source));
    if (this.chosenPath !== undefined) {
      const chosen = this.read(this.chosenPath);
      const including = this.findIncluding(source, chosen);
      if (including) return including;
      // A file in another package of a monorepo is built under that package's own config.
      const isSamePackage =
        nearestPackageJson(chosen.folder) === nearestPackageJson(dirname(source));
      if (isSamePackage || nearestPath === undefined) return chosen;
    }
    if (nearestPath === undefined) return undefined;
    const nearest = this.read(nearestPath);
    if (furtherPaths.length === 0 && nearest.references.length === 0) return nearest;
    return (
      this.findIncluding(source, nearest) ??
      this.findIncludingAbove(source, furtherPaths) ??
      [...this.withReferences(nearest)].find((config) => config.hasEntryPointAbove(source)) ??
      nearest
    );
  }

  /**
   * The config that includes the source, among `start` and its references. A config that has
   * `files` or `include` is preferred to one that includes its whole folder by default.
   */
  private findIncluding(source: string, start: Tsconfig): Tsconfig | undefined {
    let includingByDefault: Tsconfig | undefined;
    for (const config of this.withReferences(start)) {
      if (!config.includes(source) && !config.includes(withTsExtension(source))) continue;
      if (config.choosesFiles) return config;
      // The last such config wins, because tsc leaves a file to the referenced config that has it.
      includingByDefault = config;
    }
    return includingByDefault;
  }

  /**
   * A config further up with no `files` or `include` is only a base for others, and is passed over.
   */
  private findIncludingAbove(source: string, configPaths: string[]): Tsconfig | undefined {
    for (const configPath of configPaths) {
      const start = this.tryRead(configPath);
      const config = start && this.findIncluding(source, start);
      if (config && (config !== start || config.choosesFiles)) return config;
    }
    return undefined;
  }

  /** Yields `start`, then the configs that it refers to, directly or not. It reads them lazily. */
  private *withReferences(start: Tsconfig): Generator<Tsconfig> {
    // A loop over a set also visits the items that are added during the loop.
    const paths = new Set([start.path]);
    for (const path of paths) {
      const config = this.tryRead(path);
      if (!config) continue;
      yield config;
      for (const reference of config.references) paths.add(reference);
    }
  }

  /** Each tsconfig.json in or above `folder`, the nearest first. */
  private configPathsAbove(folder: string): string[] {
    let paths = this.configPathsByFolder.get(folder);
    if (!paths) {
      paths = [...foldersUpFrom(folder)]
        .map((ancestor) => join(ancestor, 'tsconfig.json'))
        .filter(isFile);
      this.configPathsByFolder.set(folder, paths);
    }
    return paths;
  }

  private read(path: string): Tsconfig {
    if (!this.configsByPath.has(path)) this.configsByPath.set(path, new Tsconfig(path));
    return this.configsByPath.get(path)!;
  }

  /** A broken config in some other part of a repository must not stop this part from running. */
  private tryRead(path: string): Tsconfig | undefined {
    try {
      return this.read(path);
    } catch {
      return undefined;
    }
  }
}

/**
 * A config also applies to a `.js` or `.TS` file that it would include if that were a `.ts` file.
 */
function withTsExtension(path: string): string {
  return path.replace(/(\.[^./\\]*)?$/, '.ts');
}
