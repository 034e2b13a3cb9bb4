// The sites of entries that come from no instrumented line. They are in a file with an empty path.
import type { SiteKind, SiteSpec } from '../../../common/model/site';
import { SafeMap, stringify } from '../builtins';
import { SiteTable, type Site } from '../site';

/** The methods of `console` that can print. */
export const PRINTING_METHODS = [
  ...(['log', 'info', 'debug', 'warn', 'error', 'dir', 'dirxml', 'trace'] as const),
  ...(['assert', 'count', 'group', 'groupCollapsed', 'table', 'timeEnd', 'timeLog'] as const),
];

export type PrintingMethod = (typeof PRINTING_METHODS)[number];
export type UncaughtName = 'uncaught exception' | 'unhandled rejection';
type OwnSiteName = `console.${PrintingMethod}` | UncaughtName;

function specOf(kind: SiteKind, name: OwnSiteName): SiteSpec {
  const noRange = { startLine: 0, startColumn: 0, endLine: 0, endColumn: 0 };
  return { kind, name, mode: 'diagn', level: 1, slot: 0, markerLine: 0, subjects: [], ...noRange };
}

const SITES_JSON = stringify([
  ...PRINTING_METHODS.map((method) => specOf('output', `console.${method}`)),
  specOf('uncaught', 'uncaught exception'),
  specOf('uncaught', 'unhandled rejection'),
]);

let sitesByName: Map<string, Site> | undefined;

export function ownSite(name: OwnSiteName): Site {
  sitesByName ??= makeSites();
  return sitesByName.get(name)!;
}

function makeSites(): Map<string, Site> {
  const { sites } = new SiteTable('', SITES_JSON, '');
  const byName = new SafeMap<string, Site>();
  for (let i = 0; i < sites.length; i++) byName.set(sites[i]!.spec.name, sites[i]!);
  return byName;
}
