import * as vscode from 'vscode';
import type { FunctionCalls } from '../../reading/analysis/source/digest';
import { roundDuration } from '../../common/model/duration';
import { endOf, containsPoint, startOf } from '../../common/model/location';
import type { SiteRecord } from '../../common/model/site';
import { toEditorRange } from '../editor-ranges';
import { openInExplorer } from '../explorer/custom-editor';
import { isMarked, isOcaml, SOURCES, type Languages } from '../language-workers';
import { command } from '../notifications';
import { needsTestRunner } from '../running/test-files';
import type { CurrentTrace } from './current-trace';
import type { InlineValues } from './inline-values';

const STEPS: vscode.Command[] = [
  { title: '$(arrow-left)', tooltip: 'Previous call', command: 'typetrace.previousCall' },
  { title: '$(arrow-right)', tooltip: 'Next call', command: 'typetrace.nextCall' },
  { title: '$(debug-step-into)', tooltip: 'Step into call', command: 'typetrace.stepInto' },
  { title: '$(debug-step-out)', tooltip: 'Step out of call', command: 'typetrace.stepOut' },
].map((step) => ({ ...step, arguments: [{ ignoresCursor: true }] }));

export function registerCodeLens(
  trace: CurrentTrace,
  languages: Languages,
  inline: InlineValues,
): vscode.Disposable {
  const changes = new vscode.EventEmitter<void>();

  async function provideCodeLenses(document: vscode.TextDocument): Promise<vscode.CodeLens[]> {
    if (!vscode.workspace.getConfiguration('typetrace').get('codeLens') || !isMarked(document))
      return [];
    const [sites, found] = await Promise.all([languages.sitesOf(document), trace.about(document)]);
    const functions = sites.filter(({ kind }) => kind === 'function');
    const recorded = (await found?.[0].lookups.functions(found[1])) ?? [];
    const innermost = ({ range }: Pick<FunctionCalls, 'range'>): SiteRecord | undefined =>
      functions.findLast((site) => containsPoint(site, startOf(range)));
    const selected = inline.callIn(document);
    const isReached = await reachTest(document, languages);
    return functions.flatMap((site) => {
      const isOutermost = functions.find((one) => containsPoint(one, startOf(site))) === site;
      if (!isOutermost && site.name === '(anonymous)') return [];
      const calls = recorded.filter((one) => innermost(one) === site);
      const commands = [
        ...(isOutermost && vscode.workspace.isTrusted
          ? [runLens(document.uri, site, isReached(site))]
          : []),
        ...(calls.length > 0 ? [callsLens(found![0].uri, calls)] : []),
        ...(selected && innermost(selected) === site ? STEPS : []),
      ];
      const { start } = toEditorRange(site);
      return commands.map((one) => new vscode.CodeLens(new vscode.Range(start, start), one));
    });
  }

  return vscode.Disposable.from(
    changes,
    ...[trace.onDidChange, inline.onDidMove, vscode.workspace.onDidGrantWorkspaceTrust].map((on) =>
      on(() => changes.fire()),
    ),
    vscode.workspace.onDidChangeConfiguration(() => changes.fire()),
    vscode.languages.registerCodeLensProvider(SOURCES, {
      onDidChangeCodeLenses: changes.event,
      provideCodeLenses,
    }),
    command('showCalls', (uri: vscode.Uri, places: string[]) =>
      openInExplorer(uri, { order: { do: 'showCalls', places } }),
    ),
  );
}

/** Tells whether running the document as a script may call a function. */
async function reachTest(
  document: vscode.TextDocument,
  { transform }: Languages,
): Promise<(site: SiteRecord) => boolean> {
  const [path, text] = [document.uri.fsPath, document.getText()];
  if (isOcaml(document.uri) || needsTestRunner(path, text)) return () => false;
  const unreached = await transform.requests.unreachedFunctions(path, text);
  return (site) => !unreached.some((range) => containsPoint(range, endOf(site)));
}

function runLens(uri: vscode.Uri, { name }: SiteRecord, isReached: boolean): vscode.Command {
  if (isReached) {
    const tooltip = 'Run this file with tracing';
    return { title: 'Run', tooltip, command: 'typetrace.runFile', arguments: [uri] };
  }
  if (isOcaml(uri)) {
    const tooltip = 'Run a command, and open its trace';
    return { title: 'Run…', tooltip, command: 'typetrace.runCommand' };
  }
  const tooltip = 'Choose tests or a script to run with tracing';
  return { title: 'Run…', tooltip, command: 'typetrace.chooseRun', arguments: [uri, name] };
}

/** There are several where OCaml's `function` records each of its cases apart. */
function callsLens(trace: vscode.Uri, all: FunctionCalls[]): vscode.Command {
  const sum = (field: 'calls' | 'totalNs' | 'threw'): number =>
    all.reduce((total, one) => total + one[field], 0);
  const [calls, threw] = [sum('calls'), sum('threw')];
  const parts = [
    `${calls.toLocaleString()} ${calls === 1 ? 'call' : 'calls'}${all[0]!.isPartial ? ' so far' : ''}`,
    roundDuration(sum('totalNs')),
  ];
  return {
    title: [...parts, ...(threw > 0 ? [`${threw.toLocaleString()} threw`] : [])].join(' · '),
    tooltip: `Show these calls in ${vscode.workspace.asRelativePath(trace)}`,
    command: 'typetrace.showCalls',
    arguments: [trace, all.map(({ place }) => place)],
  };
}
