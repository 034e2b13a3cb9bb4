import * as vscode from 'vscode';
import { readTextFile } from '../../common/files/text-file';
import { InputError } from '../../common/model/input-error';
import { requireTrust, runFolderOf } from '../workspace';
import { isScript, type Languages } from '../language-workers';
import { command } from '../notifications';

const SCHEME = 'typetrace-instrumented';

function viewOf(source: vscode.Uri): vscode.Uri {
  const path = source.path.replace(/\.\w+$/, ' (instrumented)$&');
  return vscode.Uri.from({ scheme: SCHEME, path, query: source.fsPath });
}

/** "Show Instrumented Code": a saved file as it is run, line for line. */
export class InstrumentedView extends vscode.Disposable {
  private readonly changes: vscode.EventEmitter<vscode.Uri>;

  constructor(languages: Languages) {
    const changes = new vscode.EventEmitter<vscode.Uri>();
    const provider: vscode.TextDocumentContentProvider = {
      onDidChange: changes.event,
      async provideTextDocumentContent({ query: path }) {
        requireTrust();
        const folder = runFolderOf(vscode.Uri.file(path));
        return (await languages.transform.requests.survey(path, readTextFile(path), folder)).code;
      },
    };
    const parts = vscode.Disposable.from(
      changes,
      vscode.workspace.registerTextDocumentContentProvider(SCHEME, provider),
      command('showInstrumented', show),
    );
    super(() => void parts.dispose());
    this.changes = changes;
  }

  /** Costs nothing unless the view is open. */
  update(source: vscode.Uri): void {
    this.changes.fire(viewOf(source));
  }
}

async function show(): Promise<void> {
  requireTrust();
  const source = vscode.window.activeTextEditor?.document.uri;
  if (!source || !isScript(source))
    throw new InputError('Open a saved TypeScript or JavaScript file.');
  await vscode.window.showTextDocument(viewOf(source), {
    viewColumn: vscode.ViewColumn.Beside,
    preserveFocus: true,
  });
}
