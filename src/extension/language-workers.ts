// The languages that we edit, and the workers that parse them. Each starts at its first request.
import * as vscode from 'vscode';
import { hasOcamlMarker, isOcamlPath } from '../annotate/ocaml/marker';
import type { SiteRecord } from '../common/model/site';
import { isSourcePath, mayHaveTraceCode } from '../recording/transform/source-kind';
import { sourceClient } from './source-client';
import { WorkerClient } from './worker-client';
import type { ActionsWorker } from './workers/actions-worker';
import type { OcamlServices, OcamlWorker } from './workers/ocaml-worker';

export const SCRIPTS = [{ scheme: 'file', pattern: '**/*.{ts,tsx,mts,cts,js,jsx,mjs,cjs}' }];
/** By ending, since VS Code itself does not know OCaml. */
export const SOURCES = [...SCRIPTS, { scheme: 'file', pattern: '**/*.ml' }];

export function isScript({ scheme, fsPath }: vscode.Uri): boolean {
  return scheme === 'file' && isSourcePath(fsPath);
}

export function isOcaml({ scheme, fsPath }: vscode.Uri): boolean {
  return scheme === 'file' && isOcamlPath(fsPath);
}

export function isMarked(document: vscode.TextDocument): boolean {
  if (isOcaml(document.uri)) return hasOcamlMarker(document.getText());
  return isScript(document.uri) && mayHaveTraceCode(document.getText());
}

const services: OcamlServices = {
  async hoversAt(path, offset) {
    const document = await vscode.workspace.openTextDocument(path);
    const hovers = await vscode.commands.executeCommand<vscode.Hover[]>(
      'vscode.executeHoverProvider',
      document.uri,
      document.positionAt(offset),
    );
    return hovers.flatMap(({ contents }) =>
      contents.map((one) => (typeof one === 'string' ? one : one.value)),
    );
  },
};

export class Languages implements vscode.Disposable {
  readonly transform = sourceClient();
  readonly types = new WorkerClient<ActionsWorker>('actions-worker.js');
  readonly ocaml = new WorkerClient<OcamlWorker>('ocaml-worker.js', undefined, services);
  private readonly sites = new WeakMap<
    vscode.TextDocument,
    [version: number, Promise<SiteRecord[]>]
  >();

  /** What the markers in a document's present text cover. */
  sitesOf(document: vscode.TextDocument): Promise<SiteRecord[]> {
    if (this.sites.get(document)?.[0] !== document.version) {
      this.sites.set(document, [document.version, this.findSites(document)]);
    }
    return this.sites.get(document)![1];
  }

  dispose(): void {
    for (const worker of [this.transform, this.types, this.ocaml]) worker.dispose();
  }

  private async findSites(document: vscode.TextDocument): Promise<SiteRecord[]> {
    if (!isMarked(document)) return [];
    if (isOcaml(document.uri)) return this.ocaml.requests.sites(document.getText());
    return (await this.transform.requests.survey(document.uri.fsPath, document.getText())).sites;
  }
}
