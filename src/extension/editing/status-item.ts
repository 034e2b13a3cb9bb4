import * as vscode from 'vscode';
import type { SiteKind } from '../../common/model/site';
import { plural } from '../../common/model/text';
import { commandId } from '../commands';
import { isMarked, isOcaml } from '../documents';
import type { LanguageWorkers } from '../language-workers';
import { LatestRequest } from '../latest-request';
import type { Problems } from '../problems';

const VALUE_KINDS: SiteKind[] = ['receiver', 'parameter', 'binding', 'yield', 'log'];

interface StatusContent {
  text: string;
  tooltip: string;
  /** The id of the command that a click runs. */
  command?: string;
}

/**
 * The extension's item in the status bar. It shows the run or build that is under way, or else how
 * much is traced in the active file.
 */
export class StatusItem implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem(
    'typetrace.status',
    vscode.StatusBarAlignment.Left,
  );
  private readonly subscriptions = vscode.Disposable.from(
    this.item,
    vscode.window.onDidChangeActiveTextEditor(() => this.update()),
    vscode.languages.onDidChangeDiagnostics(() => this.update()),
  );
  /** The work that is under way. The last to have started is shown. */
  private readonly activities: StatusContent[] = [];
  private readonly updates = new LatestRequest();

  constructor(
    private readonly workers: LanguageWorkers,
    private readonly problems: Problems,
  ) {
    this.item.name = 'Typetrace';
    this.update();
  }

  /** Shows a spinner and the activity's text until `work` has settled. */
  async showWhile<Result>(activity: StatusContent, work: () => Promise<Result>): Promise<Result> {
    const content = { ...activity, text: `$(loading~spin) ${activity.text}` };
    this.activities.push(content);
    this.update();
    try {
      return await work();
    } finally {
      this.activities.splice(this.activities.indexOf(content), 1);
      this.update();
    }
  }

  update(): void {
    const isLatest = this.updates.begin();
    const activity = this.activities.at(-1);
    const document = vscode.window.activeTextEditor?.document;
    if (activity) {
      this.show(activity);
    } else if (document && vscode.workspace.isTrusted && isMarked(document)) {
      this.summaryOf(document).then(
        (summary) => {
          if (isLatest()) this.show(summary);
        },
        () => this.item.hide(),
      );
    } else {
      this.item.hide();
    }
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private show({ text, tooltip, command }: StatusContent): void {
    this.item.text = text;
    this.item.tooltip = tooltip;
    this.item.command = command;
    this.item.show();
  }

  /** Such as `2 functions · 5 values`. */
  private async summaryOf(document: vscode.TextDocument): Promise<StatusContent> {
    const sites = await this.workers.sitesOf(document);
    const functionCount = sites.filter(({ kind }) => kind === 'function').length;
    const valueCount = sites.filter(({ kind }) => VALUE_KINDS.includes(kind)).length;
    const problemCount = this.problems.countIn(document.uri);
    const isOcamlFile = isOcaml(document.uri);

    const parts = [`$(list-tree) ${plural(functionCount, 'function')}`];
    if (!isOcamlFile) parts.push(plural(valueCount, 'value'));
    if (problemCount > 0) parts.push(`$(warning) ${problemCount}`);
    const click =
      isOcamlFile || problemCount > 0
        ? { shows: 'its problems', command: 'workbench.actions.view.problems' }
        : { shows: 'the instrumented code', command: commandId('showInstrumented') };
    return {
      text: parts.join(' · '),
      tooltip: `What Typetrace records in this file. Click to show ${click.shows}.`,
      command: click.command,
    };
  }
}
