// The thread that works out code actions with TypeScript's language service. It is apart from the
// transform's thread, since one answer can take seconds.
import type { ActionRequest, ResolvedAction } from '../../annotate/code-actions';
import { typeScriptActions } from '../../annotate/typescript/actions';
import { Annotator } from '../../annotate/typescript/annotator';
import { serve } from './serve';

export interface ActionsWorker {
  /** `unsavedTexts` has, by path, the text of each file that differs from what is on disk. */
  actions(request: ActionRequest, unsavedTexts: Record<string, string>): Promise<ResolvedAction[]>;
}

const annotator = new Annotator();
const requests: ActionsWorker = {
  actions: (request, unsavedTexts) => typeScriptActions(annotator, request, unsavedTexts),
};
serve(requests);
