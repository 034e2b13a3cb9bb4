// Trace code moves columns, and tools such as Jest and ts-node then look the wrong ones up in their
// own source maps. So whoever formats a stack trace is given call sites with the columns from before,
// and with none of our own.
import { isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import { isInDist } from '../../../common/bundles/dist';
import { positionBefore, type ColumnShifts } from '../../../common/model/shifts';

type Formatter = (error: Error, sites: NodeJS.CallSite[]) => unknown;

interface MovedScript {
  columns: ColumnShifts;
  /** Its source map covers the trace code, so Node's own formatter needs no help if it uses maps. */
  hasOwnMap: boolean;
}

/** Missing before Node 20.12. */
const NODE_FORMATTER: unknown = Reflect.get(Error, 'prepareStackTrace');
const scripts = new Map<string, MovedScript>();
const watched = new WeakSet<object>();
const wrappers = new WeakMap<Formatter, Formatter>();
const formatters = new WeakMap<object, Formatter>();
const originalSites = new WeakMap<object, NodeJS.CallSite>();

export function noteMovedScript(name: string, script: MovedScript, realmError: object): void {
  scripts.set(keyOf(name), script);
  // A realm with no formatter of its own gets that of the main one.
  for (const error of [Error, realmError]) watchFormatter(error);
}

/** For a script that is loaded again, and no longer has trace code. */
export function forgetMovedScript(name: string): void {
  scripts.delete(keyOf(name));
}

/** Node versions differ in whether they name a file by its path or by its URL. */
function keyOf(scriptName: string): string {
  return isAbsolute(scriptName) ? pathToFileURL(scriptName).href : scriptName;
}

function watchFormatter(error: object): void {
  if (watched.has(error)) return;
  watched.add(error);
  let formatter: unknown = Reflect.get(error, 'prepareStackTrace');
  Reflect.defineProperty(error, 'prepareStackTrace', {
    configurable: true,
    get: () => (typeof formatter === 'function' ? wrapperOf(formatter as Formatter) : formatter),
    set(this: object, value: object) {
      // Code saves the formatter, sets its own, and then puts back what it saved.
      if (this === error) formatter = formatters.get(value) ?? value;
      else Reflect.defineProperty(this, 'prepareStackTrace', { value, ...ASSIGNED });
    },
  });
}

const ASSIGNED = { writable: true, enumerable: true, configurable: true };

function wrapperOf(formatter: Formatter): Formatter {
  const known = wrappers.get(formatter);
  if (known) return known;
  const wrapper: Formatter = (error, sites) => {
    const usesMaps = formatter === NODE_FORMATTER && process.sourceMapsEnabled;
    // An error of our own keeps our frames.
    const shown = sites[0] && isOwn(sites[0]) ? sites : sites.filter((site) => !isOwn(site));
    return formatter(
      error,
      shown.map((site) => corrected(originalSites.get(site) ?? site, usesMaps)),
    );
  };
  wrappers.set(formatter, wrapper);
  formatters.set(wrapper, formatter);
  return wrapper;
}

function isOwn(site: NodeJS.CallSite): boolean {
  return isInDist(site.getFileName() ?? '');
}

function corrected(site: NodeJS.CallSite, usesMaps: boolean): NodeJS.CallSite {
  // A formatter may hand another the copies that it has made, whose columns are right already.
  if (Object.hasOwn(site, 'getColumnNumber')) return site;
  const script = scripts.get(keyOf(site.getScriptNameOrSourceURL() ?? ''));
  if (!script || (usesMaps && script.hasOwnMap)) return site;
  const before = (line: number | null, column: number | null): number =>
    positionBefore(script.columns[line ?? 0] ?? [], (column ?? 1) - 1) + 1;
  const column = before(site.getLineNumber(), site.getColumnNumber());
  const overrides: Record<PropertyKey, unknown> = {
    __proto__: null,
    getColumnNumber: () => column,
    getEnclosingColumnNumber: () =>
      before(site.getEnclosingLineNumber(), site.getEnclosingColumnNumber()),
    // eslint-disable-next-line @typescript-eslint/no-base-to-string -- a call site has its own
    toString: () => site.toString().replace(/\d+(?=\)?$)/, String(column)),
  };
  const standIn = new Proxy(site, {
    get(_, key) {
      const value: unknown = overrides[key] ?? Reflect.get(site, key);
      const isMethod = typeof value === 'function' && key !== 'constructor';
      return isMethod ? (value.bind(site) as unknown) : value;
    },
  });
  originalSites.set(standIn, site);
  return standIn;
}
