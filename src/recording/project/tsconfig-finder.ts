import { dirname, join } from 'node:path';
import { foldersUpFrom, isFile } from '../../common/files/folders';
import { nearestManifest } from './package-json';
import { Tsconfig } from './tsconfig';

/** Finds the tsconfig that a file is compiled under. Reads each config once. */
export class TsconfigFinder {
  private readonly configs = new Map<string, Tsconfig>();
  private readonly pathsAbove = new Map<string, string[]>();
  private readonly found = new Map<string, Tsconfig | undefined>();

  /** `chosen` is the config that the user named. It takes the place of the nearest one. */
  constructor(private readonly chosen: string | undefined) {}

  find(path: string): Tsconfig | undefined {
    if (!this.found.has(path)) this.found.set(path, this.search(path));
    return this.found.get(path);
  }

  private search(path: string): Tsconfig | undefined {
    const [nearest, ...further] = this.configsAbove(dirname(path));
    if (this.chosen !== undefined) {
      const chosen = this.read(this.chosen);
      const including = this.including(path, chosen);
      if (including) return including;
      // Another package of a monorepo is built under its own config.
      const isOurs = nearestManifest(chosen.folder) === nearestManifest(dirname(path));
      if (isOurs || nearest === undefined) return chosen;
    }
    if (nearest === undefined) return undefined;
    const first = this.read(nearest);
    if (further.length === 0 && first.references.length === 0) return first;
    return (
      this.including(path, first) ??
      this.includingAbove(path, further) ??
      [...this.family(first)].find((config) => config.hasEntryAbove(path)) ??
      first
    );
  }

  /** `start` or one that it refers to. One that chooses its files beats one that takes all. */
  private including(path: string, start: Tsconfig): Tsconfig | undefined {
    let takesAll: Tsconfig | undefined;
    for (const config of this.family(start)) {
      if (!config.includes(path) && !config.includes(asTypeScript(path))) continue;
      if (config.choosesFiles) return config;
      // Of these the last wins, as a config leaves to its references the files that they have.
      takesAll = config;
    }
    return takesAll;
  }

  /** A config above that names no files is a base for others, so it does not count. */
  private includingAbove(path: string, configPaths: string[]): Tsconfig | undefined {
    for (const configPath of configPaths) {
      const start = this.readIfSound(configPath);
      const config = start && this.including(path, start);
      if (config && (config !== start || config.choosesFiles)) return config;
    }
    return undefined;
  }

  /** `start`, then all that it refers to, directly or not. Each is read when it is reached. */
  private *family(start: Tsconfig): Generator<Tsconfig> {
    const paths = new Set([start.path]);
    for (const path of paths) {
      const config = this.readIfSound(path);
      if (!config) continue;
      yield config;
      for (const reference of config.references) paths.add(reference);
    }
  }

  private configsAbove(folder: string): string[] {
    let paths = this.pathsAbove.get(folder);
    if (!paths) {
      paths = [...foldersUpFrom(folder)].map((at) => join(at, 'tsconfig.json')).filter(isFile);
      this.pathsAbove.set(folder, paths);
    }
    return paths;
  }

  private read(path: string): Tsconfig {
    if (!this.configs.has(path)) this.configs.set(path, new Tsconfig(path));
    return this.configs.get(path)!;
  }

  /** A fault in the config of some other part of a repository must not stop this part. */
  private readIfSound(path: string): Tsconfig | undefined {
    try {
      return this.read(path);
    } catch {
      return undefined;
    }
  }
}

/** A config has a say over the JavaScript, and the `.TS`, that lie among its sources. */
function asTypeScript(path: string): string {
  return path.replace(/(\.[^./\\]*)?$/, '.ts');
}
