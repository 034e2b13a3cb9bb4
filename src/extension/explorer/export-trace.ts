import { basename, extname, join } from 'node:path';
import bytes from 'bytes';
import * as vscode from 'vscode';
import {
  EXPORT_FORMATS,
  type ExportFormat,
  type ExportRequest,
} from '../../common/model/export-formats';
import { logBug } from '../log';
import { escapeLinks, showInfo, showWarning } from '../notifications';
import { WorkerClient } from '../worker-client';
import type { ExportServices, ExportWorker } from '../workers/export-worker';
import { runFolderOf } from '../workspace';

/** What the explorer can add to an export: a subtree to limit it to, and search terms to mark. */
type ViewOptions = Pick<ExportRequest, 'root' | 'highlight'>;

/** Asks the user for a format and a file, and exports the trace there. */
export async function exportTrace(trace: vscode.Uri, view: ViewOptions = {}): Promise<void> {
  const format = await pickFormat(view.root ? 'this subtree' : basename(trace.fsPath));
  if (!format) return;
  const out = await pickOutFile(trace, format);
  if (!out) return;

  const request: ExportRequest = { ...view, format, ...exportSettings(trace, format) };
  const exported = await exportWithProgress(trace, request, out);
  if (!exported) return;

  const { files, damage } = exported;
  if (damage) showWarning(`The trace is damaged: ${damage}. What could be read was exported.`);
  const otherFiles = files.length > 1 ? ` and ${files.length - 1} more` : '';
  showInfo(`Wrote ${basename(out.fsPath)}${otherFiles}.`, {
    title: 'Open',
    onClick: () => vscode.commands.executeCommand('vscode.open', out),
  });
}

async function pickFormat(subject: string): Promise<ExportFormat | undefined> {
  const items = Object.entries(EXPORT_FORMATS).map(([format, { title, ending }]) => ({
    label: title,
    description: ending,
    format: format as ExportFormat,
  }));
  const picked = await vscode.window.showQuickPick(items, { title: `Export ${subject} as` });
  return picked?.format;
}

function pickOutFile(trace: vscode.Uri, format: ExportFormat): Thenable<vscode.Uri | undefined> {
  // A ppx_minidebug database has a trace's extension, so it could get the trace's own name.
  const prefix = format === 'ppx' ? 'exported_' : '';
  const stem = basename(trace.fsPath, extname(trace.fsPath));
  const name = prefix + stem + EXPORT_FORMATS[format].ending;
  const defaultUri = vscode.Uri.file(join(runFolderOf(trace), name));
  return vscode.window.showSaveDialog({ defaultUri, saveLabel: 'Export' });
}

function exportSettings(
  trace: vscode.Uri,
  format: ExportFormat,
): Pick<ExportRequest, 'linkPrefix' | 'splitBytes'> {
  const settings = vscode.workspace.getConfiguration('typetrace.export', trace);
  const canSplit = format === 'html' || format === 'markdown';
  const splitSize = canSplit ? settings.get<string>('splitSize') : undefined;
  return {
    linkPrefix: settings.get<string>('linkPrefix') || undefined,
    // A size that cannot be parsed is passed on as NaN, so that the exporter reports it.
    splitBytes: splitSize ? (bytes.parse(splitSize) ?? NaN) : undefined,
  };
}

/** Returns nothing if the user cancels. */
function exportWithProgress(
  trace: vscode.Uri,
  request: ExportRequest,
  out: vscode.Uri,
): Thenable<ReturnType<ExportWorker['export']>> {
  const title = escapeLinks(`Exporting ${basename(out.fsPath)}`);
  const options = { location: vscode.ProgressLocation.Notification, title, cancellable: true };
  return vscode.window.withProgress(options, async (progress, token) => {
    // Cancelling goes through shared memory. The worker reads no message while it writes, and
    // terminating it would leave a half-written temporary file behind.
    const cancelFlag = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
    const cancelListener = token.onCancellationRequested(() => Atomics.store(cancelFlag, 0, 1));
    const services: ExportServices = { addProgress: (increment) => progress.report({ increment }) };
    const worker = new WorkerClient<ExportWorker>('export-worker.js', {
      services,
      onError: logBug,
    });
    try {
      return await worker.requests.export(trace.fsPath, request, out.fsPath, cancelFlag);
    } finally {
      cancelListener.dispose();
      worker.dispose();
    }
  });
}
