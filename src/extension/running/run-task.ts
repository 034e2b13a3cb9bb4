// A traced command in a terminal. Its words pass through no shell.
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import * as vscode from 'vscode';
import { InputError } from '../../model/input-error';
import { RUN_ID_VARIABLE } from '../../runs/run-plan';

const OLDEST_NODE = [20, 6] as const;

export interface Launch {
  title: string;
  folder: string;
  /** What follows `typetrace run`. */
  args: string[];
}

export interface RunningTask {
  /** Its exit code, which a task that was stopped may lack. */
  ended: Promise<number | undefined>;
  stop(): void;
}

/** The extension host's own executable is Electron, or a Node of another version. */
async function findNode(): Promise<string> {
  const node = vscode.workspace.getConfiguration('typetrace').get<string>('nodePath') || 'node';
  const advice = `Install Node ${OLDEST_NODE.join('.')} or later, or set "typetrace.nodePath".`;
  const { stdout } = await promisify(execFile)(node, ['--version']).catch(() => {
    throw new InputError(`Cannot start "${node}". ${advice}`);
  });
  const [major = 0, minor = 0] = stdout.slice(1).split('.').map(Number);
  if ((major - OLDEST_NODE[0] || minor - OLDEST_NODE[1]) >= 0) return node;
  throw new InputError(`"${node}" is Node ${stdout.trim()}. ${advice}`);
}

export async function startTask(
  id: string,
  { title, folder, args }: Launch,
  isQuiet: boolean,
): Promise<RunningTask> {
  const packed = Buffer.from(JSON.stringify([folder, ...args])).toString('base64url');
  // The terminal's folder only gives relative paths in the output something to start from.
  const options = {
    cwd: folder.includes('${') ? __dirname : folder,
    env: { [RUN_ID_VARIABLE]: id },
  };
  const task = new vscode.Task(
    { type: 'typetrace', run: id },
    vscode.workspace.getWorkspaceFolder(vscode.Uri.file(folder)) ?? vscode.TaskScope.Workspace,
    title.replaceAll('${', '$ {'),
    'Typetrace',
    new vscode.ProcessExecution(
      await findNode(),
      [join(__dirname, 'editor-run.js'), packed],
      options,
    ),
    [],
  );
  const reveal = isQuiet ? vscode.TaskRevealKind.Silent : vscode.TaskRevealKind.Always;
  task.presentationOptions = { clear: true, echo: false, showReuseMessage: false, reveal };
  const listeners: vscode.Disposable[] = [];
  const stopListening = (): void => void vscode.Disposable.from(...listeners).dispose();
  const ended = new Promise<number | undefined>((resolve) => {
    const onEnd = ({ execution, exitCode }: vscode.TaskEndEvent & { exitCode?: number }): void => {
      if (execution.task.definition.run === id) resolve(exitCode);
    };
    listeners.push(vscode.tasks.onDidEndTaskProcess(onEnd), vscode.tasks.onDidEndTask(onEnd));
  }).finally(stopListening);
  try {
    const execution = await vscode.tasks.executeTask(task);
    return { ended, stop: () => execution.terminate() };
  } catch (error) {
    stopListening();
    throw error;
  }
}
