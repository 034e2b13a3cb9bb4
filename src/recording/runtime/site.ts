// The runtime's form of what the transform says about a source file: the places that can record.
import type { SiteId } from '../../common/format/codes';
import type { SiteKind, SiteSpec } from '../../common/model/site';
import { map, parse } from './builtins';
import type { SiteBudget } from './capture/site-budget';
import { dropObjectPrototype } from './drop-object-prototype';
import type { Destination } from './seam/destination';

let nextSiteId: SiteId = 1;

/**
 * A place in the source that can record. The fields that each entry needs are copied from `spec`,
 * because specs differ in which properties they have, and V8 reads such objects slowly.
 */
export class Site {
  static {
    dropObjectPrototype(this);
  }

  readonly id: SiteId = nextSiteId++;
  readonly kind: SiteKind;
  readonly level: number;
  /** How many scopes of the same function body enclose the site. */
  readonly slot: number;
  readonly maxDepth: number;
  readonly maxChildren: number;
  /** Whether its marker sets `maxDepth` or `maxChildren`. */
  readonly hasLimits: boolean;
  /** The marker option `nan`. */
  readonly mustBeFinite: boolean;
  readonly isArgument: boolean;
  /** True for an async function, unless its parameters' defaults may make promises of their own. */
  readonly canFindOwnPromise: boolean;

  /** The trace whose settings the next three fields reflect. `SiteFilter` fills in all four. */
  decidedFor: Destination | undefined = undefined;
  passesFilters = false;
  /** The site's name, or another name of its value, if that may be the name of a secret. */
  secretName: string | undefined = undefined;
  /** The lowest level at which any of the sites in `spec.gates` records. */
  gateLevel = 0;

  /** The recorder that `budget` belongs to. */
  budgetFor: object | undefined = undefined;
  budget: SiteBudget | undefined = undefined;

  constructor(
    readonly file: SiteTable,
    readonly spec: SiteSpec,
  ) {
    this.kind = spec.kind;
    this.level = spec.level;
    this.slot = spec.slot;
    this.maxDepth = spec.maxDepth ?? Infinity;
    this.maxChildren = spec.maxChildren ?? Infinity;
    this.hasLimits = spec.maxDepth !== undefined || spec.maxChildren !== undefined;
    this.mustBeFinite = spec.nan ?? false;
    // Older builds do not tell a function's parameters from other variables, and mark none.
    this.isArgument = spec.isArgument ?? false;
    this.canFindOwnPromise = spec.async === true && !spec.hasCallsInParameters;
  }
}

/** The sites of one source file, with the texts that a trace stores for the file. */
export class SiteTable {
  static {
    dropObjectPrototype(this);
  }

  readonly firstSiteId: SiteId = nextSiteId;
  readonly sites: Site[];

  constructor(
    readonly path: string,
    readonly sitesJson: string,
    readonly sourceBase64: string,
  ) {
    this.sites = map(parse(sitesJson) as SiteSpec[], (spec) => new Site(this, spec));
  }
}
