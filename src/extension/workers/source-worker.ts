// The thread that runs the transform, so that a large file never blocks the extension host.
import { realpathSync } from 'node:fs';
import { survey, type Survey } from '../../annotate/typescript/survey';
import { unreachedFunctions } from '../../annotate/typescript/unreached';
import { readTextFile } from '../../common/files/text-file';
import { cachedCompile, wasCompiledBefore } from '../../recording/project/compile-cache';
import { needsWholeProgram } from '../../recording/project/cross-file-lookup';
import { Project } from '../../recording/project/project';
import type { SourceRange } from '../../common/model/location';
import { MAX_LEVEL } from '../../common/model/site';
import { loadSettings } from '../../common/settings/load';
import type { CompileOptions } from '../../recording/transform/compiled';
import { serve } from './serve';

export interface SourceWorker {
  /**
   * Finds the sites and problems of a text, and its instrumented code. With `folder`, it uses the
   * settings that a run from that folder would have. Without, it keeps the markers of every level.
   */
  survey(path: string, text: string, folder?: string): Survey;
  /** The functions that running the file as a script would not call. */
  unreachedFunctions(path: string, text: string): SourceRange[];
  /** Compiles a saved file as a run from `folder` would, into the cache that the run reads. */
  fillCache(path: string, folder: string): void;
}

function optionsFor(path: string, folder: string): CompileOptions {
  const project = new Project(loadSettings(realpathSync(folder)));
  return project.compileOptions(realpathSync(path));
}

const requests: SourceWorker = {
  survey(path, text, folder) {
    const options = folder ? optionsFor(path, folder) : { path, compileLevel: MAX_LEVEL };
    return survey(text, options);
  },
  unreachedFunctions,
  fillCache(path, folder) {
    const source = readTextFile(path);
    const options = optionsFor(path, folder);
    // Such a compile takes seconds, and would hold up this worker's other requests.
    if (needsWholeProgram(source, options)) return;
    const compiled = cachedCompile(source, options);
    // If an earlier run needed the file in the other module format, the next run probably will too.
    const otherFormat = { ...options, adapted: true };
    if (compiled.adapts && wasCompiledBefore(otherFormat)) cachedCompile(source, otherFormat);
  },
};
serve(requests);
