import * as vscode from 'vscode';
import type { ShownCall } from '../../reading/analysis/source/digest';
import { abbreviate } from '../../common/model/text';
import { toEditorRange } from '../editor-ranges';
import { isOcaml, isScript, type Languages } from '../language-workers';
import { logBug } from '../log';
import { leadsTo } from '../sources/source-finder';
import { textToLocateIn } from '../sources/show-source';
import type { CurrentTrace } from './current-trace';

const SETTLE_MS = 60;
const MAX_LINE_LENGTH = 200;

/** Draws the call that is selected in the explorer into its source. */
export class InlineValues implements vscode.Disposable {
  private readonly changes = new vscode.EventEmitter<void>();
  private readonly values = vscode.window.createTextEditorDecorationType({
    after: {
      color: new vscode.ThemeColor('editor.inlineValuesForeground'),
      backgroundColor: new vscode.ThemeColor('editor.inlineValuesBackground'),
      margin: '0 0 0 1.5em',
    },
  });
  private readonly dimmed = vscode.window.createTextEditorDecorationType({ opacity: '0.4' });
  private readonly listeners: vscode.Disposable[];
  private shown = new Map<vscode.TextDocument, ShownCall>();
  private timer: NodeJS.Timeout | undefined;
  private turn = 0;
  /** Fires when the selected call is of another function. */
  readonly onDidMove = this.changes.event;

  constructor(
    private readonly trace: CurrentTrace,
    private readonly languages: Languages,
  ) {
    const drawSoon = (): void => {
      clearTimeout(this.timer);
      if (trace.selected || this.shown.size > 0)
        this.timer = setTimeout(() => void this.draw(), SETTLE_MS);
    };
    this.listeners = [
      trace.onDidChange(drawSoon),
      vscode.window.onDidChangeVisibleTextEditors(drawSoon),
      vscode.workspace.onDidChangeConfiguration(drawSoon),
      vscode.workspace.onDidChangeTextDocument(
        ({ document }) => this.shown.has(document) && drawSoon(),
      ),
    ];
  }

  callIn(document: vscode.TextDocument): ShownCall | undefined {
    return this.shown.get(document);
  }

  dispose(): void {
    clearTimeout(this.timer);
    vscode.Disposable.from(this.changes, this.values, this.dimmed, ...this.listeners).dispose();
  }

  private async draw(): Promise<void> {
    const turn = ++this.turn;
    const editors = vscode.window.visibleTextEditors.filter(
      ({ document: { uri } }) => isScript(uri) || isOcaml(uri),
    );
    const shown: typeof this.shown = new Map();
    for (const document of new Set(editors.map((editor) => editor.document))) {
      // The explorer reports a trace that cannot be read.
      const call = await this.callFor(document).catch(logBug);
      if (call) shown.set(document, call);
    }
    if (turn !== this.turn) return;
    const places = (calls: typeof shown): string =>
      [...calls].map(([{ uri }, { range }]) => `${uri.path} ${range.startLine}`).join();
    const hasMoved = places(shown) !== places(this.shown);
    this.shown = shown;
    if (hasMoved) this.changes.fire();
    const isOn = vscode.workspace.getConfiguration('typetrace').get('inlineValues');
    for (const editor of editors)
      this.decorate(editor, isOn ? shown.get(editor.document) : undefined);
  }

  private async callFor(document: vscode.TextDocument): Promise<ShownCall | undefined> {
    const { selected } = this.trace;
    const trace = selected && (await this.trace.followed());
    const path = trace && (await trace.lookups.callLocation(selected))?.path;
    if (!path || !(await leadsTo(path, trace, document.uri))) return undefined;
    const sites = isOcaml(document.uri) ? await this.languages.sitesOf(document) : [];
    return trace.lookups.call({ path, text: await textToLocateIn(document) }, selected, sites);
  }

  private decorate(editor: vscode.TextEditor, call: ShownCall | undefined): void {
    const values = call?.values.map(({ line, text }) => {
      const end = editor.document.validatePosition(
        new vscode.Position(line - 1, Number.MAX_SAFE_INTEGER),
      );
      const contentText = `\u00a0${abbreviate(text, MAX_LINE_LENGTH)}\u00a0`;
      return { range: new vscode.Range(end, end), renderOptions: { after: { contentText } } };
    });
    editor.setDecorations(this.values, values ?? []);
    editor.setDecorations(this.dimmed, call?.untaken.map(toEditorRange) ?? []);
  }
}
