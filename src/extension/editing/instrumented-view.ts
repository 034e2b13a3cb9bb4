import * as vscode from 'vscode';
import { readTextFile } from '../../common/files/text-file';
import { InputError } from '../../common/model/input-error';
import { registerCommand } from '../commands';
import { isScript } from '../documents';
import type { LanguageWorkers } from '../language-workers';
import { requireTrust, runFolderOf } from '../workspace';

const SCHEME = 'typetrace-instrumented';

/** "Show Instrumented Code": a read-only view of a saved script with its trace code added. */
export class InstrumentedView implements vscode.Disposable {
  private readonly changes = new vscode.EventEmitter<vscode.Uri>();
  private readonly subscriptions: vscode.Disposable;

  constructor(private readonly workers: LanguageWorkers) {
    this.subscriptions = vscode.Disposable.from(
      this.changes,
      vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
        onDidChange: this.changes.event,
        provideTextDocumentContent: (view) => this.contentOf(view),
      }),
      registerCommand('showInstrumented', showForActiveScript),
    );
  }

  /** Brings the script's view up to date. This costs nothing unless the view is open. */
  update(script: vscode.Uri): void {
    this.changes.fire(viewUriOf(script));
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private async contentOf(view: vscode.Uri): Promise<string> {
    requireTrust();
    const path = view.query;
    const folder = runFolderOf(vscode.Uri.file(path));
    const survey = await this.workers.transform.requests.survey(path, readTextFile(path), folder);
    return survey.code;
  }
}

/** The view of `main.ts` is named `main (instrumented).ts`, and its query is the script's path. */
function viewUriOf(script: vscode.Uri): vscode.Uri {
  const path = script.path.replace(/\.\w+$/, ' (instrumented)$&');
  return vscode.Uri.from({ scheme: SCHEME, path, query: script.fsPath });
}

async function showForActiveScript(): Promise<void> {
  requireTrust();
  const script = vscode.window.activeTextEditor?.document.uri;
  if (!script || !isScript(script)) {
    throw new InputError('Open a saved TypeScript or JavaScript file.');
  }
  await vscode.window.showTextDocument(viewUriOf(script), {
    viewColumn: vscode.ViewColumn.Beside,
    preserveFocus: true,
  });
}
