import * as vscode from 'vscode';
import { plural } from '../../common/model/text';
import { isMarked, isOcaml, type Languages } from '../language-workers';

type Look = Pick<vscode.StatusBarItem, 'text' | 'tooltip' | 'command'>;

/** Says what is traced in the active file, and what is running. */
export class StatusItem implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem(
    'typetrace.status',
    vscode.StatusBarAlignment.Left,
  );
  private readonly listeners = [
    vscode.window.onDidChangeActiveTextEditor(() => this.update()),
    vscode.languages.onDidChangeDiagnostics(() => this.update()),
  ];
  private readonly activities: Look[] = [];
  private turn = 0;

  constructor(private readonly languages: Languages) {
    this.item.name = 'Typetrace';
    this.update();
  }

  async during<T>(name: string, work: () => Promise<T>, click?: Omit<Look, 'text'>): Promise<T> {
    const activity = {
      text: `$(loading~spin) ${name}`,
      tooltip: 'Typetrace',
      command: undefined,
      ...click,
    };
    this.activities.push(activity);
    this.update();
    try {
      return await work();
    } finally {
      this.activities.splice(this.activities.indexOf(activity), 1);
      this.update();
    }
  }

  update(): void {
    const { item } = this;
    const document = vscode.window.activeTextEditor?.document;
    const [activity, turn] = [this.activities.at(-1), ++this.turn];
    if (activity) {
      Object.assign(item, activity).show();
    } else if (document && vscode.workspace.isTrusted && isMarked(document)) {
      this.describe(document).then(
        (look) => turn === this.turn && Object.assign(item, look).show(),
        () => item.hide(),
      );
    } else item.hide();
  }

  dispose(): void {
    vscode.Disposable.from(this.item, ...this.listeners).dispose();
  }

  private async describe(document: vscode.TextDocument): Promise<Look> {
    const sites = await this.languages.sitesOf(document);
    const count = (...kinds: string[]): number =>
      sites.filter(({ kind }) => kinds.includes(kind)).length;
    const problems = vscode.languages
      .getDiagnostics(document.uri)
      .filter(({ source }) => source?.startsWith('Typetrace'));
    const values = count('parameter', 'binding', 'yield', 'log');
    const parts = [
      `$(list-tree) ${plural(count('function'), 'function')}`,
      !isOcaml(document.uri) && plural(values, 'value'),
      problems.length > 0 && `$(warning) ${problems.length}`,
    ];
    const showsCode = problems.length === 0 && !isOcaml(document.uri);
    return {
      text: parts.filter(Boolean).join(' · '),
      tooltip: `What Typetrace records in this file. Click to show ${showsCode ? 'the instrumented code' : 'its problems'}.`,
      command: showsCode ? 'typetrace.showInstrumented' : 'workbench.actions.view.problems',
    };
  }
}
