import type { HidingSetting } from '../../../common/model/site';
import type { RecordingSettings } from '../../../common/settings/settings';
import type { Sink } from './sink';

/** What `createTracer` was given, after it has been checked. */
export interface TracerRequest {
  name: string;
  out: string | undefined;
  /** These override the settings of the run. */
  settings: Partial<RecordingSettings>;
}

/** One trace that may come to be written: its settings, and the run that it belongs to. */
export interface Destination {
  readonly settings: RecordingSettings;

  /** Called at the first entry, so that a program that records nothing leaves no trace. */
  openSink(): Sink;

  /** The destination of a tracer that the program makes during this run. */
  forTracer(request: TracerRequest): Destination;

  /** A source file's path as the trace stores it, and as the filters see it. */
  storedPath(path: string): string;

  /** Notes that code under a marker has run, so that a run with an empty trace can say why. */
  noteReached(path: string, markerLine: number, hiddenBy: HidingSetting | undefined): void;

  /** Notes that the program has set a level, so a site that was hidden may have recorded later. */
  noteLevelChanged(): void;
}
