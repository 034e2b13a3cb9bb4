// The code that test runners and loaders have run. They keep their source maps from Node, so this
// is where a recorded stack finds them.
import { isInNodeModules } from '../../project/project';

export interface LoadedScript {
  /** The code before trace code was added. */
  code: string;
  /** The JSON of its source map, if the code does not link to that. */
  mapText?: string;
  /** How far a test runner's wrapper has moved the first line. */
  firstColumn?: number;
}

const scriptsByPath = new Map<string, LoadedScript>();

export function noteScript(path: string, script: LoadedScript): void {
  if (!isInNodeModules(path)) scriptsByPath.set(path, script);
}

export function loadedScriptAt(path: string): LoadedScript | undefined {
  return scriptsByPath.get(path);
}
