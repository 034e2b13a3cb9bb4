import * as vscode from 'vscode';
import { messageOf } from '../../common/model/input-error';
import type { Problem } from '../../common/model/problem';
import { isMarked, isOcaml, isSource } from '../documents';
import { toEditorRange } from '../editor-ranges';
import type { LanguageWorkers } from '../language-workers';
import { showFailure } from '../notifications';
import type { Problems } from '../problems';
import type { OcamlBuild } from '../running/ocaml-build';
import type { Runner } from '../running/runner';
import { runFolderOf } from '../workspace';
import type { InstrumentedView } from './instrumented-view';
import type { StatusItem } from './status-item';

interface SaveHandlerParts {
  workers: LanguageWorkers;
  problems: Problems;
  status: StatusItem;
  instrumentedView: InstrumentedView;
  runner: Runner;
  ocamlBuild: OcamlBuild;
}

/**
 * When a traced file has been saved, this transforms it (or builds it, if it is OCaml), lists its
 * problems, and with `runOnSave` repeats the last run. The save itself waits for none of that.
 */
export class SaveHandler implements vscode.Disposable {
  private readonly subscriptions: vscode.Disposable;
  /** The files that had markers when they were last saved. */
  private readonly markedPaths = new Set<string>();
  /** An error that comes back at every save, such as a broken config file, is shown only once. */
  private lastErrorMessage: string | undefined;

  constructor(private readonly parts: SaveHandlerParts) {
    this.subscriptions = vscode.Disposable.from(
      vscode.workspace.onDidSaveTextDocument((document) => this.onSaved(document)),
      vscode.workspace.onDidCloseTextDocument(({ uri }) =>
        parts.problems.fromTransform.delete(uri),
      ),
    );
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private async onSaved(document: vscode.TextDocument): Promise<void> {
    const { runner, instrumentedView, status } = this.parts;
    const { uri } = document;
    if (!vscode.workspace.isTrusted || !isSource(uri)) return;
    const isTraced = this.updateIsTraced(document);
    // This is asked before any `await`, while the runner still knows whether it did the saving.
    const shouldRunAgain = runner.shouldRunAgainOnSave(uri, { isTraced });
    instrumentedView.update(uri);
    if (isTraced) status.update();
    try {
      const canRun = isTraced ? await this.compile(document) : true;
      if (canRun && shouldRunAgain) await runner.runAgain('save');
      this.lastErrorMessage = undefined;
    } catch (error) {
      if (messageOf(error) !== this.lastErrorMessage) showFailure(error);
      this.lastErrorMessage = messageOf(error);
    }
  }

  /**
   * Whether to treat the saved file as traced. A file that has just lost its last marker still is,
   * and so is a file with build errors, so that their problems get cleared.
   */
  private updateIsTraced(document: vscode.TextDocument): boolean {
    const { uri } = document;
    const hadMarkers = this.markedPaths.has(uri.fsPath);
    const hasMarkers = isMarked(document);
    if (hasMarkers) this.markedPaths.add(uri.fsPath);
    else this.markedPaths.delete(uri.fsPath);
    return (
      hasMarkers || hadMarkers || (isOcaml(uri) && this.parts.problems.hasBuildProblemsIn(uri))
    );
  }

  /** Returns whether the program can now be run. A script's problems never prevent that. */
  private async compile(document: vscode.TextDocument): Promise<boolean> {
    const { workers, problems, ocamlBuild } = this.parts;
    const { uri } = document;
    if (isOcaml(uri)) return ocamlBuild.run(uri);
    const { requests } = workers.transform;
    const folder = runFolderOf(uri);
    const survey = await requests.survey(uri.fsPath, document.getText(), folder);
    if (!document.isClosed) problems.fromTransform.set(uri, survey.problems.map(toDiagnostic));
    await requests.fillCache(uri.fsPath, folder);
    return true;
  }
}

function toDiagnostic({ range, message, isHint }: Problem): vscode.Diagnostic {
  const severity = isHint
    ? vscode.DiagnosticSeverity.Information
    : vscode.DiagnosticSeverity.Warning;
  const diagnostic = new vscode.Diagnostic(toEditorRange(range), message, severity);
  diagnostic.source = 'Typetrace';
  return diagnostic;
}
