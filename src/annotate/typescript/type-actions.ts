import type ts from 'typescript';
import { abbreviate } from '../../common/model/text';
import { bulkCandidates, partly, type ActionRequest, type Candidate, type Offer } from '../offers';
import { MAX_IMPORTERS, type Annotator, type Changed } from './annotator';
import { functionAround, nodeAround, titleOf } from './nodes';
import { isRecorded, siteAt, sitesBetween, sitesIn, type TypeSite } from './type-targets';

/** Parsing alone settles what is on offer, since that is asked at every move of the cursor. */
export function typeCandidates(
  annotator: Annotator,
  file: ts.SourceFile,
  { path, start, end, chosen }: ActionRequest,
  unsaved: Record<string, string>,
): Candidate[] {
  const sites = sitesIn(file);
  const change = (some: TypeSite[], adds: boolean): Changed =>
    annotator.change({
      path,
      unsaved,
      indices: some.map((site) => sites.indexOf(site)),
      adds,
      maxImporters: chosen ? MAX_IMPORTERS.editing : MAX_IMPORTERS.listing,
    });
  const changeOne = (site: TypeSite): Partial<Offer> => {
    const { edits, done, refusals, isIncomplete } = change([site], !site.isAnnotated);
    const [type] = done.values();
    const title = type ? { title: titleFor(site, abbreviate(type, 60)) } : {};
    return isIncomplete && !chosen && done.size > 0
      ? title
      : { ...title, ...partly(edits, 1, refusals) };
  };

  const site = siteAt(sites, start);
  const isOnOne = site && siteAt(sites, end) === site;
  const single: Candidate[] = isOnOne
    ? [
        {
          id: site.isAnnotated ? 'removeType' : 'addType',
          title: titleFor(site),
          make: () => changeOne(site),
        },
      ]
    : [];
  const recorded = sites.filter(isRecorded);
  const fn = functionAround(nodeAround(file, start));
  const groups = {
    selection: start < end && (chosen || !isOnOne) ? sitesBetween(recorded, start, end) : [],
    fn: fn && { name: titleOf(fn), sites: sitesBetween(recorded, fn.getStart(), fn.end) },
  };
  const bulk = bulkCandidates(groups, (some, adds) => {
    const { edits, refusals } = change(some, adds);
    return partly(edits, some.length, refusals);
  });
  return [...single, ...bulk];
}

function titleFor({ kind, label, isAnnotated }: TypeSite, type?: string): string {
  if (isAnnotated) return `Remove the type annotation of ${label}`;
  if (kind === 'result')
    return type ? `Add return type annotation: ${type}` : 'Add return type annotation';
  return `Add type annotation ${label}${type ? `: ${type}` : ''}`;
}
