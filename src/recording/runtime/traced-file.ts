import type { SiteKind, SiteSpec } from '../../common/model/site';
import { Activation } from './activation';
import { map, parse, some } from './builtins';
import { followAsyncWork } from '../platforms/node/async-context';
import { currentScope, rootScope } from './current-scope';
import { ownWork, untraced } from './untraced';
import type { Recorder } from './recorder';
import { standsAlone } from './drop-object-prototype';
import { watchModuleBody } from '../platforms/node/thread-end';

let nextSiteId = 1;

/** A `SiteSpec` in one shape, with what the recorder that last used it has decided about it. */
export class Site {
  static {
    standsAlone(this);
  }

  readonly id = nextSiteId++;
  readonly kind: SiteKind;
  readonly level: number;
  readonly slot: number;
  readonly maxDepth: number;
  readonly maxChildren: number;
  readonly isLimited: boolean;
  readonly nan: boolean;
  readonly isParameter: boolean;
  readonly makesNewestPromise: boolean;
  recorder: Recorder | undefined = undefined;
  passesFilters = false;
  isSecret = false;
  /** The lowest level at which any of the sites that it `gates` records. */
  gateLevel = 0;

  constructor(
    readonly file: TracedFile,
    readonly spec: SiteSpec,
  ) {
    this.kind = spec.kind;
    this.level = spec.level;
    this.slot = spec.slot;
    this.maxDepth = spec.maxDepth ?? Infinity;
    this.maxChildren = spec.maxChildren ?? Infinity;
    this.isLimited = spec.maxDepth !== undefined || spec.maxChildren !== undefined;
    this.nan = spec.nan ?? false;
    this.isParameter = spec.kind === 'parameter';
    this.makesNewestPromise = spec.async === true && !spec.hasCallsInParameters;
  }
}

/** One instrumented source file. Its code names sites by their index here. */
export class TracedFile {
  static {
    standsAlone(this);
  }

  firstSiteId = 0;
  sites: Site[] | undefined = undefined;

  constructor(
    readonly path: string,
    readonly sitesJson: string,
    readonly sourceBase64: string,
  ) {}

  /** For a call of a function. With no activation, it runs untraced. */
  start(gate?: number): Activation | undefined {
    if (ownWork.isUnderWay) return undefined;
    const sites = this.sites ?? this.prepare();
    const base = currentScope();
    if (gate !== undefined && base.recorder.gateLevel(sites[gate]!) > base.level) return undefined;
    return new Activation(sites, base);
  }

  /** For the module's body, which cannot be put in a `try`. */
  top(): Activation | undefined {
    const activation = this.start();
    if (activation) watchModuleBody(activation);
    return activation;
  }

  /** Apart from `start`, where a closure would cost every call an allocation. */
  private prepare(): Site[] {
    return (this.sites = untraced(() => this.load()));
  }

  private load(): Site[] {
    const specs = parse(this.sitesJson) as SiteSpec[];
    this.firstSiteId = nextSiteId;
    // Made here, where tracing is off, and not by the first activation.
    rootScope();
    // An async function's promise is made before its body can ask for that to be watched.
    if (some(specs, (spec) => spec.async)) followAsyncWork();
    return map(specs, (spec) => new Site(this, spec));
  }
}
