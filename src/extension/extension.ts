import type * as vscode from 'vscode';
import { registerCodeActions } from './editing/code-actions';
import { InstrumentedView } from './editing/instrumented-view';
import { registerMarkerHelp } from './editing/marker-help';
import { registerOnSave } from './editing/on-save';
import { StatusItem } from './editing/status-item';
import { registerExplorer, reopenTracesShownAsText } from './explorer/custom-editor';
import { registerLinks } from './explorer/link-handler';
import { registerTraceCommands } from './explorer/trace-commands';
import { registerTracesView } from './traces/traces-view';
import { Languages } from './language-workers';
import { log } from './log';
import { registerMcpServer } from './mcp-provider';
import { command } from './notifications';
import { registerCallSteps } from './overlay/call-steps';
import { registerCodeLens } from './overlay/code-lens';
import { CurrentTrace } from './overlay/current-trace';
import { InlineValues } from './overlay/inline-values';
import { registerValueHover } from './overlay/value-hover';
import { OcamlBuild } from './running/ocaml-build';
import { registerRunCommands } from './running/run-commands';
import { Runner } from './running/runner';
import { registerLocationLinks } from './sources/location-links';
import { registerTutorial } from './tutorial';

export function activate(context: vscode.ExtensionContext): void {
  const languages = new Languages();
  const status = new StatusItem(languages);
  const instrumented = new InstrumentedView(languages);
  const runner = new Runner(status, context.workspaceState);
  const build = new OcamlBuild(status);
  const trace = new CurrentTrace();
  const inline = new InlineValues(trace, languages);
  context.subscriptions.push(
    ...[log, languages, status, instrumented, build, trace, inline],
    registerExplorer(),
    registerLinks(),
    registerTracesView(),
    registerTraceCommands(),
    registerMcpServer((context.extension.packageJSON as { version: string }).version),
    registerLocationLinks(),
    registerRunCommands(runner),
    registerOnSave({ languages, status, instrumented, runner, build }),
    registerCodeActions(languages),
    registerMarkerHelp(),
    registerCodeLens(trace, languages, inline),
    registerValueHover(trace),
    registerCallSteps(trace),
    registerTutorial(),
    command('showLog', () => log.show()),
  );
  void reopenTracesShownAsText();
}
