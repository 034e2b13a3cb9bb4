import { StoredRole, Tag, type Ending, type StoredEntryId } from '../../common/format/codes';
import { SafeWeakMap } from './builtins';
import { rulesOf, type CaptureRules } from './capture/capture-rules';
import { Redaction } from './capture/redaction';
import { SiteBudget, TraceBudget } from './capture/site-budget';
import { Snapshot } from './capture/snapshot';
import type { Tape } from './capture/tape';
import { dropObjectPrototype } from './drop-object-prototype';
import { releaseHeldWrites } from './held-writes';
import { addOpenSink, exitCodeIfEnded, removeOpenSink } from './program-end';
import { isObject } from './properties';
import type { Destination } from './seam/destination';
import { host } from './seam/host';
import type { Sink } from './seam/sink';
import type { Site, SiteTable } from './site';
import { SiteFilter } from './site-filter';
import { untraced } from './untraced';

/**
 * Which time an entry or a scope's end gets. Reading the clock is most of an entry's cost, so a
 * parameter reuses the time of its call's start, and the end of a call reuses that of its result.
 */
export enum Timestamp {
  Now,
  SameAsPrevious,
}

/** Records the entries of one trace. It opens the trace's sink at the first entry. */
export class Recorder {
  static {
    dropObjectPrototype(this);
  }

  private sink: Sink | undefined;
  private lastId: StoredEntryId = 0;
  private isClosed = false;
  /** The rules of the settings, before any budget has made them tighter. */
  readonly rules: CaptureRules;
  readonly nanCheckRules: CaptureRules;
  private readonly traceBudget: TraceBudget;
  private readonly budgets = new SafeWeakMap<Site, SiteBudget>();
  private readonly filter: SiteFilter;
  private readonly addedFiles = new SafeWeakMap<SiteTable, true>();
  /** The file of the previous entry. Comparing with it saves most look-ups in `addedFiles`. */
  private lastFile: SiteTable | undefined;
  /** For each object that was thrown, the last entry that recorded it. */
  private readonly exceptionIds = new SafeWeakMap<object, StoredEntryId>();

  constructor(readonly destination: Destination) {
    const redaction = new Redaction(destination.settings.redact);
    this.rules = rulesOf(destination.settings, redaction);
    this.nanCheckRules = {
      ...rulesOf(destination.settings, redaction.forNanCheck()),
      isNanCheck: true,
    };
    this.filter = new SiteFilter(destination, redaction);
    this.traceBudget = new TraceBudget(destination.settings.valueBudget);
  }

  get path(): string | undefined {
    return this.sink?.path;
  }

  get hasSink(): boolean {
    return this.sink !== undefined;
  }

  get isRecording(): boolean {
    return !this.isClosed && (this.sink === undefined || this.sink.isAccepting);
  }

  /** Whether the site would be recorded if the level allowed it. */
  accepts(site: Site): boolean {
    if (site.decidedFor !== this.destination) this.filter.decide(site);
    return site.passesFilters && this.isRecording;
  }

  /** The lowest level at which anything is recorded in the function body that `gate` stands for. */
  gateLevel(gate: Site): number {
    if (gate.decidedFor !== this.destination) this.filter.decide(gate);
    return gate.gateLevel;
  }

  /** A snapshot for one value of `site`, within that site's budget. */
  newSnapshot(site: Site): Snapshot {
    const budget = site.budgetFor === this ? site.budget! : this.attachBudget(site);
    if (budget.rules.isOverBudget && !budget.isReported) {
      this.sink?.noteOverBudget(site.id, budget.fullValues);
      budget.isReported = true;
    }
    return new Snapshot(budget.rules, budget);
  }

  /** Returns the id of the new scope. `header` is a value to show in place of the site's name. */
  openScope(site: Site, parent: StoredEntryId, header: Tape | undefined): StoredEntryId {
    const sink = this.prepareEntry(site, Timestamp.Now);
    if (header !== undefined) sink.addValue(header);
    sink.addEntry(StoredRole.Scope, header === undefined ? Tag.None : Tag.Node, site.id, parent, 0);
    return this.countEntry();
  }

  recordValue(
    role: StoredRole,
    site: Site,
    parent: StoredEntryId,
    value: unknown,
    timestamp: Timestamp,
  ): void {
    if (!this.isRecording) return;
    if (site.decidedFor !== this.destination) this.filter.decide(site);
    // Numbers and constants fit in the entry itself. A secret number is left to the snapshot to
    // hide.
    const isNumber = typeof value === 'number' && site.secretName === undefined;
    const tag = isNumber ? Tag.Double : constantTag(value);
    if (tag === Tag.None) {
      return this.recordTape(role, site, parent, this.newSnapshot(site).of(value, site.secretName));
    }
    this.prepareEntry(site, timestamp).addEntry(role, tag, site.id, parent, isNumber ? value : 0);
    this.countEntry();
  }

  /** Records a value that has already been captured. */
  recordTape(role: StoredRole, site: Site, parent: StoredEntryId, value: Tape): void {
    const sink = this.prepareEntry(site, Timestamp.Now);
    sink.addValue(value);
    sink.addEntry(role, Tag.Node, site.id, parent, 0);
    this.countEntry();
  }

  recordException(site: Site, parent: StoredEntryId, error: unknown): void {
    if (!this.isRecording) return;
    this.recordTape(StoredRole.Exception, site, parent, this.newSnapshot(site).of(error));
    if (isObject(error)) this.exceptionIds.set(error, this.lastId);
  }

  /** Whether `error` was recorded after the entry `id`. Always false for a thrown primitive. */
  hasRecordedSince(error: unknown, id: StoredEntryId): boolean {
    return isObject(error) && (this.exceptionIds.get(error) ?? 0) > id;
  }

  endScope(ending: Ending, id: StoredEntryId, parent: StoredEntryId, timestamp: Timestamp): void {
    // Once recording has stopped, there is no recent entry whose time could be reused.
    if (timestamp === Timestamp.Now || !this.isRecording) this.sink?.readClock();
    this.sink?.endScope(ending, id, parent);
    if (exitCodeIfEnded !== undefined) this.flushAfterExit(exitCodeIfEnded);
  }

  flush(): void {
    releaseHeldWrites(this);
    this.sink?.flush();
  }

  /** Marks the trace as complete, although recording goes on. */
  markComplete(): void {
    releaseHeldWrites(this);
    this.sink?.markComplete();
  }

  close(): void {
    releaseHeldWrites(this);
    this.isClosed = true;
    if (!this.sink) return;
    this.sink.close();
    removeOpenSink(this.sink);
  }

  /** Each trace has its own budget for a site. The site holds that of the last trace to ask. */
  private attachBudget(site: Site): SiteBudget {
    const budget = this.budgets.get(site) ?? new SiteBudget(this.rules, this.traceBudget);
    this.budgets.set(site, budget);
    site.budget = budget;
    site.budgetFor = this;
    return budget;
  }

  /** Returns the sink, which then knows the site's file and the entry's time. */
  private prepareEntry(site: Site, timestamp: Timestamp): Sink {
    const sink = this.sink ?? this.openSink();
    if (site.file !== this.lastFile) this.switchToFile(sink, site.file);
    if (timestamp === Timestamp.Now) sink.readClock();
    return sink;
  }

  /** Returns the id of the entry that was just added to the sink. */
  private countEntry(): StoredEntryId {
    const id = ++this.lastId;
    if (exitCodeIfEnded !== undefined) this.flushAfterExit(exitCodeIfEnded);
    return id;
  }

  private flushAfterExit(exitCode: number): void {
    this.sink?.recordExit(exitCode);
  }

  private openSink(): Sink {
    return untraced(() => {
      host.watchProgramEnd();
      const sink = this.destination.openSink();
      this.sink = sink;
      addOpenSink(sink);
      return sink;
    });
  }

  private switchToFile(sink: Sink, file: SiteTable): void {
    if (!this.addedFiles.has(file)) {
      const { firstSiteId, sitesJson, sourceBase64 } = file;
      const path = this.destination.storedPath(file.path);
      sink.addFile({ path, firstSiteId, sitesJson, sourceBase64 });
      this.addedFiles.set(file, true);
    }
    this.lastFile = file;
  }
}

/** `Tag.None` for any value but a boolean, `undefined` and `null`. */
function constantTag(value: unknown): Tag {
  if (typeof value === 'boolean') return value ? Tag.True : Tag.False;
  if (value === undefined) return Tag.Undefined;
  return value === null ? Tag.Null : Tag.None;
}
