import type { SiteKind, SiteSpec } from '../model/site';
import { Activation } from './activation';
import { parse } from './builtins';
import { followAsyncWork } from './context';
import type { Recorder } from './recorder';
import { watchModuleBody } from './thread-end';

let nextSiteId = 1;

/** A `SiteSpec` in one shape, with what the recorder that last used it has decided about it. */
export class Site {
  readonly id = nextSiteId++;
  readonly kind: SiteKind;
  readonly level: number;
  readonly slot: number;
  readonly maxDepth: number;
  readonly maxChildren: number;
  readonly nan: boolean;
  readonly makesNewestPromise: boolean;
  recorder: Recorder | undefined = undefined;
  passesFilters = false;
  isSecret = false;

  constructor(
    readonly file: TracedFile,
    readonly spec: SiteSpec,
  ) {
    this.kind = spec.kind;
    this.level = spec.level;
    this.slot = spec.slot;
    this.maxDepth = spec.maxDepth ?? Infinity;
    this.maxChildren = spec.maxChildren ?? Infinity;
    this.nan = spec.nan ?? false;
    this.makesNewestPromise = spec.async === true && !spec.hasCallsInParameters;
  }
}

/** One instrumented source file. Its code names sites by their index here. */
export class TracedFile {
  readonly sites: Site[] = [];

  constructor(
    readonly path: string,
    readonly sitesJson: string,
    readonly sourceBase64: string,
  ) {
    const specs = parse(sitesJson) as SiteSpec[];
    for (let i = 0; i < specs.length; i++) this.sites[i] = new Site(this, specs[i]!);
    // An async function's promise is made before its body can ask for that to be watched.
    if (this.sites.some(({ spec }) => spec.async)) followAsyncWork();
  }

  /** For a call of a function. */
  start(): Activation {
    return new Activation(this.sites);
  }

  /** For the module's body, which cannot be put in a `try`. */
  top(): Activation {
    const activation = this.start();
    watchModuleBody(activation);
    return activation;
  }
}
