import * as vscode from 'vscode';
import type { SiteRecord } from '../common/model/site';
import { isMarked, isOcaml } from './documents';
import { logBug } from './log';
import { sourceClient } from './source-client';
import { WorkerClient } from './worker-client';
import type { ActionsWorker } from './workers/actions-worker';
import type { OcamlServices, OcamlWorker } from './workers/ocaml-worker';

const ocamlServices: OcamlServices = {
  async hoversAt(path, offset) {
    const document = await vscode.workspace.openTextDocument(path);
    const hovers = await vscode.commands.executeCommand<vscode.Hover[]>(
      'vscode.executeHoverProvider',
      document.uri,
      document.positionAt(offset),
    );
    const contents = hovers.flatMap((hover) => hover.contents);
    return contents.map((content) => (typeof content === 'string' ? content : content.value));
  },
};

interface CachedSites {
  documentVersion: number;
  sites: Promise<SiteRecord[]>;
}

/** The worker threads that parse source files. Each starts at its first request. */
export class LanguageWorkers implements vscode.Disposable {
  readonly transform = sourceClient(logBug);
  readonly typeScript = new WorkerClient<ActionsWorker>('actions-worker.js', { onError: logBug });
  readonly ocaml = new WorkerClient<OcamlWorker>('ocaml-worker.js', {
    services: ocamlServices,
    onError: logBug,
  });
  private readonly siteCache = new WeakMap<vscode.TextDocument, CachedSites>();

  /** The sites that the document's markers cover, in its current text, saved or not. */
  sitesOf(document: vscode.TextDocument): Promise<SiteRecord[]> {
    const cached = this.siteCache.get(document);
    if (cached?.documentVersion === document.version) return cached.sites;
    const sites = this.findSites(document);
    this.siteCache.set(document, { documentVersion: document.version, sites });
    return sites;
  }

  dispose(): void {
    this.transform.dispose();
    this.typeScript.dispose();
    this.ocaml.dispose();
  }

  private async findSites(document: vscode.TextDocument): Promise<SiteRecord[]> {
    if (!isMarked(document)) return [];
    const text = document.getText();
    if (isOcaml(document.uri)) return this.ocaml.requests.sites(text);
    const survey = await this.transform.requests.survey(document.uri.fsPath, text);
    return survey.sites;
  }
}
