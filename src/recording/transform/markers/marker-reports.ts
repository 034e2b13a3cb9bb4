// Reports what became of each marker, so that a run can explain why a marker recorded nothing.
import type { MarkerReport, SiteSpec } from '../../../common/model/site';
import type { Markers } from './find-markers';

export function reportMarkers(
  markers: Markers,
  allSites: SiteSpec[],
  compileLevel: number,
): MarkerReport[] {
  // A call of the console records only under a scope, which takes another site.
  const sites = allSites.filter(({ kind }) => kind !== 'output');
  const all = [...(markers.file ? [markers.file] : []), ...markers.byNode.values()];
  const sitesByLine = groupByMarkerLine(sites);
  const reports = all
    .filter(({ mode }) => mode !== 'off')
    .map(({ line, level = 1 }): MarkerReport => {
      const ownSites = sitesByLine.get(line);
      if (ownSites) return { line, name: soleFunctionName(ownSites) };
      return { line, emptiness: level > compileLevel ? 'compile-level' : 'nothing-to-record' };
    });
  // A file that has no marker, but is traced by `auto` or has logs, gets one report for line 0.
  return reports.length === 0 && sites.length > 0 ? [{ line: 0 }] : reports;
}

function groupByMarkerLine(sites: SiteSpec[]): Map<number | undefined, SiteSpec[]> {
  const groups = new Map<number | undefined, SiteSpec[]>();
  for (const site of sites) {
    const group = groups.get(site.markerLine);
    if (group) group.push(site);
    else groups.set(site.markerLine, [site]);
  }
  return groups;
}

/** The name of the marked function, if the first site is a function that holds all the others. */
function soleFunctionName(sites: SiteSpec[]): string | undefined {
  const [first] = sites;
  if (first?.kind !== 'function') return undefined;
  const hasLaterFunction = sites.some(
    ({ kind, endLine }) => kind === 'function' && endLine > first.endLine,
  );
  return hasLaterFunction ? undefined : first.name;
}
