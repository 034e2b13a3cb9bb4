// A traced command in a terminal. Its words pass through no shell.
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as vscode from 'vscode';
import { distPath } from '../../common/bundles/dist';
import { foldersUpFrom } from '../../common/files/folders';
import { FOLDER_VARIABLE, hideVariables } from '../../common/model/command-words';
import { abbreviate } from '../../common/model/text';
import { RUN_ID_VARIABLE } from '../../common/runs/run-plan';
import { REPORT_VARIABLE, type Reason, type RunReport } from '../../common/runs/run-report';
import { checkNode } from './check-node';
import type { Launch } from './launch';
import { stopProcessGroup } from './process-group';

export interface Ending {
  /** A task that was stopped may lack one. */
  exitCode: number | undefined;
  wasStopped: boolean;
  /** Why the run recorded nothing, or less than its markers ask. */
  reasons: Reason[];
}

export interface RunningTask {
  ended: Promise<Ending>;
  /** Settles when the command, and all that it started, has ended. */
  stop(): Promise<void>;
}

export async function startTask(
  id: string,
  launch: Launch,
  isQuiet: boolean,
): Promise<RunningTask> {
  // The extension host's own executable is Electron, or a Node of another version.
  const node = vscode.workspace.getConfiguration('typetrace').get<string>('nodePath') || 'node';
  await checkNode(node, launch.folder);
  const scratch = await mkdtemp(join(tmpdir(), 'typetrace-report-'));
  const reportFile = join(scratch, 'report.json');
  const task = taskFor(node, id, launch, reportFile);
  const reveal = isQuiet ? vscode.TaskRevealKind.Silent : vscode.TaskRevealKind.Always;
  task.presentationOptions = { clear: true, echo: false, showReuseMessage: false, reveal };

  const listeners: vscode.Disposable[] = [];
  const next = <Event extends vscode.TaskEndEvent>(on: vscode.Event<Event>): Promise<Event> =>
    new Promise((resolve) => {
      listeners.push(on((event) => event.execution.task.definition.run === id && resolve(event)));
    });
  const cleanUp = async (): Promise<void> => {
    vscode.Disposable.from(...listeners).dispose();
    await rm(scratch, { recursive: true, force: true, maxRetries: 3 });
  };
  const started = next(vscode.tasks.onDidStartTaskProcess);
  const exited = Promise.race([
    next(vscode.tasks.onDidEndTaskProcess).then(({ exitCode }) => exitCode),
    next(vscode.tasks.onDidEndTask).then(() => undefined),
  ]);
  const execution = await vscode.tasks.executeTask(task).then(undefined, async (error: unknown) => {
    await cleanUp();
    throw error;
  });

  let stopping: Promise<void> | undefined;
  const ended = exited
    .then(async (exitCode) => ({
      exitCode,
      wasStopped: !!stopping,
      reasons: await reasonsIn(reportFile),
    }))
    .finally(cleanUp);
  async function stop(): Promise<void> {
    // The id of a process that has ended may be another's by now, so the end comes first.
    const running = await Promise.race([exited, started]);
    // Closing the terminal only hangs up on the command, and does not wait for it.
    if (typeof running === 'object' && !(await stopProcessGroup(running.processId)))
      execution.terminate();
    await exited;
  }
  return { ended, stop: () => (stopping ??= stop()) };
}

function taskFor(
  node: string,
  id: string,
  { title, folder, args }: Launch,
  reportFile: string,
): vscode.Task {
  const words = [distPath('editor-run.js'), ...['run', ...args].map(hideVariables)];
  const options = {
    // The script then moves to the folder itself.
    cwd: [...foldersUpFrom(folder)].find((one) => !one.includes('${')),
    env: {
      [FOLDER_VARIABLE]: hideVariables(folder),
      [RUN_ID_VARIABLE]: id,
      [REPORT_VARIABLE]: reportFile,
    },
  };
  return new vscode.Task(
    { type: 'typetrace', run: id },
    vscode.workspace.getWorkspaceFolder(vscode.Uri.file(folder)) ?? vscode.TaskScope.Workspace,
    hideVariables(abbreviate(title, 40)),
    'Typetrace',
    new vscode.ProcessExecution(node, words, options),
    [],
  );
}

/** A launcher that was killed leaves no report, or half of one. */
async function reasonsIn(reportFile: string): Promise<Reason[]> {
  try {
    return (JSON.parse(await readFile(reportFile, 'utf8')) as RunReport).reasons;
  } catch {
    return [];
  }
}
