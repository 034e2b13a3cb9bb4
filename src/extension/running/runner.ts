import * as vscode from 'vscode';
import { isInside } from '../../common/files/folders';
import { InputError } from '../../common/model/input-error';
import type { StatusItem } from '../editing/status-item';
import { requireTrust } from '../workspace';
import { isOcaml, isScript } from '../language-workers';
import { keyOf, type Launch } from './launch';
import { RepeatedRun, type Trigger } from './repeated-run';

const LAST_LAUNCH = 'lastLaunch';

/** Runs traced commands, and remembers the last one for the workspace. */
export class Runner {
  private readonly runs = new Map<string, RepeatedRun>();
  private isSaving = false;

  constructor(
    private readonly status: StatusItem,
    private readonly memory: vscode.Memento,
  ) {}

  get last(): Launch | undefined {
    return this.memory.get<Launch>(LAST_LAUNCH);
  }

  async run(launch: Launch, trigger: Trigger = 'asked'): Promise<void> {
    requireTrust();
    void this.memory.update(LAST_LAUNCH, launch);
    const run = this.runs.get(keyOf(launch)) ?? new RepeatedRun(launch);
    this.runs.set(keyOf(launch), run);
    await this.saveSources();
    const click = {
      command: 'typetrace.stop',
      tooltip: `Typetrace is running ${launch.title}. Click to stop it.`,
    };
    await this.status.during('Tracing', () => run.start(trigger), click);
  }

  /** Stops the last run if it is still going, and keeps the explorer's place. */
  async again(trigger: Trigger): Promise<void> {
    requireTrust();
    if (!this.last)
      throw new InputError('Nothing has been run with tracing in this workspace yet.');
    await this.run(this.last, trigger);
  }

  async stopAll(): Promise<void> {
    await Promise.all([...this.runs.values()].map((run) => run.stop()));
  }

  /** Saving never starts a command that was only run in an earlier window. */
  followsSaveOf({ fsPath }: vscode.Uri, isTraced: boolean): boolean {
    const { last } = this;
    const isOn = vscode.workspace.getConfiguration('typetrace').get('runOnSave');
    if (!isOn || this.isSaving || !last || !this.runs.has(keyOf(last))) return false;
    // One package's script may well run another package's code.
    const top = vscode.workspace.getWorkspaceFolder(vscode.Uri.file(last.folder))?.uri.fsPath;
    return (isTraced && isInside(top ?? last.folder, fsPath)) || last.file === fsPath;
  }

  private async saveSources(): Promise<void> {
    const dirty = vscode.workspace.textDocuments.filter(
      ({ isDirty, uri }) => isDirty && (isScript(uri) || isOcaml(uri)),
    );
    this.isSaving = true;
    await Promise.allSettled(dirty.map(async (one) => one.save()));
    this.isSaving = false;
  }
}
