// The extension's entry. It only creates the parts and hands each one the others that it needs.
import type * as vscode from 'vscode';
import { registerCommand } from './commands';
import { registerCodeActions } from './editing/code-actions';
import { registerEditCommands } from './editing/edit-commands';
import { InstrumentedView } from './editing/instrumented-view';
import { registerMarkerHelp } from './editing/marker-help';
import { SaveHandler } from './editing/on-save';
import { StatusItem } from './editing/status-item';
import { registerExplorerEditor, reopenTracesShownAsText } from './explorer/custom-editor';
import { registerEntryLinks } from './explorer/entry-links';
import { OpenExplorers } from './explorer/open-explorers';
import { RunNotesStore } from './explorer/run-notes';
import { registerTraceCommands } from './explorer/trace-commands';
import { LanguageWorkers } from './language-workers';
import { log } from './log';
import { registerMcpServer } from './mcp-provider';
import { registerCallSteps } from './overlay/call-steps';
import { registerCodeLens } from './overlay/code-lens';
import { CurrentTrace } from './overlay/current-trace';
import { InlineValues } from './overlay/inline-values';
import { registerValueHover } from './overlay/value-hover';
import { Problems } from './problems';
import { OcamlBuild } from './running/ocaml-build';
import { registerRunCommands } from './running/run-commands';
import { Runner } from './running/runner';
import { registerLocationLinks } from './sources/location-links';
import { SourceFinder } from './sources/source-finder';
import { registerTracesView } from './traces/traces-view';
import { registerTutorial } from './tutorial';

export function activate(context: vscode.ExtensionContext): void {
  const { version } = context.extension.packageJSON as { version: string };
  const workers = new LanguageWorkers();
  const problems = new Problems();
  const explorers = new OpenExplorers();
  const runNotes = new RunNotesStore();
  const sources = new SourceFinder();
  const status = new StatusItem(workers, problems);
  const instrumentedView = new InstrumentedView(workers);
  const runner = new Runner({ status, explorers, runNotes, memento: context.workspaceState });
  const ocamlBuild = new OcamlBuild(status, problems);
  const currentTrace = new CurrentTrace(explorers, sources);
  const inlineValues = new InlineValues(currentTrace, workers, sources);

  context.subscriptions.push(
    log,
    workers,
    problems,
    explorers,
    status,
    instrumentedView,
    runner,
    ocamlBuild,
    currentTrace,
    inlineValues,
    new SaveHandler({ workers, problems, status, instrumentedView, runner, ocamlBuild }),
    registerExplorerEditor({ explorers, runNotes, sources }),
    registerEntryLinks(explorers),
    registerTracesView(explorers),
    registerTraceCommands(explorers),
    registerMcpServer(version),
    registerLocationLinks(sources),
    registerRunCommands(runner),
    registerCodeActions(workers, problems),
    registerEditCommands(workers),
    registerMarkerHelp(),
    registerCodeLens({ currentTrace, workers, inlineValues, explorers }),
    registerValueHover(currentTrace, explorers),
    registerCallSteps({ currentTrace, explorers, sources }),
    registerTutorial(),
    registerCommand('showLog', () => log.show()),
  );
  void reopenTracesShownAsText();
}
