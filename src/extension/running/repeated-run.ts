import * as vscode from 'vscode';
import { commandLine } from '../../common/model/command-words';
import { tracesOf } from '../../common/runs/claim-file';
import { newRunId } from '../../common/runs/new-run-id';
import { moveExplorer, openInExplorer } from '../explorer/custom-editor';
import { noteRun } from '../explorer/run-notes';
import { log } from '../log';
import type { Launch } from './launch';
import { clearReminder, notesFor, remindOfNoTrace, showNoTrace, whyNoTrace } from './run-messages';
import { startTask, type Ending, type RunningTask } from './run-task';
import { ppxTraceSince, traceWhileRunning } from './run-traces';

/** The last two keep the explorer's place, and leave the terminal hidden. */
export type Trigger = 'asked' | 'again' | 'saved';

/** The runs of one launch. Each stops the one before it, which may still hold a port. */
export class RepeatedRun {
  /** The latest run, from the moment that it is asked for. */
  private latest: Promise<RunningTask | undefined> = Promise.resolve(undefined);
  private turn = 0;
  private shownTrace: vscode.Uri | undefined;
  /** What the last run was told, if it left no trace. */
  private lastExcuse: string | undefined;

  constructor(readonly launch: Launch) {}

  /** Settles when the run has ended and its trace is shown, or a later run has taken its place. */
  async start(trigger: Trigger): Promise<void> {
    const { launch } = this;
    const [id, turn, startedMs] = [newRunId(), ++this.turn, Date.now()];
    const isLatest = (): boolean => turn === this.turn;
    const starting = this.latest.then(async (previous) => {
      await previous?.stop();
      if (!isLatest()) return undefined;
      clearReminder();
      log.info(`In ${launch.folder}: typetrace run ${commandLine(launch.args)}`);
      return startTask(id, launch, trigger !== 'asked');
    });
    this.latest = starting.catch(() => undefined);
    const task = await starting;
    if (!task) return;

    const early = await traceWhileRunning(id, launch, task.ended);
    if (early && isLatest()) await this.show(early, trigger, true);
    const ending = await task.ended;
    if (!isLatest()) return;

    const traces = tracesOf({ id, root: launch.folder });
    const path = traces[0] ?? (await ppxTraceSince(launch, startedMs));
    log.info(
      `${launch.title} ended with exit code ${ending.exitCode ?? 'unknown'}. Its trace: ${path ?? 'none'}`,
    );
    // The reasons are about our own markers, which an OCaml program does not have.
    if (path === traces[0])
      for (const { kind, text } of ending.reasons) log.warn(`${kind}: ${text}`);
    noteRun(traces, notesFor(launch, ending, traces.length));
    if (!path) this.explain(ending, trigger);
    else if (path !== early) await this.show(path, trigger, false);
  }

  async stop(): Promise<void> {
    await (await this.latest)?.stop();
  }

  private show(path: string, trigger: Trigger, preserveFocus: boolean): Promise<void> {
    const [from, to] = [this.shownTrace, vscode.Uri.file(path)];
    [this.shownTrace, this.lastExcuse] = [to, undefined];
    return trigger === 'asked' ? openInExplorer(to, { preserveFocus }) : moveExplorer(from, to);
  }

  /** Each save would bring the same notification again, so a repeat goes to the status bar. */
  private explain(ending: Ending, trigger: Trigger): void {
    const excuse = whyNoTrace(this.launch, ending);
    if (trigger === 'saved' && excuse === this.lastExcuse) remindOfNoTrace(this.launch);
    else void showNoTrace(this.launch, ending);
    this.lastExcuse = excuse;
  }
}
