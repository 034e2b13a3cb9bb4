// Where trace code enters the runtime. An instrumented file gets its `TracedFile` from `file`, and
// each function in it then asks that for an `Activation` when it is called.
import type { SiteIndex } from '../../common/model/site';
import { Activation } from './activation';
import { SafeMap, some } from './builtins';
import { addFieldReader, addLoweredFields } from './capture/private-fields';
import type { FieldReader, LoweredField } from './capture/private-fields';
import { StaticState, type StaticReader } from './capture/static-state';
import { currentScope, rootScope } from './current-scope';
import { dropObjectPrototype } from './drop-object-prototype';
import { linkNextCall, unlink } from './output/console-calls';
import { addModuleBody } from './program-end';
import { context } from './seam/async-context';
import { SiteTable, type Site } from './site';
import { tracing, untraced } from './untraced';

/**
 * One instrumented source file. Existing builds call its public methods, so their names are fixed.
 */
export class TracedFile {
  static {
    dropObjectPrototype(this);
  }

  private sites: Site[] | undefined = undefined;

  constructor(
    readonly path: string,
    readonly sitesJson: string,
    readonly sourceBase64: string,
  ) {}

  /**
   * Starts a call of a function. If this returns nothing, the call runs untraced. `gate` is a site
   * that lists all the sites of the body, so that the call costs little when they are all off.
   */
  start(gate?: SiteIndex): Activation | undefined {
    if (tracing.isSuspended) return undefined;
    const sites = this.sites ?? this.loadSites();
    const base = currentScope();
    if (gate !== undefined && base.recorder.gateLevel(sites[gate]!) > base.level) return undefined;
    return new Activation(sites, base);
  }

  /** Starts the module's own body. */
  top(): Activation | undefined {
    const activation = this.start();
    if (activation) addModuleBody(activation);
    return activation;
  }

  /** Called as `instance` is about to get the private fields that `read` reads. */
  privateFields(instance: object, read: FieldReader): void {
    addFieldReader(instance, read);
  }

  /** The same, for a class whose private fields a compiler has turned into `WeakMap`s. */
  loweredFields(instance: object, firstMap: object, fields: LoweredField[]): void {
    addLoweredFields(instance, firstMap, fields);
  }

  /** What a static method records as its `this`. `read` reads the private static fields. */
  statics(receiver: unknown, read?: StaticReader): unknown {
    return StaticState.of(receiver, read) ?? receiver;
  }

  /** Gives the function that the last argument of a call of the console is passed through. */
  prints(index: SiteIndex): <T>(lastArgument: T) => T {
    return linkNextCall((this.sites ?? this.loadSites())[index]!);
  }

  /** The function that the result of such a call is passed through. */
  get printed(): <T>(result: T) => T {
    return unlink;
  }

  /** Gives the next value of a site the name that it has in a pair, such as `[key, value]`. */
  nameValue(index: SiteIndex, nameInPair: unknown): void {
    const site = this.sites![index]!;
    const { recorder } = currentScope();
    // This also lets the recorder's filter set `secretName` now, and not after we have.
    if (!recorder.accepts(site)) return;
    const { name, otherNames } = site.spec;
    site.secretName = recorder.rules.redaction.mostSecretOf(name, otherNames, nameInPair);
  }

  /** This is not a part of `start`, where the closure would cost every call an allocation. */
  private loadSites(): Site[] {
    this.sites = untraced(() => {
      // The root is made now, while tracing is suspended, and not by the first activation.
      rootScope();
      const { sites } = new SiteTable(this.path, this.sitesJson, this.sourceBase64);
      // An async function's promise is made before its body runs, so it would be too late to ask
      // then.
      if (some(sites, (site) => site.spec.async)) context.followAsyncWork();
      return sites;
    });
    return this.sites;
  }
}

const filesByPath = new SafeMap<string, TracedFile>();

/**
 * A test runner loads a source anew for each test file, but the trace should store it only once.
 */
export function file(path: string, sitesJson: string, sourceBase64: string): TracedFile {
  const known = filesByPath.get(path);
  if (known?.sitesJson === sitesJson && known.sourceBase64 === sourceBase64) return known;
  const tracedFile = new TracedFile(path, sitesJson, sourceBase64);
  filesByPath.set(path, tracedFile);
  return tracedFile;
}
