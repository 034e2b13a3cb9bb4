// Runs `typetrace run` as a VS Code task, which gives it a terminal. No shell sees its arguments.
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

const MAX_TASK_NAME_LENGTH = 40;

export interface TaskResult {
  /** A task that was stopped may have none. */
  exitCode: number | undefined;
  wasStopped: boolean;
  /** Why the run recorded nothing, or less than its markers ask for. */
  reasons: Reason[];
}

export interface RunningTask {
  ended: Promise<TaskResult>;
  /** Settles when the command, and all that it started, has ended. */
  stop(): Promise<void>;
}

export async function startTask(
  runId: string,
  launch: Launch,
  { showsTerminal }: { showsTerminal: boolean },
): Promise<RunningTask> {
  // The extension host's own executable will not do: it is Electron, or a Node of another version.
  const node = vscode.workspace.getConfiguration('typetrace').get<string>('nodePath') || 'node';
  await checkNode(node, launch.folder);
  const reportFolder = await mkdtemp(join(tmpdir(), 'typetrace-report-'));
  const reportFile = join(reportFolder, 'report.json');
  const task = createTask(node, runId, launch, reportFile);
  const reveal = showsTerminal ? vscode.TaskRevealKind.Always : vscode.TaskRevealKind.Silent;
  task.presentationOptions = { clear: true, echo: false, showReuseMessage: false, reveal };

  const events = watchTask(runId);
  async function cleanUp(): Promise<void> {
    events.dispose();
    await rm(reportFolder, { recursive: true, force: true, maxRetries: 3 });
  }

  let execution: vscode.TaskExecution;
  try {
    execution = await vscode.tasks.executeTask(task);
  } catch (error) {
    await cleanUp();
    throw error;
  }

  let stopping: Promise<void> | undefined;
  async function waitForResult(): Promise<TaskResult> {
    const exitCode = await events.exitCode;
    const wasStopped = stopping !== undefined;
    return { exitCode, wasStopped, reasons: await readReasons(reportFile) };
  }
  return {
    ended: waitForResult().finally(cleanUp),
    stop() {
      stopping ??= stopTask(execution, events);
      return stopping;
    },
  };
}

function createTask(node: string, runId: string, launch: Launch, reportFile: string): vscode.Task {
  const { title, folder } = launch;
  const args = [
    distPath('editor-run.js'),
    'run',
    ...settingFlags(folder),
    ...launch.args.map(hideVariables),
  ];
  const options = {
    // VS Code would expand a `${…}` in the folder's path. So the task starts in the nearest folder
    // that has none, and editor-run.js changes to the real one.
    cwd: [...foldersUpFrom(folder)].find((ancestor) => !ancestor.includes('${')),
    env: {
      [FOLDER_VARIABLE]: hideVariables(folder),
      [RUN_ID_VARIABLE]: runId,
      [REPORT_VARIABLE]: reportFile,
    },
  };
  const problemMatchers: string[] = [];
  return new vscode.Task(
    { type: 'typetrace', run: runId },
    vscode.workspace.getWorkspaceFolder(vscode.Uri.file(folder)) ?? vscode.TaskScope.Workspace,
    hideVariables(abbreviate(title, MAX_TASK_NAME_LENGTH)),
    'Typetrace',
    new vscode.ProcessExecution(node, args, options),
    problemMatchers,
  );
}

/** A setting that has its default gives no flag, so that the project's config file still counts. */
function settingFlags(folder: string): string[] {
  const settings = vscode.workspace.getConfiguration('typetrace', vscode.Uri.file(folder));
  return settings.get('recordConsole') === false ? ['--no-console'] : [];
}

interface TaskEvents extends vscode.Disposable {
  /** Never settles if the task's process could not be started. */
  started: Promise<vscode.TaskProcessStartEvent>;
  /** Settles when the task has ended, with or without a process. */
  exitCode: Promise<number | undefined>;
}

/** To be called before the task is started, so that no event is missed. */
function watchTask(runId: string): TaskEvents {
  const listeners: vscode.Disposable[] = [];
  function next<Event extends { execution: vscode.TaskExecution }>(
    subscribe: vscode.Event<Event>,
  ): Promise<Event> {
    return new Promise((resolve) => {
      const listener = subscribe((event) => {
        if (event.execution.task.definition.run === runId) resolve(event);
      });
      listeners.push(listener);
    });
  }
  return {
    started: next(vscode.tasks.onDidStartTaskProcess),
    exitCode: Promise.race([
      next(vscode.tasks.onDidEndTaskProcess).then(({ exitCode }) => exitCode),
      next(vscode.tasks.onDidEndTask).then(() => undefined),
    ]),
    dispose: () => void vscode.Disposable.from(...listeners).dispose(),
  };
}

async function stopTask(execution: vscode.TaskExecution, events: TaskEvents): Promise<void> {
  // If both have settled, the first in the list wins. That must be the end, because the PID of a
  // process that has ended may belong to another process by now.
  const first = await Promise.race([events.exitCode, events.started]);
  const isRunning = typeof first === 'object';
  if (isRunning) {
    const wasStopped = await stopProcessGroup(first.processId);
    // `terminate` is only the fallback: it closes the terminal, and does not wait for the command.
    if (!wasStopped) execution.terminate();
  }
  await events.exitCode;
}

/** A launcher that was killed leaves no report, or half of one. */
async function readReasons(reportFile: string): Promise<Reason[]> {
  try {
    const report = JSON.parse(await readFile(reportFile, 'utf8')) as RunReport;
    return report.reasons;
  } catch {
    return [];
  }
}
