import * as vscode from 'vscode';
import { commandLine } from '../../common/model/command-words';
import { tracesOf } from '../../common/runs/claim-file';
import { newRunId } from '../../common/runs/new-run-id';
import type { OpenExplorers } from '../explorer/open-explorers';
import type { RunNotesStore } from '../explorer/run-notes';
import { LatestRequest } from '../latest-request';
import { log } from '../log';
import type { Launch } from './launch';
import {
  noTraceMessage,
  runNotesFor,
  showNoTraceWarning,
  type NoTraceReminder,
} from './run-messages';
import { startTask, type RunningTask, type TaskResult } from './run-task';
import { ppxTraceSince, traceWhileRunning } from './run-traces';

/**
 * What started a run: a command that names what to run, "Run Again", or a save with `runOnSave` on.
 * The last two leave the terminal hidden, and carry the explorer's view over to the new trace.
 */
export type RunTrigger = 'run' | 'run-again' | 'save';

interface RepeatedRunParts {
  explorers: OpenExplorers;
  runNotes: RunNotesStore;
  reminder: NoTraceReminder;
}

/** The runs of one launch. Each first stops the run before it, which may still hold a port. */
export class RepeatedRun {
  private readonly starts = new LatestRequest();
  /** Set as soon as a run is asked for. It gives nothing if that run's task was never started. */
  private latestTask: Promise<RunningTask | undefined> = Promise.resolve(undefined);
  private shownTrace: vscode.Uri | undefined;
  /** What the user was told about the last run, if it left no trace. */
  private lastNoTraceMessage: string | undefined;

  constructor(
    private readonly launch: Launch,
    private readonly parts: RepeatedRunParts,
  ) {}

  /** Settles when the run has ended and its trace is shown, or a later run has taken its place. */
  async start(trigger: RunTrigger): Promise<void> {
    const { launch } = this;
    const runId = newRunId();
    const startedMs = Date.now();
    const isLatest = this.starts.begin();
    const task = await this.replaceTask(runId, trigger, isLatest);
    if (!task) return;

    const earlyTrace = await traceWhileRunning(runId, launch, task.ended);
    if (earlyTrace && isLatest())
      await this.showTrace(earlyTrace, trigger, { preserveFocus: true });
    const result = await task.ended;
    if (!isLatest()) return;

    const nativeTraces = tracesOf({ id: runId, root: launch.folder });
    const ppxTrace = nativeTraces.length > 0 ? undefined : await ppxTraceSince(launch, startedMs);
    const trace = nativeTraces[0] ?? ppxTrace;
    log.info(
      `${launch.title} ended with exit code ${result.exitCode ?? 'unknown'}. Its trace: ${trace ?? 'none'}`,
    );
    // The reasons are about `@trace` markers, which an OCaml program does not have.
    if (!ppxTrace) {
      for (const { kind, text } of result.reasons) log.warn(`${kind}: ${text}`);
    }
    this.parts.runNotes.add(nativeTraces, runNotesFor(launch, result, nativeTraces.length));
    if (!trace) this.explainNoTrace(result, trigger);
    else if (trace !== earlyTrace) await this.showTrace(trace, trigger, { preserveFocus: false });
  }

  async stop(): Promise<void> {
    const task = await this.latestTask;
    await task?.stop();
  }

  /** Stops the previous task, and starts a new one unless a later run was asked for meanwhile. */
  private replaceTask(
    runId: string,
    trigger: RunTrigger,
    isLatest: () => boolean,
  ): Promise<RunningTask | undefined> {
    const { launch } = this;
    const newTask = this.latestTask.then(async (previousTask) => {
      await previousTask?.stop();
      if (!isLatest()) return undefined;
      this.parts.reminder.hide();
      log.info(`In ${launch.folder}: typetrace run ${commandLine(launch.args)}`);
      return startTask(runId, launch, { showsTerminal: trigger === 'run' });
    });
    this.latestTask = newTask.catch(() => undefined);
    return newTask;
  }

  private showTrace(
    path: string,
    trigger: RunTrigger,
    options: { preserveFocus: boolean },
  ): Promise<void> {
    const { explorers } = this.parts;
    const previousTrace = this.shownTrace;
    const trace = vscode.Uri.file(path);
    this.shownTrace = trace;
    this.lastNoTraceMessage = undefined;
    return trigger === 'run'
      ? explorers.open(trace, options)
      : explorers.replace(previousTrace, trace);
  }

  /** Every save would bring the same notification again, so a repeat goes to the status bar. */
  private explainNoTrace(result: TaskResult, trigger: RunTrigger): void {
    const message = noTraceMessage(this.launch, result);
    const isRepeat = trigger === 'save' && message === this.lastNoTraceMessage;
    this.lastNoTraceMessage = message;
    if (isRepeat) this.parts.reminder.show(this.launch);
    else showNoTraceWarning(this.launch, result);
  }
}
