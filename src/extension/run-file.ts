import { execFile } from 'node:child_process';
import { basename, join } from 'node:path';
import { promisify } from 'node:util';
import * as vscode from 'vscode';
import { InputError, messageOf } from '../model/input-error';
import { tracesOf } from '../runs/claim-file';
import { newRunId, RUN_ID_VARIABLE } from '../runs/run-plan';
import { isSourcePath } from '../transform/source-kind';
import { openInExplorer } from './explorer';
import { runFolderOf } from './folders';
import { showError, showInfo } from './messages';

const OLDEST_NODE = [20, 6] as const;

export function registerRunFile(): vscode.Disposable {
  return vscode.commands.registerCommand('typetrace.runFile', (uri?: unknown) =>
    runFile(uri instanceof vscode.Uri ? uri : activeSource()).catch((error: unknown) =>
      showError(messageOf(error)),
    ),
  );
}

/** With the explorer in focus, the file to run is the source beside it. */
function activeSource(): vscode.Uri | undefined {
  const { activeTextEditor, visibleTextEditors } = vscode.window;
  const editors = activeTextEditor ? [activeTextEditor] : visibleTextEditors;
  return editors.map(({ document }) => document.uri).find(({ fsPath }) => isSourcePath(fsPath));
}

async function runFile(uri: vscode.Uri | undefined): Promise<void> {
  if (!vscode.workspace.isTrusted) throw new InputError('Trust this workspace to run its code.');
  if (uri?.scheme !== 'file' || !isSourcePath(uri.fsPath)) {
    throw new InputError('Open a saved TypeScript or JavaScript file to run it.');
  }
  const node = await findNode();
  const dirty = vscode.workspace.textDocuments.filter((one) => one.isDirty && !one.isUntitled);
  await Promise.all(
    dirty.filter((one) => isSourcePath(one.uri.fsPath)).map(async (one) => one.save()),
  );

  const [id, root] = [newRunId(), runFolderOf(uri)];
  const exitCode = await runTask(id, node, uri, root);
  const [trace] = tracesOf({ id, root });
  if (trace) await openInExplorer(vscode.Uri.file(trace));
  else if (exitCode === 0)
    showInfo('Nothing was recorded. Put /** @trace */ before a function that runs.');
  else
    showError(`${basename(uri.fsPath)} ended before it recorded anything. The terminal says why.`);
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

/** A task gives the program a terminal, and its arguments pass through no shell. */
async function runTask(
  id: string,
  node: string,
  uri: vscode.Uri,
  cwd: string,
): Promise<number | undefined> {
  const args = [join(__dirname, 'cli.js'), 'run', uri.fsPath];
  const task = new vscode.Task(
    { type: 'typetrace', run: id },
    vscode.workspace.getWorkspaceFolder(uri) ?? vscode.TaskScope.Workspace,
    basename(uri.fsPath),
    'Typetrace',
    new vscode.ProcessExecution(node, args, { cwd, env: { [RUN_ID_VARIABLE]: id } }),
    [],
  );
  task.presentationOptions = { clear: true, echo: false, showReuseMessage: false };
  let listener: vscode.Disposable | undefined;
  const ended = new Promise<number | undefined>((resolve) => {
    listener = vscode.tasks.onDidEndTaskProcess(({ execution, exitCode }) => {
      if (execution.task.definition.run === id) resolve(exitCode);
    });
  });
  try {
    await vscode.tasks.executeTask(task);
    return await ended;
  } finally {
    listener?.dispose();
  }
}
