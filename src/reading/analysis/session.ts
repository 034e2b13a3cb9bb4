import type { Address } from '../../common/model/address';
import { isBug } from '../../common/model/bugs';
import type { Entry } from '../../common/model/entry';
import type { ListId, ObjectId, ScopeId } from '../../common/model/ids';
import type { Location } from '../../common/model/location';
import type { Plot, PlotSubject, Plottable } from '../../common/model/numbers';
import type {
  Appearance,
  Bookmark,
  ComparedScopes,
  Details,
  Flame,
  FlameRequest,
  FunctionColumn,
  FunctionTimes,
  LineTarget,
  ListSubject,
  ListWindow,
  NamedObject,
  RowWindow,
  SearchQuery,
  Status,
  TraceRequests,
  TreeChange,
  TreeChangeResult,
  TreeCursor,
  TreeOptions,
  Unfolded,
} from '../../common/model/protocol';
import { sendError, type SentError } from '../../common/model/rpc-errors';
import type { Trace } from '../../common/model/trace';
import { entryOfScope } from './child-ref';
import { Comparer } from './diff/comparer';
import type { Job } from './jobs/job';
import { Scan } from './jobs/scan';
import { Scheduler } from './jobs/scheduler';
import { Lists } from './lists/lists';
import { originAt } from './numbers/origin';
import { Plots } from './numbers/plots';
import { plottableAt } from './numbers/plottable';
import { functionTable } from './profile/function-table';
import { drawLeftHeavy } from './profile/left-heavy';
import { Profile } from './profile/profile';
import { drawInTimeOrder } from './profile/time-order';
import { Searches } from './search/searches';
import { SourceIndex } from './source/source-index';
import type { TimeLimit } from './time-limit';
import { bookmarkOf } from './tree/bookmark';
import { isOverBudgetAt } from './tree/budget-cut';
import { detailsOf, partsOf } from './tree/details';
import { objectAt, objectsAt } from './tree/selected-value';
import { Tree } from './tree/tree';
import { damageReasonOf, ViewedTrace } from './viewed-trace';

/** The page saves at most this many unfolded entries, to restore them later. */
const MAX_SAVED_UNFOLDED = 2000;

/** The other two requests need the file system, so the server answers them. */
type SessionRequests = Omit<TraceRequests, 'status' | 'compare'>;

/** The part of the status that does not depend on the file system. */
type SessionStatus = Omit<Status, 'generation' | 'wasReplaced' | 'isDeleted' | 'isRunning'>;

/**
 * One open trace, with everything that an explorer has worked out about it. It connects the tree,
 * the searches, the profile, the plots, the lists and the comparison, and runs their jobs in the
 * background. `TraceRequests` describes most of its methods. An `index` is always that of a row.
 */
export class Session implements SessionRequests {
  readonly trace: ViewedTrace;
  readonly sourceIndex: SourceIndex;
  readonly comparer: Comparer;
  private readonly searches: Searches;
  private readonly tree: Tree;
  private readonly plots: Plots;
  private readonly lists: Lists;
  private readonly scheduler = new Scheduler(
    () => this.jobs,
    (error) => this.noteError(error),
  );
  private firstBug: SentError | undefined;
  /** Is started by the first request that needs it. */
  private profile: Scan<Profile> | undefined;
  private fileVersion = 0;
  private isClosed = false;

  constructor(stored: Trace, timeLimit: TimeLimit) {
    this.trace = new ViewedTrace(stored);
    this.searches = new Searches(this.trace, timeLimit);
    this.sourceIndex = new SourceIndex(this.trace, () => this.scheduler.wake());
    this.comparer = new Comparer(this.trace, timeLimit);
    this.plots = new Plots(this.trace, this.comparer);
    this.lists = new Lists(this.trace);
    this.tree = new Tree(this.trace, this.searches, this.comparer);
  }

  /** The trace that the rows come from. During a comparison it has the entries of both runs. */
  get shownTrace(): Trace {
    return this.tree.trace;
  }

  status(): SessionStatus {
    this.scheduler.wake();
    return {
      run: this.trace.run,
      version: this.version,
      isBusy: this.scheduler.isBusy,
      damage: this.trace.damage,
      bug: this.firstBug,
      searches: this.searches.statuses,
      comparison: this.comparer.status,
    };
  }

  /** Takes in the entries that the file has gained. */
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

  restore(
    options: TreeOptions,
    unfolded: Unfolded | null,
    focus: ScopeId,
  ): TreeChangeResult['focus'] {
    return this.tree.restore(options, unfolded, focus);
  }

  unfolded(): Unfolded {
    return this.tree.outline.unfolded(MAX_SAVED_UNFOLDED);
  }

  rows(first: number, count: number): RowWindow {
    return this.tree.window(first, count);
  }

  change(change: TreeChange, cursor: TreeCursor): TreeChangeResult {
    return this.tree.change(change, cursor);
  }

  search(slot: number, query: SearchQuery | null): void {
    this.searches.set(slot, query);
    this.scheduler.wake();
  }

  cancelSearch(slot: number): void {
    this.searches.cancel(slot);
  }

  details(index: number): Details | null {
    const entry = this.entryAt(index);
    if (!entry) return null;
    const details = detailsOf(this.shownTrace, entry, { withHeatMaps: true });
    const address = this.newRunAddressAt(index);
    if (!address) return details;
    return {
      ...details,
      origin: originAt(this.trace, address),
      objects: objectsAt(this.trace, address),
      isOverBudget: isOverBudgetAt(this.trace, address),
    };
  }

  scopeDetails(scope: ScopeId): Details | null {
    const entry = entryOfScope(this.trace, scope);
    return entry ? detailsOf(this.trace, entry) : null;
  }

  parts(list: ListId, offset: number): ReturnType<SessionRequests['parts']> {
    return partsOf(this.shownTrace, list, offset);
  }

  lines(subject: ListSubject, first: number | 'end', count: number): ListWindow {
    this.scheduler.wake();
    return this.lists.window(subject, first, count);
  }

  lineTarget(subject: ListSubject, line: number): LineTarget {
    return this.lists.target(subject, line);
  }

  objectAt(index: number): NamedObject | null {
    const address = this.newRunAddressAt(index);
    return (address && objectAt(this.trace, address)) ?? null;
  }

  appearanceAt(identity: ObjectId, index: number): Appearance | null {
    this.scheduler.wake();
    return this.lists.appearanceAt(identity, this.newRunAddressAt(index)) ?? null;
  }

  plottableAt(index: number): Plottable | null {
    const address = this.newRunAddressAt(index);
    return (address && plottableAt(this.trace, address)) ?? null;
  }

  plot(subject: PlotSubject): Plot {
    this.scheduler.wake();
    return this.plots.plot(subject);
  }

  flame(request: FlameRequest): Flame {
    const { result: profile, progress } = this.startProfile();
    const drawing =
      request.order === 'time'
        ? drawInTimeOrder(this.trace, profile, this.searches, request)
        : drawLeftHeavy(profile, this.searches, request);
    return { ...drawing, progress };
  }

  functions(sortBy: FunctionColumn, isDescending: boolean): FunctionTimes[] {
    const { callTree } = this.startProfile().result;
    return functionTable(this.trace, callTree, { sortBy, isDescending });
  }

  entryAt(index: number): Entry | undefined {
    const { outline } = this.tree;
    const ref = outline.refAt(index);
    return ref && outline.entryAt(ref);
  }

  addressAt(index: number): Address | undefined {
    return this.tree.addressAt(index);
  }

  comparedScopesAt(index: number): ComparedScopes {
    const ref = this.tree.outline.refAt(index);
    return ref ? this.tree.trace.comparedScopesAt(ref.parent.list, ref.position) : {};
  }

  bookmarkAt(index: number): Bookmark {
    return bookmarkOf(this.shownTrace, this.tree.outline, index);
  }

  locationAt(index: number): Location | undefined {
    return this.tree.locationAt(index);
  }

  /** Returns nothing for a row that only the old run of a comparison has. */
  private newRunAddressAt(index: number): Address | undefined {
    const address = this.addressAt(index);
    return address?.positions.length ? address : undefined;
  }

  /** No term ever decreases, so the sum changes whenever one of them does. */
  private get version(): number {
    return (
      this.fileVersion +
      this.searches.version +
      this.searches.abnormalEndsVersion +
      this.comparer.version +
      this.plots.version +
      this.lists.version +
      (this.profile?.version ?? 0) +
      (this.sourceIndex.scan?.version ?? 0)
    );
  }

  private get jobs(): Job[] {
    if (this.isClosed) return [];
    // The searches wait until the page has loaded, since they would compete with it for a core.
    const searchScans = this.tree.isRestored ? this.searches.scans : [];
    const jobs = [
      ...searchScans,
      this.profile,
      this.sourceIndex.scan,
      this.comparer,
      ...this.plots.scans,
      ...this.lists.jobs,
    ];
    return jobs.filter((job) => job !== undefined);
  }

  private noteError(error: unknown): void {
    if (isBug(error)) this.firstBug ??= sendError(error);
    else this.trace.noteDamage(damageReasonOf(error));
  }

  private startProfile(): Scan<Profile> {
    this.profile ??= new Scan(this.trace, () => new Profile(this.trace));
    this.scheduler.wake();
    return this.profile;
  }
}
