import { noticesOf } from '../../common/model/run-notices';
import type { Trace } from '../../common/model/trace';
import { isRunning } from '../../common/runs/writer-process';
import type { OnProgress } from '../analysis/entries';
import { ViewedTrace } from '../analysis/viewed-trace';
import { openTrace } from '../readers/open-trace';
import type { CommandContext } from './command';

/**
 * The context of one call of a command. After showing the answer, the caller should report `damage`
 * and `notices`, and must call `close`.
 */
export class CommandInvocation implements CommandContext {
  private readonly traces: Trace[] = [];
  private readonly otherResources: { close(): void }[] = [];
  private readonly notes: string[] = [];

  constructor(
    readonly isBudgeted: boolean,
    readonly onProgress: OnProgress = () => {},
  ) {}

  async open(path: string): Promise<ViewedTrace> {
    const trace = new ViewedTrace(await openTrace(path, this.onProgress));
    this.traces.push(trace);
    return trace;
  }

  async openStored(path: string): Promise<Trace> {
    const trace = await openTrace(path, this.onProgress);
    this.traces.push(trace);
    return trace;
  }

  closeLater<Resource extends { close(): void }>(resource: Resource): Resource {
    this.otherResources.push(resource);
    return resource;
  }

  note(sentence: string): void {
    this.notes.push(sentence);
  }

  /** A message about the first damage that reading has met so far. */
  get damage(): string | undefined {
    for (const trace of this.traces) {
      if (trace instanceof ViewedTrace && trace.damage) {
        return `The trace is damaged: ${trace.damage}. This is from what could be read.`;
      }
    }
    return undefined;
  }

  /** What the user should know about the runs, such as that a program was killed. */
  get notices(): string[] {
    const notices = this.traces.flatMap(({ run }) => noticesOf(run, isRunning(run)));
    return [...new Set([...notices, ...this.notes])];
  }

  close(): void {
    for (const resource of [...this.traces, ...this.otherResources]) resource.close();
  }
}
