import * as vscode from 'vscode';
import { messageOf } from '../../common/model/input-error';
import type { Problem } from '../../common/model/problem';
import { toEditorRange } from '../editor-ranges';
import { runFolderOf } from '../workspace';
import { isMarked, isOcaml, isScript, type Languages } from '../language-workers';
import { showFailure } from '../notifications';
import type { OcamlBuild } from '../running/ocaml-build';
import type { Runner } from '../running/runner';
import type { InstrumentedView } from './instrumented-view';
import type { StatusItem } from './status-item';

interface Parts {
  languages: Languages;
  status: StatusItem;
  instrumented: InstrumentedView;
  runner: Runner;
  build: OcamlBuild;
}

/** All of this happens after the file is saved, so saving waits for nothing. */
export function registerOnSave({
  languages,
  status,
  instrumented,
  runner,
  build,
}: Parts): vscode.Disposable {
  const diagnostics = vscode.languages.createDiagnosticCollection('typetrace');
  /** The files that had markers when they were last saved. */
  const marked = new Set<string>();
  let lastError: string | undefined;

  async function transform(document: vscode.TextDocument): Promise<boolean> {
    const { uri } = document;
    const { requests } = languages.transform;
    const { problems } = await requests.survey(uri.fsPath, document.getText(), runFolderOf(uri));
    if (!document.isClosed) diagnostics.set(uri, problems.map(toDiagnostic));
    await requests.fillCache(uri.fsPath, runFolderOf(uri));
    return true;
  }

  async function onSave(document: vscode.TextDocument): Promise<void> {
    const { uri } = document;
    if (!vscode.workspace.isTrusted || !(isScript(uri) || isOcaml(uri))) return;
    const wasMarked = marked.delete(uri.fsPath);
    if (isMarked(document)) marked.add(uri.fsPath);
    const isTraced =
      wasMarked || marked.has(uri.fsPath) || (isOcaml(uri) && build.hasErrorsIn(uri));
    const runsAgain = runner.followsSaveOf(uri, isTraced);
    instrumented.update(uri);
    if (isTraced) status.update();
    try {
      const isSound = !isTraced || (await (isOcaml(uri) ? build.run(uri) : transform(document)));
      if (isSound && runsAgain) await runner.again('saved');
      lastError = undefined;
    } catch (error) {
      if (messageOf(error) !== lastError) showFailure(error);
      lastError = messageOf(error);
    }
  }

  return vscode.Disposable.from(
    diagnostics,
    vscode.workspace.onDidSaveTextDocument(onSave),
    vscode.workspace.onDidCloseTextDocument(({ uri }) => diagnostics.delete(uri)),
  );
}

function toDiagnostic({ range, message, isHint }: Problem): vscode.Diagnostic {
  const { Information, Warning } = vscode.DiagnosticSeverity;
  const diagnostic = new vscode.Diagnostic(
    toEditorRange(range),
    message,
    isHint ? Information : Warning,
  );
  diagnostic.source = 'Typetrace';
  return diagnostic;
}
