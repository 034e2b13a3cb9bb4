import type { OnProgress } from '../analysis/entries';
import { ViewedTrace } from '../analysis/viewed-trace';
import { noticesOf } from '../../common/model/run-notices';
import type { Trace } from '../../common/model/trace';
import { openTrace } from '../readers/open-trace';
import { isRunning } from '../../common/runs/writer-process';
import type { Context } from './query';

/** The traces that one answer reads. */
export class Answering implements Context {
  private readonly opened: Trace[] = [];
  private readonly owned: { close(): void }[] = [];

  constructor(
    readonly isBudgeted: boolean,
    readonly onProgress: OnProgress = () => {},
  ) {}

  async open(path: string): Promise<ViewedTrace> {
    const trace = new ViewedTrace(await openTrace(path, this.onProgress));
    this.opened.push(trace);
    return trace;
  }

  async openStored(path: string): Promise<Trace> {
    const trace = await openTrace(path, this.onProgress);
    this.opened.push(trace);
    return trace;
  }

  own<Resource extends { close(): void }>(resource: Resource): Resource {
    this.owned.push(resource);
    return resource;
  }

  /** The first that was met. */
  get damage(): string | undefined {
    const cause = this.opened.map((one) => one instanceof ViewedTrace && one.damage).find(Boolean);
    return cause ? `The trace is damaged: ${cause}. This is from what could be read.` : undefined;
  }

  get notices(): string[] {
    const all = this.opened.flatMap(({ run }) => noticesOf(run, isRunning(run)));
    return [...new Set(all)];
  }

  close(): void {
    for (const one of [...this.opened, ...this.owned]) one.close();
  }
}
