import type { Address } from '../../common/model/address';
import { isBug } from '../../common/model/bugs';
import type { Entry } from '../../common/model/entry';
import type { ListId, ScopeId } from '../../common/model/ids';
import type { Location } from '../../common/model/location';
import type { Plot, PlotSubject, Plottable } from '../../common/model/numbers';
import type * as protocol from '../../common/model/protocol';
import { sendError, type SentError } from '../../common/model/rpc-errors';
import type { Trace } from '../../common/model/trace';
import { Comparer } from './diff/comparer';
import { originAt } from './numbers/origin';
import { Plots, plottableAt } from './numbers/plots';
import { leftHeavy, timeOrder } from './profile/time-order';
import { functionsOf, Profile } from './profile/profile';
import { Scan, Scheduler, type Job } from './jobs/scan';
import { scopeEntry } from './search/next-match';
import type { Guard } from './search/pattern';
import { Searches } from './search/searches';
import { Digest } from './source/digest';
import { detailsOf, partsOf } from './tree/details';
import { bookmarkOf } from './tree/bookmark';
import { Tree } from './tree/tree';
import { reasonOf, ViewedTrace } from './viewed-trace';

const MAX_REMEMBERED_BRANCHES = 2000;

type Requests = Omit<protocol.TraceRequests, 'status' | 'compare'>;

/** One open trace, with all that an explorer has worked out about it. */
export class Session implements Requests {
  readonly trace: ViewedTrace;
  readonly digest: Digest;
  readonly comparer: Comparer;
  private readonly searches: Searches;
  private readonly tree: Tree;
  private readonly plots: Plots;
  private readonly scheduler = new Scheduler(
    () => this.jobs,
    (error) => this.noteError(error),
  );
  private bug: SentError | undefined;
  private profile: Scan<Profile> | undefined;
  private fileVersion = 0;
  private isClosed = false;

  constructor(stored: Trace, guard: Guard) {
    this.trace = new ViewedTrace(stored);
    this.searches = new Searches(this.trace, guard);
    this.digest = new Digest(this.trace, () => this.scheduler.wake());
    this.comparer = new Comparer(this.trace, guard);
    this.plots = new Plots(this.trace, this.comparer);
    this.tree = new Tree(this.trace, this.searches, this.comparer);
  }

  /** The trace that the rows' entries belong to. */
  get shown(): Trace {
    return this.tree.trace;
  }

  status(): Omit<protocol.Status, 'generation' | 'wasReplaced' | 'isDeleted' | 'isRunning'> {
    const { searches, scheduler, trace, profile } = this;
    scheduler.wake();
    return {
      run: trace.run,
      version:
        this.fileVersion +
        searches.version +
        searches.alertsVersion +
        this.comparer.version +
        this.plots.version +
        (profile?.version ?? 0) +
        (this.digest.scan?.version ?? 0),
      isBusy: scheduler.isBusy,
      damage: trace.damage,
      bug: this.bug,
      searches: searches.statuses,
      comparison: this.comparer.status,
    };
  }

  /** The file has gained entries. */
  refresh(): void {
    this.trace.refresh();
    this.fileVersion++;
    this.tree.hasFileChanged = true;
    for (const job of this.jobs) job.invalidate();
  }

  close(): void {
    this.isClosed = true;
    this.comparer.set(undefined);
    this.comparer.closeUnused();
    this.trace.close();
  }

  restore(...args: Parameters<Requests['restore']>): protocol.TreeChangeResult['focus'] {
    return this.tree.restore(...args);
  }

  unfolded(): protocol.Unfolded {
    return this.tree.outline.unfolded(MAX_REMEMBERED_BRANCHES);
  }

  rows(first: number, count: number): protocol.RowWindow {
    return this.tree.window(first, count);
  }

  change(change: protocol.TreeChange, cursor: protocol.TreeCursor): protocol.TreeChangeResult {
    return this.tree.change(change, cursor);
  }

  search(slot: number, query: protocol.SearchQuery | null): void {
    this.searches.set(slot, query);
    this.scheduler.wake();
  }

  cancelSearch(slot: number): void {
    this.searches.cancel(slot);
  }

  details(index: number): protocol.Details | null {
    const entry = this.entryAt(index);
    if (!entry) return null;
    const address = this.ownAddressAt(index);
    const origin = address && originAt(this.trace, address);
    return { ...detailsOf(this.shown, entry, true), origin };
  }

  scopeDetails(scope: ScopeId): protocol.Details | null {
    const entry = scopeEntry(this.trace, scope);
    return entry ? detailsOf(this.trace, entry) : null;
  }

  parts(list: ListId, offset: number): ReturnType<Requests['parts']> {
    return partsOf(this.shown, list, offset);
  }

  plottableAt(index: number): Plottable | null {
    const address = this.ownAddressAt(index);
    return (address && plottableAt(this.trace, address)) ?? null;
  }

  plot(subject: PlotSubject): Plot {
    this.scheduler.wake();
    return this.plots.plot(subject);
  }

  flame(request: protocol.FlameRequest): protocol.Flame {
    const { result, progress } = this.startProfile();
    const drawing =
      request.order === 'time'
        ? timeOrder(this.trace, result, this.searches, request)
        : leftHeavy(result, this.searches, request);
    return { ...drawing, progress };
  }

  functions(sortBy: protocol.FunctionColumn, isDescending: boolean): protocol.FunctionTimes[] {
    return functionsOf(this.trace, this.startProfile().result.calls, sortBy, isDescending);
  }

  entryAt(index: number): Entry | undefined {
    const spot = this.tree.outline.spotAt(index);
    return spot && this.tree.outline.entryAt(spot);
  }

  addressAt(index: number): Address | undefined {
    return this.tree.addressAt(index);
  }

  comparedScopesAt(index: number): protocol.ComparedScopes {
    const spot = this.tree.outline.spotAt(index);
    return spot ? this.tree.trace.sidesOf(spot.branch.list, spot.position) : {};
  }

  bookmarkAt(index: number): protocol.Bookmark {
    return bookmarkOf(this.shown, this.tree.outline, index);
  }

  locationAt(index: number): Location | undefined {
    return this.tree.locationAt(index);
  }

  /** Nothing for a row that only the old run has. */
  private ownAddressAt(index: number): Address | undefined {
    const address = this.addressAt(index);
    return address?.positions.length ? address : undefined;
  }

  private get jobs(): Job[] {
    const { searches, profile, digest, tree, comparer } = this;
    // A scan would take a core from the page while it loads.
    const all = [
      ...(tree.isRestored ? searches.scans : []),
      profile,
      digest.scan,
      comparer,
      ...this.plots.scans,
    ];
    return this.isClosed ? [] : all.filter((job) => job !== undefined);
  }

  private noteError(error: unknown): void {
    if (isBug(error)) this.bug ??= sendError(error);
    else this.trace.noteDamage(reasonOf(error));
  }

  private startProfile(): Scan<Profile> {
    this.profile ??= new Scan(this.trace, () => new Profile(this.trace));
    this.scheduler.wake();
    return this.profile;
  }
}
