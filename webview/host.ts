import { createBirpc } from 'birpc';
import type { ExplorerRequests, PageRequests, Remote } from '../src/model/protocol';
import { ERRORS_AS_TEXT } from '../src/model/rpc-errors';

declare function acquireVsCodeApi(): {
  postMessage(message: unknown): void;
  getState(): unknown;
  setState(state: unknown): void;
};

export const vscode = acquireVsCodeApi();

/** What the page does for the extension; set by whatever does it. */
export const page: PageRequests = { wake: () => {} };

export const host = createBirpc(page, {
  post: (message) => vscode.postMessage(message),
  on: (listener) => addEventListener('message', ({ data }) => listener(data)),
  ...ERRORS_AS_TEXT,
}) as unknown as Remote<ExplorerRequests>;
