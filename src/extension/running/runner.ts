import * as vscode from 'vscode';
import { isInside } from '../../common/files/folders';
import { InputError } from '../../common/model/input-error';
import { commandId } from '../commands';
import { isSource } from '../documents';
import type { StatusItem } from '../editing/status-item';
import type { OpenExplorers } from '../explorer/open-explorers';
import type { RunNotesStore } from '../explorer/run-notes';
import { requireTrust } from '../workspace';
import { launchKey, type Launch, type LaunchKey } from './launch';
import { RepeatedRun, type RunTrigger } from './repeated-run';
import { NoTraceReminder } from './run-messages';

const LAST_LAUNCH_KEY = 'lastLaunch';

interface RunnerParts {
  status: StatusItem;
  explorers: OpenExplorers;
  runNotes: RunNotesStore;
  /** The workspace's stored state, which outlasts the window. */
  memento: vscode.Memento;
}

/** Runs scripts and commands with tracing, and remembers the last one for the workspace. */
export class Runner implements vscode.Disposable {
  /** What has been run in this window. Different launches can run at the same time. */
  private readonly runs = new Map<LaunchKey, RepeatedRun>();
  private readonly reminder = new NoTraceReminder();
  /** The runner is saving files before a run. Those saves must not start another run. */
  private isSaving = false;

  constructor(private readonly parts: RunnerParts) {}

  get lastLaunch(): Launch | undefined {
    return this.parts.memento.get<Launch>(LAST_LAUNCH_KEY);
  }

  /** Saves all source files first. If the same launch is still running, that run is stopped. */
  async run(launch: Launch, trigger: RunTrigger = 'run'): Promise<void> {
    requireTrust();
    void this.parts.memento.update(LAST_LAUNCH_KEY, launch);
    const run = this.repeatedRunOf(launch);
    await this.saveSources();
    const activity = {
      text: 'Tracing',
      tooltip: `Typetrace is running ${launch.title}. Click to stop it.`,
      command: commandId('stop'),
    };
    await this.parts.status.showWhile(activity, () => run.start(trigger));
  }

  async runAgain(trigger: Exclude<RunTrigger, 'run'>): Promise<void> {
    requireTrust();
    const launch = this.lastLaunch;
    if (!launch) throw new InputError('Nothing has been run with tracing in this workspace yet.');
    await this.run(launch, trigger);
  }

  async stopAll(): Promise<void> {
    await Promise.all([...this.runs.values()].map((run) => run.stop()));
  }

  shouldRunAgainOnSave(savedFile: vscode.Uri, { isTraced }: { isTraced: boolean }): boolean {
    const isEnabled = vscode.workspace.getConfiguration('typetrace').get('runOnSave');
    if (!isEnabled || this.isSaving) return false;
    const launch = this.lastLaunch;
    // A save never starts a command that was only run in an earlier window.
    if (!launch || !this.runs.has(launchKey(launch))) return false;
    if (launch.file === savedFile.fsPath) return true;
    // The whole workspace folder counts, since one package's script may run another package's code.
    const workspaceFolder = vscode.workspace.getWorkspaceFolder(vscode.Uri.file(launch.folder));
    return isTraced && isInside(workspaceFolder?.uri.fsPath ?? launch.folder, savedFile.fsPath);
  }

  dispose(): void {
    this.reminder.dispose();
  }

  private repeatedRunOf(launch: Launch): RepeatedRun {
    const key = launchKey(launch);
    let run = this.runs.get(key);
    if (!run) {
      const { explorers, runNotes } = this.parts;
      run = new RepeatedRun(launch, { explorers, runNotes, reminder: this.reminder });
      this.runs.set(key, run);
    }
    return run;
  }

  private async saveSources(): Promise<void> {
    const unsaved = vscode.workspace.textDocuments.filter(
      ({ isDirty, uri }) => isDirty && isSource(uri),
    );
    this.isSaving = true;
    await Promise.allSettled(unsaved.map(async (document) => document.save()));
    this.isSaving = false;
  }
}
