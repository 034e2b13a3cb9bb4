import * as vscode from 'vscode';
import { abbreviate } from '../../common/model/text';
import type { ShownCall } from '../../reading/analysis/source/source-index';
import { isOcaml, isSource } from '../documents';
import { toEditorRange } from '../editor-ranges';
import type { LanguageWorkers } from '../language-workers';
import { LatestRequest } from '../latest-request';
import { logBug } from '../log';
import { textToLocateIn } from '../sources/show-source';
import type { SourceFinder } from '../sources/source-finder';
import type { CurrentTrace } from './current-trace';

const DEBOUNCE_MS = 60;
const MAX_TEXT_LENGTH = 200;
const NO_BREAK_SPACE = '\u00a0';

type CallsByDocument = Map<vscode.TextDocument, ShownCall>;

/**
 * Shows the call that is selected in the explorer in its source: the values at the ends of their
 * lines, and the branches that it did not take dimmed.
 */
export class InlineValues implements vscode.Disposable {
  private readonly functionChanges = new vscode.EventEmitter<void>();
  private readonly valueStyle = vscode.window.createTextEditorDecorationType({
    after: {
      color: new vscode.ThemeColor('editor.inlineValuesForeground'),
      backgroundColor: new vscode.ThemeColor('editor.inlineValuesBackground'),
      margin: '0 0 0 1.5em',
    },
  });
  private readonly dimmedStyle = vscode.window.createTextEditorDecorationType({ opacity: '0.4' });
  private readonly subscriptions: vscode.Disposable;
  private readonly draws = new LatestRequest();
  private shownCalls: CallsByDocument = new Map();
  private timer: NodeJS.Timeout | undefined;
  /** Fires when the selected call is one of another function than before. */
  readonly onDidChangeFunction = this.functionChanges.event;

  constructor(
    private readonly currentTrace: CurrentTrace,
    private readonly workers: LanguageWorkers,
    private readonly sources: SourceFinder,
  ) {
    const drawSoon = (): void => this.drawSoon();
    this.subscriptions = vscode.Disposable.from(
      this.functionChanges,
      this.valueStyle,
      this.dimmedStyle,
      currentTrace.onDidChange(drawSoon),
      vscode.window.onDidChangeVisibleTextEditors(drawSoon),
      vscode.workspace.onDidChangeConfiguration(drawSoon),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (this.shownCalls.has(document)) drawSoon();
      }),
    );
  }

  /** The lenses need this even when the setting `inlineValues` is off, so it is always kept. */
  selectedCallIn(document: vscode.TextDocument): ShownCall | undefined {
    return this.shownCalls.get(document);
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.subscriptions.dispose();
  }

  private drawSoon(): void {
    clearTimeout(this.timer);
    if (!this.currentTrace.selected && this.shownCalls.size === 0) return;
    this.timer = setTimeout(() => void this.draw(), DEBOUNCE_MS);
  }

  private async draw(): Promise<void> {
    const isLatest = this.draws.begin();
    const editors = vscode.window.visibleTextEditors.filter(({ document }) =>
      isSource(document.uri),
    );
    const calls: CallsByDocument = new Map();
    for (const document of new Set(editors.map((editor) => editor.document))) {
      // If the trace cannot be read, the explorer tells the user.
      const call = await this.findSelectedCall(document).catch(logBug);
      if (call) calls.set(document, call);
    }
    if (!isLatest()) return;

    const oldCalls = this.shownCalls;
    this.shownCalls = calls;
    if (!areOfSameFunctions(calls, oldCalls)) this.functionChanges.fire();
    const isEnabled = vscode.workspace.getConfiguration('typetrace').get('inlineValues');
    for (const editor of editors) {
      this.decorate(editor, isEnabled ? calls.get(editor.document) : undefined);
    }
  }

  /** Returns nothing if the selected call's function is not in this document. */
  private async findSelectedCall(document: vscode.TextDocument): Promise<ShownCall | undefined> {
    const { selected } = this.currentTrace;
    if (!selected) return undefined;
    const trace = await this.currentTrace.get();
    if (!trace) return undefined;
    const path = (await trace.server.callLocation(selected))?.path;
    if (!path || !(await this.sources.resolvesTo(path, trace, document.uri))) return undefined;
    // A ppx_minidebug trace knows nothing of branches that were never taken, so the source is read.
    const sites = isOcaml(document.uri) ? await this.workers.sitesOf(document) : [];
    const text = await textToLocateIn(document);
    return trace.server.call({ path, text }, selected, sites);
  }

  private decorate(editor: vscode.TextEditor, call: ShownCall | undefined): void {
    const values = call?.values.map(({ line, text }) => afterLine(editor.document, line, text));
    editor.setDecorations(this.valueStyle, values ?? []);
    editor.setDecorations(this.dimmedStyle, call?.untaken.map(toEditorRange) ?? []);
  }
}

/** A decoration that shows `text` at the end of a line. Lines count from 1. */
function afterLine(
  document: vscode.TextDocument,
  line: number,
  text: string,
): vscode.DecorationOptions {
  const end = document.validatePosition(new vscode.Position(line - 1, Number.MAX_SAFE_INTEGER));
  const contentText = NO_BREAK_SPACE + abbreviate(text, MAX_TEXT_LENGTH) + NO_BREAK_SPACE;
  return { range: new vscode.Range(end, end), renderOptions: { after: { contentText } } };
}

function areOfSameFunctions(a: CallsByDocument, b: CallsByDocument): boolean {
  return (
    a.size === b.size &&
    [...a].every(([document, { range }]) => b.get(document)?.range.startLine === range.startLine)
  );
}
