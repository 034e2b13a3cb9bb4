// Everything that needs TypeScript, off the extension host's thread.
import { realpathSync } from 'node:fs';
import { bindingAction, type AnnotationAction } from '../../annotate/binding-types';
import { TypeService } from '../../annotate/type-service';
import { readTextFile } from '../../files/text-file';
import { cachedCompile, hasSlot } from '../../loader/cache';
import { Project } from '../../loader/project';
import type { Problem } from '../../model/problem';
import { loadSettings } from '../../settings/load';
import { serve } from './serve';

export interface SourceWorker {
  /** Compiles a saved file as a run from `folder` would, into the cache that the run reads. */
  transform(path: string, folder: string): Problem[];
  /** `unsaved` has the text of `path`, and of every other file that differs from the disk. */
  bindingAction(
    path: string,
    unsaved: Record<string, string>,
    offset: number,
  ): AnnotationAction | undefined;
}

const types = new TypeService();

const requests: SourceWorker = {
  transform(path, folder) {
    const source = readTextFile(path);
    const project = new Project(loadSettings(realpathSync(folder)));
    const options = project.compileOptions(realpathSync(path));
    const { problems, adapts } = cachedCompile(source, options);
    const adapted = { ...options, adapted: true };
    if (adapts && hasSlot(adapted)) cachedCompile(source, adapted);
    return problems;
  },
  bindingAction: (path, unsaved, offset) => bindingAction(types, path, unsaved, offset),
};
serve(requests);
