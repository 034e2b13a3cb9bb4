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
  const reports = all
    .filter(({ mode }) => mode !== 'off')
    .map(({ line, level = 1 }): MarkerReport => {
      const ownSites = sites.filter(({ markerLine }) => markerLine === line);
      if (ownSites.length > 0) return { line, name: soleFunctionName(ownSites) };
      return { line, emptiness: level > compileLevel ? 'compile-level' : 'nothing-to-record' };
    });
  // A file that has no marker, but is traced by `auto` or has logs, gets one report for line 0.
  return reports.length === 0 && sites.length > 0 ? [{ line: 0 }] : reports;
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
