// Finds the source of each frame of a recorded stack. A script's map is read when a frame needs it.
import { SourceMap, type SourceMapPayload } from 'node:module';
import { isFile } from '../../../common/files/folders';
import { readTextFile } from '../../../common/files/text-file';
import { max, SafeWeakMap } from '../../platforms/node/builtins';
import { setPositionMapper, throughMap } from '../../platforms/node/runtime-entry';
import type { FilePosition } from '../../platforms/node/stacks/source-positions';
import { isInNodeModules } from '../../project/project';
import { readLinkedMap } from '../../project/source-maps';
import { loadedScriptAt, noteScript, reloadCount, type LoadedScript } from './loaded-scripts';
import { originalColumn, shiftedScriptOf } from './stack-traces';

const mapsByScript = new SafeWeakMap<LoadedScript, SourceMap | undefined>();

export function mapRecordedStacks(): void {
  setPositionMapper(sourcePositionOf, () => reloadCount);
}

function sourcePositionOf(running: FilePosition, nodeMap?: SourceMap): FilePosition {
  const { path, line } = running;
  const shifted = shiftedScriptOf(path);
  if (nodeMap && shifted?.hasOwnMap) return throughMap(running, nodeMap);
  const column = shifted ? originalColumn(shifted, line, running.column) : running.column;
  if (nodeMap) return throughMap({ path, line, column }, nodeMap);

  // JavaScript that was loaded by hooks on another thread has not been noted.
  if (!loadedScriptAt(path) && !isInNodeModules(path)) {
    noteScript(path, { code: isFile(path) ? readTextFile(path) : '' });
  }
  const script = loadedScriptAt(path);
  const wrapperLength = line === 1 ? (script?.firstColumn ?? 0) : 0;
  const unwrapped = { path, line, column: max(0, column - wrapperLength) };
  return throughMap(unwrapped, script && mapOf(script, path));
}

function mapOf(script: LoadedScript, path: string): SourceMap | undefined {
  if (!mapsByScript.has(script)) {
    const linked = readLinkedMap(script.code, path, script.mapText);
    mapsByScript.set(script, linked && new SourceMap(linked.map as SourceMapPayload));
  }
  return mapsByScript.get(script);
}
