// For the Vite plugin outside `typetrace run`, where we do not see the code that Vitest runs. Its
// worker keeps each module's source map, and recorded stacks are mapped through those.
import { SourceMap, type SourceMapPayload } from 'node:module';
import { withForwardSlashes } from '../../../common/files/folders';
import { setPositionMapper, throughMap } from '../../platforms/node/runtime-entry';

/** The parts that we use of Vitest's global `__vitest_worker__`. */
interface WorkerState {
  /** In Vitest 3. */
  moduleCache?: { getSourceMap(id: string): SourceMapPayload | null };
  evaluatedModules?: {
    getModuleSourceMapById(id: string): { map: SourceMapPayload } | null;
    /** Since Vitest 5, a module's map is no longer inline. */
    getModuleById(id: string): { meta?: { sourceMap?: string } } | undefined;
  };
}

export function mapStacksThroughVitest(): void {
  const state = Reflect.get(globalThis, '__vitest_worker__') as WorkerState | undefined;
  const mapsByPath = new Map<string, SourceMap | undefined>();
  setPositionMapper((running, nodeMap) => {
    const { path } = running;
    if (!mapsByPath.has(path)) {
      const payload = state && payloadOf(withForwardSlashes(path), state);
      // A module has one source, which its map names by a path that only Vite can resolve.
      mapsByPath.set(path, payload ? new SourceMap({ ...payload, sources: [path] }) : undefined);
    }
    return throughMap(running, mapsByPath.get(path) ?? nodeMap);
  });
}

function payloadOf(id: string, state: WorkerState): SourceMapPayload | null | undefined {
  const { evaluatedModules: modules } = state;
  if (!modules) return state.moduleCache?.getSourceMap(id);
  const text = modules.getModuleById(id)?.meta?.sourceMap;
  return text ? (JSON.parse(text) as SourceMapPayload) : modules.getModuleSourceMapById(id)?.map;
}
