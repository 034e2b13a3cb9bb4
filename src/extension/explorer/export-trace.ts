import { basename, extname, join } from 'node:path';
import bytes from 'bytes';
import * as vscode from 'vscode';
import {
  EXPORT_FORMATS,
  type ExportFormat,
  type ExportRequest,
} from '../../common/model/export-formats';
import { runFolderOf } from '../workspace';
import { plain, showWarning } from '../notifications';
import { WorkerClient } from '../worker-client';
import type { ExportServices, ExportWorker } from '../workers/export-worker';

type Extent = Pick<ExportRequest, 'root' | 'highlight'>;

/** Asks for a format and a file, and writes it. */
export async function exportTrace(trace: vscode.Uri, extent: Extent = {}): Promise<void> {
  const choices = Object.entries(EXPORT_FORMATS).map(([format, { title, ending }]) => ({
    label: title,
    description: ending,
    format: format as ExportFormat,
  }));
  const title = `Export ${extent.root ? 'this subtree' : basename(trace.fsPath)} as`;
  const { format } = (await vscode.window.showQuickPick(choices, { title })) ?? {};
  if (!format) return;
  const stem = basename(trace.fsPath, extname(trace.fsPath));
  const name = (format === 'ppx' ? 'exported_' : '') + stem + EXPORT_FORMATS[format].ending;
  const defaultUri = vscode.Uri.file(join(runFolderOf(trace), name));
  const out = await vscode.window.showSaveDialog({ defaultUri, saveLabel: 'Export' });
  if (!out) return;

  const settings = vscode.workspace.getConfiguration('typetrace.export', trace);
  const split = (format === 'html' || format === 'markdown') && settings.get<string>('splitSize');
  const request: ExportRequest = {
    ...extent,
    format,
    linkPrefix: settings.get<string>('linkPrefix') || undefined,
    splitBytes: split ? (bytes.parse(split) ?? NaN) : undefined,
  };
  const exported = await write(trace, request, out);
  if (!exported) return;
  const { files, damage } = exported;
  if (damage) showWarning(`The trace is damaged: ${damage}. What could be read was exported.`);
  const others = files.length > 1 ? ` and ${files.length - 1} more` : '';
  const message = plain(`Typetrace: Wrote ${basename(out.fsPath)}${others}.`);
  void vscode.window
    .showInformationMessage(message, 'Open')
    .then((open) => open && vscode.commands.executeCommand('vscode.open', out));
}

function write(
  trace: vscode.Uri,
  request: ExportRequest,
  out: vscode.Uri,
): Thenable<ReturnType<ExportWorker['export']>> {
  const title = plain(`Exporting ${basename(out.fsPath)}`);
  const options = { location: vscode.ProgressLocation.Notification, title, cancellable: true };
  return vscode.window.withProgress(options, async (progress, token) => {
    // The worker takes no message while it writes, and stopping it would leave its draft behind.
    const isCancelled = new Int32Array(new SharedArrayBuffer(4));
    token.onCancellationRequested(() => Atomics.store(isCancelled, 0, 1));
    const services: ExportServices = { advance: (increment) => progress.report({ increment }) };
    const worker = new WorkerClient<ExportWorker>('export-worker.js', undefined, services);
    try {
      return await worker.requests.export(trace.fsPath, request, out.fsPath, isCancelled);
    } finally {
      worker.dispose();
    }
  });
}
