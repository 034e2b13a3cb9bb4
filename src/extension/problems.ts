import * as vscode from 'vscode';

/** What the extension lists in the Problems panel. */
export class Problems implements vscode.Disposable {
  /** What the transform found in a script when it was saved, such as a misspelt marker. */
  readonly fromTransform = vscode.languages.createDiagnosticCollection('typetrace');
  /** The errors and warnings of the last OCaml build. */
  readonly fromBuild = vscode.languages.createDiagnosticCollection('typetrace-ocaml');

  countIn(file: vscode.Uri): number {
    return (this.fromTransform.get(file)?.length ?? 0) + (this.fromBuild.get(file)?.length ?? 0);
  }

  hasBuildProblemsIn(file: vscode.Uri): boolean {
    return (this.fromBuild.get(file)?.length ?? 0) > 0;
  }

  /** The transform's problems that overlap or touch `range`. */
  transformProblemsAt(file: vscode.Uri, range: vscode.Range): vscode.Diagnostic[] {
    const diagnostics = this.fromTransform.get(file) ?? [];
    return diagnostics.filter((diagnostic) => range.intersection(diagnostic.range));
  }

  dispose(): void {
    this.fromTransform.dispose();
    this.fromBuild.dispose();
  }
}
