// The lenses above each traced function: one to run it, one that counts its recorded calls, and the
// step buttons if the call that is selected in the explorer is one of them.
import * as vscode from 'vscode';
import { containsPoint, endOf, startOf, type SourceRange } from '../../common/model/location';
import { ANONYMOUS_NAME, type SiteRecord } from '../../common/model/site';
import { registerCommand } from '../commands';
import { isMarked, isOcaml, SOURCE_SELECTOR } from '../documents';
import { toEditorRange } from '../editor-ranges';
import type { OpenExplorers } from '../explorer/open-explorers';
import type { LanguageWorkers } from '../language-workers';
import { needsTestRunner } from '../running/test-files';
import type { CurrentTrace } from './current-trace';
import type { InlineValues } from './inline-values';
import { callCountLens, chooseRunLens, runFileLens, STEP_LENSES } from './lens-commands';

interface CodeLensParts {
  currentTrace: CurrentTrace;
  workers: LanguageWorkers;
  inlineValues: InlineValues;
  explorers: OpenExplorers;
}

export function registerCodeLens(parts: CodeLensParts): vscode.Disposable {
  const changes = new vscode.EventEmitter<void>();
  const refresh = (): void => changes.fire();
  return vscode.Disposable.from(
    changes,
    parts.currentTrace.onDidChange(refresh),
    parts.inlineValues.onDidChangeFunction(refresh),
    vscode.workspace.onDidGrantWorkspaceTrust(refresh),
    vscode.workspace.onDidChangeConfiguration(refresh),
    vscode.languages.registerCodeLensProvider(SOURCE_SELECTOR, {
      onDidChangeCodeLenses: changes.event,
      provideCodeLenses: (document) => lensesIn(document, parts),
    }),
    registerCommand('showCalls', (trace: vscode.Uri, places: string[]) =>
      parts.explorers.open(trace, { action: { do: 'showCalls', places } }),
    ),
  );
}

async function lensesIn(
  document: vscode.TextDocument,
  { currentTrace, workers, inlineValues }: CodeLensParts,
): Promise<vscode.CodeLens[]> {
  const isEnabled = vscode.workspace.getConfiguration('typetrace').get('codeLens');
  if (!isEnabled || !isMarked(document)) return [];
  const [sites, recorded] = await Promise.all([
    workers.sitesOf(document),
    currentTrace.findDocument(document),
  ]);
  const allTotals = recorded ? await recorded.trace.server.functions(recorded.source) : [];
  const selectedCall = inlineValues.selectedCallIn(document);
  const isCalledByFile = await calledByFilePredicate(document, workers);

  // A function's site comes before the sites of the functions inside it.
  const functions = sites.filter(({ kind }) => kind === 'function');
  const outermostAround = (range: SourceRange): SiteRecord | undefined =>
    functions.find((site) => containsPoint(site, startOf(range)));
  const innermostAround = (range: SourceRange): SiteRecord | undefined =>
    functions.findLast((site) => containsPoint(site, startOf(range)));

  function commandsFor(site: SiteRecord): vscode.Command[] {
    const isOutermost = outermostAround(site) === site;
    if (!isOutermost && site.name === ANONYMOUS_NAME) return [];
    const commands: vscode.Command[] = [];
    if (isOutermost && vscode.workspace.isTrusted) {
      const { uri } = document;
      commands.push(isCalledByFile(site) ? runFileLens(uri) : chooseRunLens(uri, site.name));
    }
    const totals = allTotals.filter(({ range }) => innermostAround(range) === site);
    if (recorded && totals.length > 0) commands.push(callCountLens(recorded.trace.uri, totals));
    if (selectedCall && innermostAround(selectedCall.range) === site) commands.push(...STEP_LENSES);
    return commands;
  }

  return functions.flatMap((site) => {
    const { start } = toEditorRange(site);
    const range = new vscode.Range(start, start);
    return commandsFor(site).map((command) => new vscode.CodeLens(range, command));
  });
}

/** Returns a test of whether running the document as a script may call a given function. */
async function calledByFilePredicate(
  document: vscode.TextDocument,
  workers: LanguageWorkers,
): Promise<(site: SiteRecord) => boolean> {
  const path = document.uri.fsPath;
  const text = document.getText();
  if (isOcaml(document.uri) || needsTestRunner(path, text)) return () => false;
  const unreached = await workers.transform.requests.unreachedFunctions(path, text);
  return (site) => !unreached.some((range) => containsPoint(range, endOf(site)));
}
