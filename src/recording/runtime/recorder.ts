import { isAbsolute } from 'node:path';
import { portableRelative } from '../../common/files/folders';
import { StoredRole } from '../../common/format/entry-block';
import { Tag } from '../../common/format/values';
import { MAX_LEVEL } from '../../common/model/site';
import { note, type HiddenBy } from '../../common/runs/journal';
import type { RunPlan } from '../../common/runs/run-plan';
import { execute, isObject, SafeMap, SafeWeakMap, stringify } from './builtins';
import { Redaction } from './capture/redaction';
import { Snapshot } from './capture/snapshot';
import type { Tape } from './capture/tape';
import { untraced } from './untraced';
import { State } from '../platforms/node/ring-layout';
import { RingWriter } from '../platforms/node/ring-writer';
import {
  exitCodeIfEnded,
  finishAtThreadEnd,
  forgetAtThreadEnd,
} from '../platforms/node/thread-end';
import type { Site, TracedFile } from './traced-file';
import { standsAlone } from './drop-object-prototype';

/** Turns what a thread records for one run into one trace file, made at the first entry. */
export class Recorder {
  static {
    standsAlone(this);
  }

  private writer: RingWriter | undefined;
  private lastId = 0;
  private isClosed = false;
  private readonly include: RegExp[];
  private readonly exclude: RegExp[];
  private readonly redaction: Redaction;
  private readonly sentFiles = new SafeWeakMap<TracedFile, true>();
  private readonly reached = new SafeMap<string, true>();
  private lastFile: TracedFile | undefined;
  private readonly exceptionIds = new SafeWeakMap<object, number>();

  constructor(readonly plan: RunPlan) {
    this.include = plan.settings.include.map((source) => new RegExp(source));
    this.exclude = plan.settings.exclude.map((source) => new RegExp(source));
    this.redaction = new Redaction(plan.settings.redact);
  }

  get path(): string | undefined {
    return this.writer?.path;
  }

  get hasWriter(): boolean {
    return this.writer !== undefined;
  }

  wants(site: Site): boolean {
    if (site.recorder !== this) this.decide(site);
    return site.passesFilters && this.isRecording;
  }

  gateLevel(site: Site): number {
    if (site.recorder !== this) this.decide(site);
    return site.gateLevel;
  }

  snapshot(): Snapshot {
    return new Snapshot(this.plan.settings, this.redaction);
  }

  open(site: Site, parent: number, header: Tape | undefined): number {
    const writer = this.writerFor(site, false);
    if (header !== undefined) writer.send(header);
    writer.entry(StoredRole.Scope, header === undefined ? Tag.None : Tag.Node, site.id, parent, 0);
    return this.written();
  }

  /** Reading the clock is most of an entry's cost. One of `isSameMoment` as the last saves that. */
  value(role: number, site: Site, parent: number, value: unknown, isSameMoment: boolean): void {
    if (!this.isRecording) return;
    if (site.recorder !== this) this.decide(site);
    const isNumber = typeof value === 'number' && !site.isSecret;
    const tag = isNumber ? Tag.Double : constantTag(value);
    if (tag === Tag.None) {
      return this.node(
        role,
        site,
        parent,
        this.snapshot().of(value, site.isSecret ? site.spec.name : undefined),
      );
    }
    this.writerFor(site, isSameMoment).entry(role, tag, site.id, parent, isNumber ? value : 0);
    this.written();
  }

  node(role: number, site: Site, parent: number, value: Tape): void {
    const writer = this.writerFor(site, false);
    writer.send(value);
    writer.entry(role, Tag.Node, site.id, parent, 0);
    this.written();
  }

  exception(site: Site, parent: number, error: unknown): void {
    if (!this.isRecording) return;
    this.node(StoredRole.Exception, site, parent, this.snapshot().of(error));
    if (isObject(error)) this.exceptionIds.set(error, this.lastId);
  }

  hasRecordedSince(error: unknown, id: number): boolean {
    return isObject(error) && (this.exceptionIds.get(error) ?? 0) > id;
  }

  end(ending: number, id: number, parent: number, isSameMoment: boolean): void {
    if (!isSameMoment || !this.isRecording) this.writer?.readClock();
    this.writer?.end(ending, id, parent);
    if (exitCodeIfEnded !== undefined) this.finish(exitCodeIfEnded);
  }

  flush(): void {
    this.writer?.flush({}, false);
  }

  /** Says in the file that it is whole, though its thread may be killed before it ends. */
  markWhole(): void {
    this.writer?.flush({ closed: 1 }, false);
  }

  finish(exitCode: number): void {
    this.writer?.flush({ exit_code: exitCode }, false);
  }

  close(): void {
    this.isClosed = true;
    this.writer?.flush({ closed: 1 }, true);
    forgetAtThreadEnd(this);
  }

  private get isRecording(): boolean {
    return !this.isClosed && (this.writer === undefined || this.writer.state === State.Writing);
  }

  /** Ready for an entry of `site`. */
  private writerFor(site: Site, isSameMoment: boolean): RingWriter {
    const writer = this.writer ?? this.startWriter();
    if (site.file !== this.lastFile) this.sendFile(writer, site.file);
    if (!isSameMoment) writer.readClock();
    return writer;
  }

  /** Returns the id of the entry that was just written. */
  private written(): number {
    const id = ++this.lastId;
    if (exitCodeIfEnded !== undefined) this.finish(exitCodeIfEnded);
    return id;
  }

  private startWriter(): RingWriter {
    return untraced(() => {
      finishAtThreadEnd(this);
      return (this.writer = new RingWriter(this.plan));
    });
  }

  private sendFile(writer: RingWriter, file: TracedFile): void {
    if (!this.sentFiles.has(file)) {
      writer.message(
        `{"type":"file","path":${stringify(this.pathOf(file))},"firstSite":${file.firstSiteId},` +
          `"sites":${file.sitesJson},"sourceBase64":"${file.sourceBase64}"}`,
      );
      this.sentFiles.set(file, true);
    }
    this.lastFile = file;
  }

  private decide(site: Site): void {
    untraced(() => {
      const { gates = [] } = site.spec;
      site.gateLevel = MAX_LEVEL + 1;
      for (let i = 0; i < gates.length; i++) {
        const gated = site.file.sites![gates[i]!]!;
        const passes = this.passes(gated);
        if (passes && gated.level < site.gateLevel) site.gateLevel = gated.level;
        // If the whole body is switched off, its other sites are never asked about.
        if (this.hiddenBy(gated, passes)) this.noteReached(gated, passes);
      }
      site.passesFilters = this.passes(site);
      site.isSecret = this.redaction.hides(site.spec.name);
      site.recorder = this;
      this.noteReached(site, site.passesFilters);
    });
  }

  /** Tells the run's journal, once for each marker, that its code has run and what hid it. */
  private noteReached(site: Site, passesFilters: boolean): void {
    const { file, spec } = site;
    const hiddenBy = this.hiddenBy(site, passesFilters);
    const key = `${spec.markerLine} ${hiddenBy} ${file.path}`;
    if (this.reached.has(key)) return;
    this.reached.set(key, true);
    note(this.plan, { is: 'reached', path: file.path, line: spec.markerLine, hiddenBy });
  }

  private hiddenBy(site: Site, passesFilters: boolean): HiddenBy | undefined {
    if (!passesFilters) return this.matches(this.exclude, site) ? 'exclude' : 'include';
    return site.level > this.plan.settings.level ? 'level' : undefined;
  }

  private passes(site: Site): boolean {
    const { include, exclude } = this;
    return (include.length === 0 || this.matches(include, site)) && !this.matches(exclude, site);
  }

  private matches(patterns: RegExp[], { file, spec }: Site): boolean {
    for (let i = 0; i < patterns.length; i++) {
      for (let j = 0; j < spec.subjects.length; j++) {
        if (execute(patterns[i]!, `${this.pathOf(file)}/${spec.subjects[j]}`)) return true;
      }
    }
    return false;
  }

  private pathOf({ path }: TracedFile): string {
    return isAbsolute(path) ? portableRelative(this.plan.root, path) : path;
  }
}

function constantTag(value: unknown): number {
  if (typeof value === 'boolean') return value ? Tag.True : Tag.False;
  return value === undefined ? Tag.Undefined : value === null ? Tag.Null : Tag.None;
}
