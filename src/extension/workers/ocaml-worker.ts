// The thread that parses OCaml, with tree-sitter.
import { ocamlActions } from '../../annotate/ocaml/actions';
import { typeInHovers } from '../../annotate/ocaml/hover-types';
import { ocamlSites } from '../../annotate/ocaml/outline';
import type { ActionRequest, ResolvedAction } from '../../annotate/code-actions';
import type { SiteRecord } from '../../common/model/site';
import { serve } from './serve';

export interface OcamlWorker {
  actions(request: ActionRequest): Promise<ResolvedAction[]>;
  sites(text: string): Promise<SiteRecord[]>;
}

export interface OcamlServices {
  /** The editor's hovers at an offset, as Markdown. They are how we learn an OCaml value's type. */
  hoversAt(path: string, offset: number): Promise<string[]>;
}

const requests: OcamlWorker = {
  actions: (request) =>
    ocamlActions(request, async (offset) => {
      const hovers = await extension.hoversAt(request.path, offset);
      return typeInHovers(hovers);
    }),
  sites: ocamlSites,
};
const extension = serve<OcamlServices>(requests);
