import { MAX_LEVEL, type HidingSetting } from '../../common/model/site';
import { execRegExp, SafeMap } from './builtins';
import type { Redaction } from './capture/redaction';
import { dropObjectPrototype } from './drop-object-prototype';
import type { Destination } from './seam/destination';
import { host, type Matcher } from './seam/host';
import type { Site } from './site';
import { untraced } from './untraced';

/**
 * Applies one trace's settings to sites: the include and exclude filters, and redaction. It also
 * notes which markers the program has reached, and which setting has hidden them.
 */
export class SiteFilter {
  static {
    dropObjectPrototype(this);
  }

  private readonly include: Matcher[];
  private readonly exclude: Matcher[];
  private readonly notedMarkers = new SafeMap<string, true>();

  constructor(
    private readonly destination: Destination,
    private readonly redaction: Redaction,
  ) {
    this.include = destination.settings.include.map(matcherFor);
    this.exclude = destination.settings.exclude.map(matcherFor);
  }

  /** Stores the decisions on the site, where they hold until another trace's filter decides. */
  decide(site: Site): void {
    untraced(() => {
      site.gateLevel = this.gateLevelOf(site);
      site.passesFilters = this.passes(site);
      const { name, otherNames, argumentNames } = site.spec;
      site.secretName = this.redaction.mostSecretOf(name, otherNames ?? argumentNames);
      site.decidedFor = this.destination;
      this.noteReached(site, this.hidingSetting(site, site.passesFilters));
    });
  }

  private gateLevelOf(gate: Site): number {
    const { gates = [] } = gate.spec;
    let lowestLevel = MAX_LEVEL + 1;
    for (let i = 0; i < gates.length; i++) {
      const site = gate.file.sites[gates[i]!]!;
      const passes = this.passes(site);
      if (passes && site.level < lowestLevel) lowestLevel = site.level;
      // If the whole body is switched off, this is the only chance to note its hidden sites.
      const hiddenBy = this.hidingSetting(site, passes);
      if (hiddenBy) this.noteReached(site, hiddenBy);
    }
    return lowestLevel;
  }

  /** Each marker is noted once for each way in which its sites are hidden or shown. */
  private noteReached({ file, spec }: Site, hiddenBy: HidingSetting | undefined): void {
    const key = `${spec.markerLine} ${hiddenBy} ${file.path}`;
    if (this.notedMarkers.has(key)) return;
    this.notedMarkers.set(key, true);
    this.destination.noteReached(file.path, spec.markerLine, hiddenBy);
  }

  private hidingSetting(site: Site, passesFilters: boolean): HidingSetting | undefined {
    if (!passesFilters) return this.matches(this.exclude, site) ? 'exclude' : 'include';
    return site.level > this.destination.settings.level ? 'level' : undefined;
  }

  private passes(site: Site): boolean {
    const isIncluded = this.include.length === 0 || this.matches(this.include, site);
    return isIncluded && !this.matches(this.exclude, site);
  }

  /** The patterns are tried on texts such as `src/cart.ts/total`. */
  private matches(patterns: Matcher[], { file, spec }: Site): boolean {
    for (let i = 0; i < patterns.length; i++) {
      const path = this.destination.storedPath(file.path);
      for (let j = 0; j < spec.subjects.length; j++) {
        if (patterns[i]!(`${path}/${spec.subjects[j]}`)) return true;
      }
    }
    return false;
  }
}

function matcherFor(pattern: string): Matcher {
  if (host.matcherFor) return host.matcherFor(pattern);
  const regExp = new RegExp(pattern);
  return (text) => execRegExp(regExp, text) !== null;
}
