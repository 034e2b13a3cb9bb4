// The transform, off the extension host's thread.
import { realpathSync } from 'node:fs';
import { survey, type Survey } from '../../annotate/typescript/survey';
import { unreachedFunctions } from '../../annotate/typescript/unreached';
import { readTextFile } from '../../common/files/text-file';
import { cachedCompile, hasSlot } from '../../recording/project/cache';
import { needsWholeProgram } from '../../recording/project/findings';
import { Project } from '../../recording/project/project';
import type { SourceRange } from '../../common/model/location';
import { MAX_LEVEL } from '../../common/model/site';
import { loadSettings } from '../../common/settings/load';
import type { CompileOptions } from '../../recording/transform/compiled';
import { serve } from './serve';

export interface SourceWorker {
  /** Under the settings of a run from `folder`; with none, as far as the markers go. */
  survey(path: string, text: string, folder?: string): Survey;
  unreachedFunctions(path: string, text: string): SourceRange[];
  /** Compiles a saved file as a run from `folder` would, into the cache that the run reads. */
  fillCache(path: string, folder: string): void;
}

function optionsFor(path: string, folder: string): CompileOptions {
  return new Project(loadSettings(realpathSync(folder))).compileOptions(realpathSync(path));
}

const requests: SourceWorker = {
  survey: (path, text, folder) =>
    survey(text, folder ? optionsFor(path, folder) : { path, compileLevel: MAX_LEVEL }),
  unreachedFunctions,
  fillCache(path, folder) {
    const [source, options] = [readTextFile(path), optionsFor(path, folder)];
    // That would hold up this worker's other requests.
    if (needsWholeProgram(source, options)) return;
    const adapted = { ...options, adapted: true };
    if (cachedCompile(source, options).adapts && hasSlot(adapted)) cachedCompile(source, adapted);
  },
};
serve(requests);
