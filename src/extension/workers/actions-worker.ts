// TypeScript's language service. It has a thread of its own, since one answer can take seconds.
import type { ActionRequest, Offer } from '../../annotate/offers';
import { typeScriptOffers } from '../../annotate/typescript/actions';
import { Annotator } from '../../annotate/typescript/annotator';
import { serve } from './serve';

export interface ActionsWorker {
  /** `others` has the text of the other files that differ from the disk. */
  offers(request: ActionRequest, others: Record<string, string>): Promise<Offer[]>;
}

const annotator = new Annotator();
const requests: ActionsWorker = {
  offers: (request, others) => typeScriptOffers(annotator, request, others),
};
serve(requests);
