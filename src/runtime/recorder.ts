import { isAbsolute } from 'node:path';
import { portableRelative } from '../files/folders';
import { StoredRole } from '../format/entry-block';
import { numberTag, Tag } from '../format/values';
import type { RunPlan } from '../runs/run-plan';
import { execute, isObject, SafeWeakMap, stringify } from './builtins';
import { Redaction, REDACTED } from './capture/redaction';
import { Snapshot } from './capture/snapshot';
import { untraced } from './own-work';
import { State } from './ring-layout';
import { RingWriter } from './ring-writer';
import { exitCodeIfEnded, finishAtThreadEnd, forgetAtThreadEnd } from './thread-end';
import type { Site, TracedFile } from './traced-file';

/** Turns what a thread records for one run into one trace file, made at the first entry. */
export class Recorder {
  private writer: RingWriter | undefined;
  private lastId = 0;
  private isClosed = false;
  private readonly include: RegExp[];
  private readonly exclude: RegExp[];
  private readonly redaction: Redaction;
  private readonly sentFiles = new SafeWeakMap<TracedFile, true>();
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

  wants(site: Site): boolean {
    if (site.recorder !== this) untraced(() => this.decide(site));
    return site.passesFilters && this.isRecording;
  }

  snapshot(): Snapshot {
    return new Snapshot(this.plan.settings, this.redaction);
  }

  open(site: Site, parent: number, header: string | undefined): number {
    const tag = header === undefined ? Tag.None : Tag.Node;
    return this.write(StoredRole.Scope, site, parent, tag, 0, header);
  }

  value(role: number, site: Site, parent: number, value: unknown): void {
    if (!this.isRecording) return;
    if (site.recorder !== this) untraced(() => this.decide(site));
    const constant = constantTag(value);
    if (constant !== Tag.None) this.write(role, site, parent, constant, 0);
    else if (site.isSecret) this.json(role, site, parent, REDACTED);
    else if (typeof value === 'number') this.write(role, site, parent, numberTag(value), value);
    else this.json(role, site, parent, this.snapshot().of(value));
  }

  json(role: number, site: Site, parent: number, json: string): void {
    this.write(role, site, parent, Tag.Node, 0, json);
  }

  exception(site: Site, parent: number, error: unknown): void {
    if (!this.isRecording) return;
    this.json(StoredRole.Exception, site, parent, this.snapshot().of(error));
    if (isObject(error)) this.exceptionIds.set(error, this.lastId);
  }

  hasRecordedSince(error: unknown, id: number): boolean {
    return isObject(error) && (this.exceptionIds.get(error) ?? 0) > id;
  }

  end(ending: number, id: number, parent: number): void {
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

  private write(
    role: number,
    site: Site,
    parent: number,
    tag: number,
    payload: number,
    json?: string,
  ): number {
    const writer = this.writer ?? untraced(() => this.startWriter());
    if (site.file !== this.lastFile) this.sendFile(writer, site.file);
    if (json !== undefined) writer.text(json);
    writer.entry(role, tag, site.id, parent, payload);
    const id = ++this.lastId;
    if (exitCodeIfEnded !== undefined) this.finish(exitCodeIfEnded);
    return id;
  }

  private startWriter(): RingWriter {
    finishAtThreadEnd(this);
    return (this.writer = new RingWriter(this.plan));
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
    const { include, exclude } = this;
    site.passesFilters =
      (include.length === 0 || this.matches(include, site)) && !this.matches(exclude, site);
    site.isSecret = this.redaction.hides(site.spec.name);
    site.recorder = this;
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
