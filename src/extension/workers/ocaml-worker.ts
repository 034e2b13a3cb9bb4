// Everything that parses OCaml.
import { ocamlOffers } from '../../annotate/ocaml/actions';
import { typeInHovers } from '../../annotate/ocaml/hover-types';
import { ocamlSites } from '../../annotate/ocaml/outline';
import type { ActionRequest, Offer } from '../../annotate/offers';
import type { SiteRecord } from '../../common/model/site';
import { serve } from './serve';

export interface OcamlWorker {
  offers(request: ActionRequest): Promise<Offer[]>;
  sites(text: string): Promise<SiteRecord[]>;
}

export interface OcamlServices {
  /** What the editor would show there, as Markdown. */
  hoversAt(path: string, offset: number): Promise<string[]>;
}

const requests: OcamlWorker = {
  offers: (request) =>
    ocamlOffers(request, async (offset) =>
      typeInHovers(await editor.hoversAt(request.path, offset)),
    ),
  sites: ocamlSites,
};
const editor = serve<OcamlServices>(requests);
