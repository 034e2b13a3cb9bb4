import * as vscode from 'vscode';
import { isInside } from '../../files/folders';
import { InputError } from '../../model/input-error';
import { tracesOf } from '../../runs/claim-file';
import { newRunId } from '../../runs/new-run-id';
import type { StatusItem } from '../editing/status-item';
import { moveExplorer, openInExplorer } from '../explorer/editor';
import { newestTrace } from '../explorer/found-traces';
import { requireTrust } from '../folders';
import { isOcaml, isScript } from '../languages';
import { showError, showInfo } from '../messages';
import { startTask, type Launch, type RunningTask } from './run-task';

/** Runs traced commands, and shows their traces. */
export class Runner {
  private last: { launch: Launch; trace?: vscode.Uri } | undefined;
  /** The latest run, from the moment that it is asked for. */
  private running: Promise<RunningTask | undefined> = Promise.resolve(undefined);
  private turn = 0;
  private isSaving = false;

  constructor(private readonly status: StatusItem) {}

  async run(launch: Launch): Promise<void> {
    requireTrust();
    await this.saveSources();
    await this.perform((this.last = { launch }), false);
  }

  /** Stops the last run if it is still going, and keeps the explorer's place. */
  async again(): Promise<void> {
    requireTrust();
    if (!this.last) throw new InputError('Nothing has been run with tracing in this window yet.');
    await this.saveSources();
    await this.perform(this.last, true);
  }

  followsSaveOf({ fsPath }: vscode.Uri, isTraced: boolean): boolean {
    const { launch } = this.last ?? {};
    if (
      !launch ||
      this.isSaving ||
      !vscode.workspace.getConfiguration('typetrace').get('runOnSave')
    )
      return false;
    return (isTraced && isInside(launch.folder, fsPath)) || launch.args.includes(fsPath);
  }

  private async saveSources(): Promise<void> {
    const dirty = vscode.workspace.textDocuments.filter(
      ({ isDirty, uri }) => isDirty && (isScript(uri) || isOcaml(uri)),
    );
    this.isSaving = true;
    await Promise.allSettled(dirty.map(async (one) => one.save()));
    this.isSaving = false;
  }

  private async perform(run: NonNullable<Runner['last']>, isAgain: boolean): Promise<void> {
    const { launch } = run;
    const [id, turn, startedMs] = [newRunId(), ++this.turn, Date.now()];
    const isOvertaken = (): boolean => turn !== this.turn && this.last === run;
    const starting = this.running.then(async (previous) => {
      if (isAgain) previous?.stop();
      if (isAgain) await previous?.ended;
      return isOvertaken() ? undefined : startTask(id, launch, isAgain);
    });
    this.running = starting.catch(() => undefined);
    const exitCode = await this.status.during('Tracing', async () => (await starting)?.ended);
    if (isOvertaken()) return;

    const path =
      tracesOf({ id, root: launch.folder })[0] ?? (await ppxTraceSince(launch, startedMs));
    if (!path) {
      if (exitCode === 0)
        showInfo('Nothing was recorded. Put /** @trace */ before a function that runs.');
      else showError(`${launch.title} ended before it recorded anything. The terminal says why.`);
      return;
    }
    const [from, to] = [run.trace, (run.trace = vscode.Uri.file(path))];
    await (isAgain ? moveExplorer(from, to) : openInExplorer(to));
  }
}

/** An OCaml program names its own file, so this is the newest that a command may have written. */
async function ppxTraceSince(
  { folder, args }: Launch,
  sinceMs: number,
): Promise<string | undefined> {
  if (args[0] !== '--') return undefined;
  const found = await vscode.workspace.findFiles(
    new vscode.RelativePattern(folder, '**/*_[0-9]*.db'),
    '**/{node_modules,.typetrace}/**',
  );
  return (await newestTrace(found, sinceMs))?.fsPath;
}
